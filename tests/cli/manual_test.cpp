#include <sstream>

#include "support/checks.hpp"
#include "support/program.hpp"

namespace selsp::test {
namespace {

/// Runs a page's commands as a reader would, from a folder that looks like the checkout.
struct Manual : Program {
  /// Returns what they printed.
  std::string follow(const std::string& page) {
    std::filesystem::create_directory_symlink(SELSP_SOURCE_DIR "/experiments", path("experiments"));
    std::istringstream lines(read_text(SELSP_SOURCE_DIR "/" + page, 1e6));
    const std::string program = "build/selsp ";
    std::string printed;
    for (std::string line, more; std::getline(lines, line);) {
      if (!line.starts_with(program)) continue;
      while (line.ends_with('\\') && std::getline(lines, more))
        line.replace(line.size() - 1, 1, more);
      const Run result = run(line.substr(program.size()));
      INFO(line << "\n" << result.errors);
      REQUIRE(result.status == 0);
      printed += result.out;
    }
    return printed;
  }
};

TEST_CASE_METHOD(Manual, "the README's commands print what it shows", "[cli]") {
  const std::string printed = follow("README.md");
  CHECK_THAT(printed, Contains("Certified between"));

  std::istringstream lines(read_text(SELSP_SOURCE_DIR "/README.md", 1e6));
  std::vector<std::string> shown;
  bool in_output = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("```"))
      in_output = line == "```text";
    else if (in_output)
      shown.push_back(line);
  }
  REQUIRE(shown.size() > 5);
  for (const std::string& line : shown) CHECK_THAT(printed, Contains(line + "\n"));
}

TEST_CASE_METHOD(Manual, "the tutorial leads from three tables to a plan", "[cli]") {
  CHECK_THAT(follow("docs/tutorial.md"), Contains("Set up for Lemonade") &&
                                             Contains("84 periods of the history") &&
                                             Contains("Mon 26 May 06:00"));
  CHECK_THAT(read("results/report.html"),
             Contains("less than today") && Contains("changeovers a week") && Contains("Gantt"));
  const std::string recommended =
      nlohmann::json::parse(read("results/comparison.json"))["recommended"];
  CHECK_THAT(read_text(SELSP_SOURCE_DIR "/docs/tutorial.md", 1e6),
             Contains("plan line.toml results/" + recommended + ".toml"));
}

TEST_CASE_METHOD(Program, "every kind of plant gets a report", "[cli]") {
  const auto [plant, policy] =
      GENERATE(table<std::string, std::string>({{"tiny-one", "optimal"},
                                                {"backorders", "base-stock"},
                                                {"basic-period", "basic-period"},
                                                {"joint-runs", "fransoo --joint all"},
                                                {"sequence-ten", "lowest-cover"},
                                                {"fixed-pitch-1", "common-cycle"}}));
  CAPTURE(plant);
  REQUIRE(run("compare plants/" + plant +
              ".toml -o out --effort quick --budget 0.05 --reference none --scoring-orders 5000 "
              "--policies " +
              policy)
              .status == 0);
  CHECK_THAT(read("out/report.html"),
             Contains("Recommendation: " + policy.substr(0, policy.find(' '))) &&
                 Contains("Map of the decisions") && !Contains("nan") && !Contains(">inf"));
}

TEST_CASE_METHOD(Program, "init writes a plant that check reads, and overwrites nothing", "[cli]") {
  REQUIRE(run("init").status == 0);
  CHECK(json("check plant.toml")["products"][1]["setup_time"] == 1.5 / 16);
  CHECK(run("init").status == 2);
}

TEST_CASE_METHOD(Program, "a fit merges into a plant, and a formula stays text", "[cli]") {
  write("orders.csv", "date,product,quantity\n2024-01-01,=1+1,2\n2024-01-04,=1+1,6\n");
  write("products.csv",
        "name,unit_time,setup_time,holding_cost,lost_sale_cost\n'=1+1,0.1,1,1,50\n");
  CHECK(json("fit orders.csv -o demand.csv")["products"][0]["demand_variance"] == 8);
  CHECK(read("demand.csv") == "name,demand_mean,demand_variance\n\"'=1+1\",2,8\n");
  REQUIRE(run("fit orders.csv --plant products.csv -o plant.toml").status == 0);
  const auto plant = json("check plant.toml");
  CHECK(plant["demand"] == "compound-poisson");
  CHECK(plant["products"][0]["name"] == "=1+1");
  CHECK(plant["products"][0]["demand_mean"] == 2);
}

}  // namespace
}  // namespace selsp::test
