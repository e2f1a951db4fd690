#include "selsp/core/error.hpp"
#include "selsp/exact/evaluate.hpp"
#include "selsp/io/plant_tables.hpp"
#include "selsp/study/run_methods.hpp"
#include "selsp/study/training.hpp"
#include "support/checks.hpp"
#include "support/plants.hpp"
#include "support/scratch.hpp"

namespace selsp::test {
namespace {

std::filesystem::path sample(const std::string& name) {
  return std::filesystem::path(SELSP_SOURCE_DIR) / "tests" / "data" / "format-1" / name;
}

TEST_CASE("files of format version 1 open whole", "[io]") {
  const Plant plant = load_plant(sample("plant.toml"));
  const auto [file, cost] = GENERATE(table<std::string, double>({{"optimal.selsp", 14.78142587},
                                                                 {"avi-pairwise.selsp", 17.5093384},
                                                                 {"learned.selsp", 15.5136961},
                                                                 {"can-order.toml", 15.1249053},
                                                                 {"adaptive.toml", 14.9208034}}));
  CAPTURE(file);
  const SavedPolicy saved = load_policy(sample(file), find_rule);
  REQUIRE(evaluate_exactly(plant, *make_policy(saved, plant), {.details = false}).bounds.cost() ==
          close_to(cost, 1e-5));
  if (const auto status = training_status(saved)) {
    const Outcome resumed = resume_training(plant, saved, {.steps = status->steps + 5000});
    REQUIRE(training_status(resumed.policy).value_or(*status).steps == status->steps + 5000);
  }
}

TEST_CASE("the other rule files of format version 1 keep every setting", "[io]") {
  for (const std::string file :
       {"fixed-cycle.toml", "preemptive-cycle.toml", "first-in-sequence.toml", "fixed-pitch.toml",
        "basic-period.toml", "fransoo.toml"}) {
    REQUIRE(rule_to_toml(std::get<SavedRule>(load_policy(sample(file), find_rule))) ==
            read_file(sample(file), 1e6));
  }
}

TEST_CASE("training in two halves through a file equals training at once", "[io]") {
  const std::string name = GENERATE("avi-separable", "avi-pairwise", "learned");
  const Plant plant = bundled_plant("five-00");
  const Scratch scratch;
  MethodOptions options{.seed = 7, .effort = Effort::quick, .evaluations = 32, .steps = 20'000};
  save_policy(run_method(plant, find_method(name), options).policy, scratch.path("half"));
  options.steps = 40'000;
  save_policy(run_method(plant, find_method(name), options).policy, scratch.path("whole"));
  const SavedPolicy half = load_policy(scratch.path("half"), find_rule);
  save_policy(resume_training(reversed(plant), half, options).policy, scratch.path("resumed"));
  REQUIRE((scratch.read("resumed") == scratch.read("whole")));
  REQUIRE_THROWS_WITH(resume_training(bundled_plant("five-01"), half, options),
                      Contains("other figures"));
  REQUIRE_THROWS_WITH(resume_training(plant, half, {.steps = 5}), Contains("20000 steps already"));
}

TEST_CASE("a truncated or altered archive is refused", "[io]") {
  Scratch scratch;
  const std::string bytes = read_file(sample("optimal.selsp"), 1e6);
  const auto load = [&](const std::string& content) {
    return load_policy(scratch.write("a", content), find_rule);
  };
  for (std::size_t at = 0; at < bytes.size(); at += at < 40 ? 1 : 997) {
    CAPTURE(at);
    std::string altered = bytes;
    altered[at] ^= 4;
    REQUIRE_THROWS_AS(load(altered), InputError);
    REQUIRE_THROWS_AS(load(bytes.substr(0, at)), InputError);
  }
  REQUIRE_THROWS_WITH(load(bytes.substr(0, 500)), Contains("truncated"));
  REQUIRE_THROWS_WITH(load(replaced(bytes, "archive 1", "archive 9")), Contains("newer"));
}

TEST_CASE("an archive with a valid checksum is still checked", "[io]") {
  const Scratch scratch;
  const SavedTable saved = std::get<SavedTable>(load_policy(sample("optimal.selsp"), find_rule));
  PolicyTable table = *saved.content;
  table.actions[3] = 9;
  save_policy(SavedTable{saved.plant, std::make_shared<PolicyTable>(table)}, scratch.path("a"));
  REQUIRE_THROWS_WITH(load_policy(scratch.path("a"), find_rule), Contains("do not fit together"));
}

}  // namespace
}  // namespace selsp::test
