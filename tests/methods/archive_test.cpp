#include "selsp/core/error.hpp"
#include "selsp/exact/evaluate.hpp"
#include "selsp/formats/plant_tables.hpp"
#include "selsp/methods/optimal_method.hpp"
#include "selsp/simulation/simulate.hpp"
#include "selsp/tasks/find.hpp"
#include "support/checks.hpp"
#include "support/methods.hpp"
#include "support/plants.hpp"
#include "support/scratch.hpp"

namespace selsp::test {
namespace {

std::filesystem::path sample(const std::string& name) {
  return std::filesystem::path(SELSP_SOURCE_DIR) / "tests" / "data" / "format-1" / name;
}

TEST_CASE("files of format version 1 open whole", "[methods]") {
  const Plant plant = load_plant(sample("plant.toml"));
  const auto [file, cost] = GENERATE(table<std::string, double>({{"optimal.selsp", 14.78142587},
                                                                 {"avi-pairwise.selsp", 17.5093384},
                                                                 {"learned.selsp", 15.5136961},
                                                                 {"can-order.toml", 15.1249053},
                                                                 {"adaptive.toml", 14.9208034}}));
  CAPTURE(file);
  const SharedPolicy saved = built_in().load(sample(file));
  REQUIRE(evaluate_exactly(plant, *saved->on(plant), {.details = false}).bounds.cost() ==
          close_to(cost, 1e-5));
  if (const auto status = saved->training()) {
    const Outcome resumed = saved->resume({.steps = status->steps + 5000});
    REQUIRE(resumed.policy->training().value_or(*status).steps == status->steps + 5000);
  }
}

TEST_CASE("a training of format version 1 goes on as it did in that release", "[methods]") {
  const auto resumed = [](const std::string& file, std::int64_t steps) {
    return built_in().load(sample(file))->resume({.steps = steps}).policy;
  };
  const Plant plant = load_plant(sample("plant.toml"));
  const auto cost = [&](const SharedPolicy& saved) {
    REQUIRE(saved->file_contents().starts_with("selsp-archive 1 "));
    return evaluate_exactly(plant, *saved->on(plant), {.details = false}).bounds.cost();
  };
  CHECK(cost(resumed("avi-pairwise.selsp", 2'200'000)) == close_to(16.6407403, 1e-5));
  // The networks' last digits depend on the processor.
  CHECK(cost(resumed("learned.selsp", 1'600'000)) == close_to(15.4767437, 0.02));
}

TEST_CASE("a plant with the shop floor's keys opens whole", "[methods]") {
  const std::filesystem::path path = sample("../format-2/shop-floor.toml");
  const Plant plant = load_plant(path);
  CHECK(plant_to_toml(plant) == read_file(path, 1e6));
  CHECK(plant.load() == Approx(0.858).epsilon(1e-3));
  CHECK(plant[2].lot_multiple == 25);
}

TEST_CASE("files of format version 2 open whole", "[methods]") {
  const std::string file = GENERATE("avi-pairwise.selsp", "td-pairwise.selsp", "learned.selsp");
  CAPTURE(file);
  const std::filesystem::path path = sample("../format-2/" + file);
  REQUIRE((built_in().load(path)->file_contents() == read_file(path, 1e6)));
}

TEST_CASE("trainings of format version 2 cost what they did, and go on", "[methods][long]") {
  const auto [file, cost] = GENERATE(table<std::string, double>(
      {{"avi-pairwise.selsp", 17.840}, {"td-pairwise.selsp", 21.114}, {"learned.selsp", 23.027}}));
  CAPTURE(file);
  const SharedPolicy saved = built_in().load(sample("../format-2/" + file));
  const Plant& plant = *saved->original_plant();
  REQUIRE(cost ==
          consistent_with(simulate(plant, *saved->on(plant), {.replications = 8, .orders = 50'000})
                              .performance.cost));
  const std::int64_t steps = saved->training().value_or(Training{}).steps + 5000;
  const Outcome resumed = saved->resume({.effort = Effort::quick, .steps = steps});
  REQUIRE(resumed.policy->training().value_or(Training{}).steps == steps);
}

TEST_CASE("a table of plans for periods, of format version 1, opens whole", "[methods]") {
  const Plant plant = load_plant(sample("periods.toml"));
  const SharedPolicy saved = built_in().load(sample("periods.selsp"));
  REQUIRE((saved->file_contents() == read_file(sample("periods.selsp"), 1e6)));
  REQUIRE(
      3.1607142 ==
      consistent_with(simulate(plant, *saved->on(plant), {.replications = 8}).performance.cost));
}

TEST_CASE("the other rule files of format version 1 keep every setting", "[methods]") {
  for (const std::string file :
       {"fixed-cycle.toml", "preemptive-cycle.toml", "first-in-sequence.toml", "fixed-pitch.toml",
        "basic-period.toml", "fransoo.toml"}) {
    REQUIRE(built_in().load(sample(file))->file_contents() == read_file(sample(file), 1e6));
  }
}

TEST_CASE("training in two halves through a file equals training at once", "[methods][long]") {
  const std::string name = GENERATE("avi-separable", "avi-pairwise", "td-pairwise", "learned");
  const Plant plant = bundled_plant("five-00");
  const Scratch scratch;
  MethodOptions options{.seed = 7, .effort = Effort::quick, .evaluations = 32, .steps = 20'000};
  save_policy(*found(plant, name, options).policy, scratch.path("half"));
  options.steps = 40'000;
  save_policy(*found(plant, name, options).policy, scratch.path("whole"));
  const SharedPolicy half = built_in().load(scratch.path("half"));
  save_policy(*resume(built_in(), reversed(plant), *half, options).outcome.policy,
              scratch.path("resumed"));
  REQUIRE((scratch.read("resumed") == scratch.read("whole")));
  REQUIRE_THROWS_WITH(resume(built_in(), bundled_plant("five-01"), *half, options),
                      Contains("other figures"));
  REQUIRE_THROWS_WITH(half->resume({.steps = 5}), Contains("20000 steps already"));
}

TEST_CASE("a truncated or altered archive is refused", "[methods]") {
  Scratch scratch;
  const std::string bytes = read_file(sample("optimal.selsp"), 1e6);
  const auto load = [&](const std::string& content) {
    return built_in().load(scratch.write("a", content));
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

TEST_CASE("an archive with a valid checksum is still checked", "[methods]") {
  const Scratch scratch;
  const SharedPolicy saved = built_in().load(sample("optimal.selsp"));
  PolicyTable table = *saved->table();
  table.actions[3] = 9;
  save_policy(*optimal_policy(*saved->original_plant(), table), scratch.path("a"));
  REQUIRE_THROWS_WITH(built_in().load(scratch.path("a")), Contains("do not fit together"));
}

}  // namespace
}  // namespace selsp::test
