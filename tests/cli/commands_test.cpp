#include <sstream>

#include "selsp/report/html.hpp"
#include "support/checks.hpp"
#include "support/program.hpp"

namespace selsp::test {
namespace {

TEST_CASE_METHOD(Program, "solve, evaluate, inspect, next and export work on one file", "[cli]") {
  const auto solved = json("solve plants/tiny-two.toml -o best.selsp");
  REQUIRE(solved["converged"] == true);
  REQUIRE(solved["states"] == 741);
  REQUIRE(solved["lower"] <= 14.78142588);
  REQUIRE(solved["upper"] >= 14.78142586);

  const auto exact = json("evaluate plants/tiny-two.toml best.selsp --exact");
  REQUIRE(exact["cost"].get<double>() == close_to(solved["cost"], 1e-6));
  REQUIRE(exact["half_width"] == 0);
  const auto simulated =
      json("evaluate plants/tiny-two.toml best.selsp --horizon 5000 --replications 8");
  REQUIRE(simulated["products"][1]["name"] == "B");
  REQUIRE(simulated["products"][1]["fill_rate"].get<double>() ==
          close_to(exact["products"][1]["fill_rate"], 0.01));
  REQUIRE(simulated["products"][1]["mean_stock"].get<double>() ==
          close_to(exact["products"][1]["mean_stock"], 0.05));

  REQUIRE(json("inspect best.selsp")["caps"]["A"] == 18);
  const auto advice = json("next plants/tiny-two.toml best.selsp --stock B=12,A=0");
  REQUIRE(advice["action"] == "setup");
  REQUIRE(advice["product"] == "A");
  REQUIRE(json("next plants/tiny-two.toml best.selsp --stock A=0,B=12 --setup A")["action"] ==
          "produce");
  REQUIRE(json("next plants/tiny-two.toml best.selsp --stock A=18,B=12")["action"] == "idle");
  REQUIRE(run("export values best.selsp")
              .out.starts_with("setup,stock_A,stock_B,action,product,value\n,0,0,setup,A,0\n"));
  REQUIRE_THAT(run("export policy plants/tiny-two.toml plants/tiny-two.policy.toml").out,
               Contains("\nB,0,5,produce,B\n"));
}

TEST_CASE_METHOD(Program, "the explicit model is exported as Matrix Market", "[cli]") {
  REQUIRE(run("export model plants/tiny-one.toml -o model").status == 0);
  std::istringstream matrix(read("model/transitions.mtx"));
  std::string line;
  std::getline(matrix, line);
  REQUIRE(line == "%%MatrixMarket matrix coordinate real general");
  std::getline(matrix, line);
  int rows = 0;
  int columns = 0;
  int entries = 0;
  matrix >> rows >> columns >> entries;
  REQUIRE(rows == 2 * 42 - 1);  // no unit at the cap
  REQUIRE(columns == 42);
  double total = 0;
  for (double row = 0, column = 0, chance = 0; matrix >> row >> column >> chance; --entries)
    total += chance;
  REQUIRE(entries == 0);
  REQUIRE(total == close_to(rows));
  REQUIRE_THAT(read("model/choices.csv"), Contains("\n1,1,idle,,20,0.5\n"));
}

TEST_CASE_METHOD(Program, "compare saves policies that evaluate reads", "[cli]") {
  const auto result =
      json("compare plants/tiny-two.toml --policies BSP1,fixed-cycle --effort quick -o out");
  REQUIRE(result["reference"]["kind"] == "optimal");
  REQUIRE(result["policies"].size() == 2);
  const auto& best = result["policies"][0];
  REQUIRE(best["name"] == "base-stock");
  REQUIRE(result["recommended"] == "base-stock");
  REQUIRE(best["gap"].get<double>() ==
          close_to(best["cost"].get<double>() / result["reference"]["lower"].get<double>() - 1));
  REQUIRE(json("evaluate plants/tiny-two.toml out/base-stock.toml --exact")["cost"].get<double>() ==
          consistent_with({best["cost"], best["half_width"]}));
  REQUIRE(
      json("search plants/tiny-two.toml --policy bsp1 --effort quick -o alone.toml")["policy"] ==
      "base-stock");
  REQUIRE(read("alone.toml") == read("out/base-stock.toml"));
  REQUIRE(json("bound plants/tiny-two.toml")["lower"].get<double>() == close_to(14.78, 1e-3));
  REQUIRE(json("policies")["policies"][0]["label"] == "RVI");
}

TEST_CASE_METHOD(Program, "the commands serve the other plants too", "[cli]") {
  const auto cyclic = json("cyclic plants/bomberger-4.toml");
  REQUIRE(cyclic["lower"] < cyclic["basic_period"]["cost"]);
  REQUIRE(cyclic["basic_period"]["cost"] < cyclic["common_cycle"]["cost"]);
  REQUIRE(cyclic["basic_period"]["multipliers"].size() == 10);

  const auto planned =
      json("search plants/basic-period.toml --policy basic-period --effort quick -o plan.toml");
  REQUIRE(planned["estimate"]["cost"].get<double>() == close_to(planned["cost"], 0.05));
  REQUIRE(json("evaluate plants/basic-period.toml plan.toml --effort quick")["cost"] ==
          planned["cost"]);
  REQUIRE(json("next plants/basic-period.toml plan.toml --stock A=-2.5,B=0,C=0,D=0")["action"] ==
          "setup");

  REQUIRE(
      json(
          "search plants/joint-runs.toml --policy fransoo --joint all --effort quick -o joint.toml")
          ["policy"] == "fransoo");
  REQUIRE(json("next plants/joint-runs.toml joint.toml --stock "
               "1=9e3,2=0,3=9e3,4=4e4,5=9e3,6=9e3,7=9e3,8=9e3,9=9e3,10=9e3")["partner"] == "3");
  REQUIRE(
      json("compare plants/sequence-five.toml --policies FIS,LDS --shared-levels --effort quick")
          ["reference"]["kind"] == "bound");
}

TEST_CASE_METHOD(Program, "a plant planned in periods is solved, saved, asked and exported",
                 "[cli]") {
  write("periods.toml", R"(timing = "periods"
shortage = "backorder"
[[product]]
name = "A"
demand_mean = 10
production_rate = 500
setup_time = 0
setup_cost = 64
holding_cost = 1
backorder_cost = 9
)");
  REQUIRE(json("solve periods.toml -o best.selsp")["cost"].get<double>() ==
          Approx(35.022).margin(0.0005));
  REQUIRE(json("evaluate periods.toml best.selsp --exact")["cost"].get<double>() ==
          Approx(35.022).margin(0.0005));
  REQUIRE(json("next periods.toml best.selsp --stock A=6")["quantity"] == 34);
  const auto compared = json("compare periods.toml --policies base-stock --effort quick");
  REQUIRE(compared["reference"]["kind"] == "optimal");
  REQUIRE(compared["policies"][0]["gap"] < 0.005);
  REQUIRE(run("export policy periods.toml best.selsp -o plans.csv").status == 0);
  REQUIRE_THAT(read("plans.csv"), Contains("\n,6,setup,A,34,A\n"));
}

TEST_CASE_METHOD(Program, "train resumes with the checkpoint's seed", "[cli]") {
  const std::string train = "train plants/tiny-two.toml --effort quick --policy AVI2 ";
  REQUIRE(json(train + "--steps 5e4 --seed 9 -o half")["steps"] == 50'000);
  REQUIRE(json(train + "--steps 1e5 --resume half -o resumed") ==
          json(train + "--steps 1e5 --seed 9 -o whole"));
  REQUIRE((read("resumed") == read("whole")));
  REQUIRE(run("export curve whole").out.starts_with("steps,cost\n1000,"));
  REQUIRE(run("export values whole").out.starts_with("action,product,first_product"));
  REQUIRE_THAT(run(train + "--resume half --seed 2").errors, Contains("its seed is 9"));
}

TEST_CASE_METHOD(Program, "stopping early is status 3, with what there is", "[cli]") {
  const auto bounds = json("solve plants/tiny-three.toml --max-sweeps 3", 3);
  REQUIRE(bounds["converged"] == false);
  REQUIRE(bounds["upper"] > 20.08);
  const auto hurried = json("compare plants/tiny-three.toml --time-limit 0", 3);
  REQUIRE(hurried["policies"].size() >= 2);
  for (const char* tuned : {"base-stock", "adaptive", "avi-pairwise"})
    REQUIRE_THAT(hurried["policies"].dump(), !Contains('"' + std::string(tuned) + '"'));
  REQUIRE_THAT(hurried["warnings"].back(), Contains("stopped early"));
  const auto trained = json("train plants/tiny-two.toml --policy avi-pairwise --steps 1e13 -o kept",
                            3, "timeout --preserve-status -s INT 2");
  REQUIRE(json("inspect kept")["steps"] == trained["steps"]);
}

TEST_CASE_METHOD(Program, "bad input is status 2, with the cause and no file touched", "[cli]") {
  const auto [arguments, cause] = GENERATE(table<std::string, std::string>({
      {"solve missing.toml -o kept", "missing.toml: cannot be read"},
      {"solve plants/ten-00.toml -o kept", "of memory"},
      {"solve plants/tiny-one.toml --tolerance nan -o kept", "--tolerance: must be a number"},
      {"solve plants/tiny-one.toml -o nowhere/file", "cannot be written"},
      {"solve plants/tiny-one.policy.toml -o kept", "a plant is expected"},
      {"compare plants/tiny-one.toml --policies nonsense -o new", "unknown policy 'nonsense'"},
      {"compare plants/tiny-one.toml -o kept", "is a file, not a folder"},
      {"compare plants/tiny-one.toml --seed -1", "--seed: must be a whole number"},
      {"search plants/tiny-one.toml --policy avi1 -o kept", "selsp train"},
      {"train plants/tiny-one.toml --resume plants/tiny-one.policy.toml -o kept",
       "not the checkpoint"},
      {"evaluate plants/tiny-one.toml plants/tiny-two.policy.toml", "other products"},
      {"next plants/tiny-two.toml plants/tiny-two.policy.toml --stock A=1",
       "the stock of 'B' is missing"},
      {"export model plants/five-00.toml -o new", "needs a max_stock"},
      {"solve plants/sequence-five.toml -o kept",
       "it needs demand = \"compound-poisson\", and the plant has \"lognormal\""},
      {"search plants/tiny-one.toml --policy fixed-pitch -o kept", "it needs delivery = \"lot\""},
      {"bound plants/joint-runs.toml", "the plant has joint runs"},
      {"solv", "did you mean 'solve'?"},
  }));
  write("kept", "as it was");
  const Run result = run(arguments);
  CAPTURE(arguments);
  REQUIRE(result.status == 2);
  REQUIRE(result.out.empty());
  REQUIRE_THAT(result.errors, Contains(cause));
  REQUIRE(read("kept") == "as it was");
  REQUIRE_FALSE(std::filesystem::exists(path("new")));
}

}  // namespace
}  // namespace selsp::test
