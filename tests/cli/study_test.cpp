#include <fmt/format.h>

#include <algorithm>

#include "support/checks.hpp"
#include "support/program.hpp"

namespace selsp::test {
namespace {

/// Twelve jobs. Those with a load of 1.2 fail, since backorders are then unstable.
struct SmallStudy : Program {
  SmallStudy() { write("spec.toml", spec); }

  const std::string spec = R"(effort = "quick"
seeds = [1, 2]
reference = "none"
[[plants]]
files = ["plants/backorder?.toml"]
vary = { load = [0.4, 0.6, 1.2] }
[[methods]]
names = ["textbook-base-stock", "base-stock"]
evaluations = [64, 128]
)";
};

TEST_CASE_METHOD(SmallStudy, "killed, sharded or on two ranks, a study ends alike", "[cli]") {
  const auto whole = json("study spec.toml -o whole");
  CHECK(whole["finished"] == 12);
  CHECK(whole["failed"] == 4);
  const std::string results = read("whole/results.csv");
  CHECK(std::ranges::count(results, '\n') == 25);
  CHECK_THAT(results, Contains("failed") && Contains("unstable"));
  const std::string policy = results.substr(results.find("policies/"),
                                            results.find(".toml") + 5 - results.find("policies/"));
  CHECK(json("inspect whole/" + policy)["kind"] == "rule");

  for (const char* seconds : {"0.05", "0.2", "0.3"})
    static_cast<void>(
        run("study spec.toml -o killed --threads 1", std::string("timeout -s KILL ") + seconds));
  CHECK(json("study spec.toml -o killed")["finished"] == 12);
  CHECK(read("killed/results.csv") == results);

  CHECK(json("study spec.toml -o parts --shard 1/2")["finished"] == 6);
  CHECK(json("study spec.toml -o parts --dry-run")["pending"] == 6);
  const std::string times = read("parts/times.csv");
  CHECK(json("study spec.toml -o parts --shard 1/2")["finished"] == 6);
  CHECK(read("parts/times.csv") == times);
  CHECK(json("study spec.toml -o parts --shard 2/2")["finished"] == 12);
  CHECK(read("parts/results.csv") == results);

  if (std::system("command -v mpirun >/dev/null") != 0) {
    WARN("mpirun is not installed");
    return;
  }
  const char* launcher =
      "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_btl=self,vader mpirun "
      "--oversubscribe -np 2";
  REQUIRE(run("study spec.toml -o ranks --threads 1", launcher).status == 0);
  CHECK(read("ranks/results.csv") == results);
}

TEST_CASE_METHOD(SmallStudy, "under srun each task takes its part, and a batch script all",
                 "[cli]") {
  const std::string job = "SLURM_JOB_ID=9 SLURM_NTASKS=3 ";
  for (const int task : {0, 1, 2}) {
    REQUIRE(run("study spec.toml -o out",
                job + "SLURM_STEP_NUM_TASKS=3 SLURM_PROCID=" + std::to_string(task))
                .status == 0);
    CHECK(json("study spec.toml -o out --dry-run")["pending"] == 8 - 4 * task);
  }
  CHECK(json("study spec.toml -o batch", 0, job + "SLURM_PROCID=0")["finished"] == 12);
}

TEST_CASE_METHOD(SmallStudy, "a part of a job array redoes just its own shards", "[cli]") {
  const auto task = [&](int id, int first, int last, int count) {
    const std::string line = fmt::format(
        "cd '{}' && PATH='{}':\"$PATH\" SLURM_ARRAY_TASK_ID={} SLURM_ARRAY_TASK_MIN={} "
        "SLURM_ARRAY_TASK_MAX={} SLURM_ARRAY_TASK_COUNT={} "
        "sh '{}/experiments/studies/cluster.sbatch' spec.toml out >/dev/null 2>&1",
        path(""), std::filesystem::path(SELSP_PROGRAM).parent_path().string(), id, first, last,
        count, SELSP_SOURCE_DIR);
    REQUIRE(std::system(line.c_str()) == 0);
    return json("study spec.toml -o out --dry-run")["pending"];
  };
  CHECK(task(1, 1, 6, 6) == 10);
  CHECK(task(3, 3, 5, 2) == 8);
  CHECK(task(5, 3, 5, 2) == 6);
}

TEST_CASE_METHOD(Program, "the design's plants are the same bits on every build", "[cli]") {
  write("spec.toml",
        "effort = \"quick\"\nreference = \"none\"\n[[plants]]\ndesign = \"main\"\npoints = "
        "20\n[[methods]]\nnames = [\"common-cycle\"]");
  REQUIRE(run("study spec.toml -o out --shard 1/20").status == 0);
  CHECK_THAT(read("out/record.toml"), Contains("5ed1a27bd9d1cfb6"));
}

TEST_CASE_METHOD(Program, "a solve beyond the data limit is refused, not killed", "[cli]") {
  const Run refused = run("solve plants/large-three.toml", "ulimit -d 150000;");
  CHECK(refused.status == 2);
  CHECK_THAT(refused.errors, Contains("of memory"));
}

TEST_CASE_METHOD(SmallStudy, "a changed spec is noticed, and a damaged record redone", "[cli]") {
  write("spec.toml", replaced(spec, "[1, 2]", "[1]"));
  CHECK(json("study spec.toml -o out")["jobs"] == 6);
  const std::string results = read("out/results.csv");
  write_file(std::filesystem::directory_iterator(path("out/jobs"))->path(), "[[result]]\nmeth");
  CHECK(json("study spec.toml -o out")["finished"] == 6);
  CHECK(read("out/results.csv") == results);

  write("spec.toml", spec);
  const Run refused = run("study spec.toml -o out");
  CHECK(refused.status == 2);
  CHECK_THAT(refused.errors, Contains("--update"));
  CHECK(read("out/results.csv") == results);
  CHECK(json("study spec.toml -o out --update --dry-run")["pending"] == 6);
}

TEST_CASE_METHOD(SmallStudy, "a spec's faults are named before any work", "[cli]") {
  const auto [from, to, cause] = GENERATE(table<std::string, std::string, std::string>(
      {{"load =", "holding_cots =", "spec.toml:6: unknown plant key"},
       {"\"base-stock\"", "\"bas-stock\"", "spec.toml:8: unknown policy"},
       {"[64, 128]", "[64, 0]", "spec.toml:9"},
       {"backorder?", "nothing*", "no file matches"},
       {"0.4, 0.6, ", "", "no combination gives a valid plant"}}));
  write("spec.toml", replaced(spec, from, to));
  const Run refused = run("study spec.toml -o out");
  CHECK(refused.status == 2);
  CHECK_THAT(refused.errors, Contains(cause));
  CHECK_FALSE(std::filesystem::exists(path("out")));
}

TEST_CASE_METHOD(Program, "a study's folder of format version 1 resumes without work", "[cli]") {
  // The second is from a build with fused multiply-adds, whose plants differ in their last bits.
  const std::string folder = GENERATE("study", "fused-study");
  std::filesystem::copy(SELSP_SOURCE_DIR "/tests/data/format-1/" + folder, path("old"),
                        std::filesystem::copy_options::recursive);
  const std::string results = read("old/results.csv");
  CHECK(json("study old/spec.toml -o old --dry-run")["pending"] == 0);
  CHECK(json("study old/spec.toml -o old")["finished"] == 2);
  CHECK(read("old/results.csv") == results);
}

}  // namespace
}  // namespace selsp::test
