// Plants unlike the papers', each with the answer that is known to be right.

#include <fmt/format.h>

#include "support/checks.hpp"
#include "support/program.hpp"

namespace selsp::test {
namespace {

class Answers : public Program {
 public:
  Answers() {
    std::filesystem::copy(std::string(SELSP_SOURCE_DIR) + "/tests/data/answers", path(""));
  }

  static Estimate cost_of(const nlohmann::json& result) {
    return {result["cost"], result["half_width"]};
  }
};

TEST_CASE_METHOD(Answers, "stocks in the thousands get a bound, and a solve that fits in memory",
                 "[cli]") {
  REQUIRE(json("bound drinks.toml")["lower"].get<double>() == Approx(203).margin(5));
  REQUIRE(json("bound one-product.toml")["lower"].get<double>() ==
          Approx(29.308375).epsilon(0.002));
  const auto solved =
      json("solve fast-slow.toml --tolerance 1e-3 --threads 2", 0, "ulimit -v 1000000;");
  REQUIRE(solved["cost"].get<double>() == close_to(51.8058, 1e-3));
  const double lower = json("bound fast-slow.toml")["lower"];
  REQUIRE(lower == Approx(51.7).margin(0.105));
}

TEST_CASE_METHOD(Answers, "a cap that hides a product's worth is raised", "[cli]") {
  const auto solved = json("solve hidden-cap.toml");
  REQUIRE(solved["lower"] <= 29.69855);
  REQUIRE(solved["upper"].get<double>() == close_to(29.69854, 2e-6));

  const auto cramped =
      json("compare hidden-cap.toml --policies base-stock --max-states 600 --effort quick");
  REQUIRE(cramped["reference"]["kind"] == "bound");
  REQUIRE_THAT(cramped["reference"]["reason"].get<std::string>(), Contains("limit of 600"));
  REQUIRE(cramped["reference"]["lower"] <= 29.69855);
  REQUIRE(cramped["policies"][0]["gap"] >= 0);

  const auto stopped = json("solve hidden-cap.toml --max-sweeps 120", 3);
  REQUIRE(stopped["lower"] <= 29.69855);
  REQUIRE(stopped["lower"] > 10);
  REQUIRE_THAT(run("solve hidden-cap.toml --max-sweeps 120").out, !Contains("Optimal"));
}

TEST_CASE_METHOD(Answers, "the slow exact cases end", "[cli]") {
  REQUIRE(json("solve rare.toml")["cost"].get<double>() == close_to(7.51202, 1e-5));
  REQUIRE(json("solve rare.toml --set B.max_stock=50")["cost"].get<double>() ==
          close_to(7.51202, 1e-5));
  REQUIRE(
      json("evaluate high-load.toml high-load.rule.toml --exact --tolerance 1e-5 --max-sweeps 300")
          ["cost"]
              .get<double>() == close_to(30.28775, 3e-5));
}

TEST_CASE_METHOD(Answers, "runs hold enough of the policy's cycles, or there is no cost", "[cli]") {
  // Of lots of 6,708,203 at a net rate of 600,000 a day: 67.08 for setups and 67.21 for stock.
  REQUIRE(134.29 == consistent_with(cost_of(
                        json("evaluate long-cycle.toml long-cycle.rule.toml --effort quick"))));
  const auto steady = json("evaluate steady.toml steady.rule.toml --effort quick", 3);
  REQUIRE(steady["cost"].is_null());
  REQUIRE_THAT(steady["warnings"].back(),
               Contains("order rate of 2e+08") && Contains("--scoring-orders"));
}

TEST_CASE_METHOD(Answers, "a long-run cost does not depend on the initial stocks", "[cli]") {
  REQUIRE(json("evaluate on-hand.toml on-hand.rule.toml --exact")["cost"].get<double>() ==
          close_to(8.611, 1e-4));
  REQUIRE(8.611 == consistent_with(cost_of(json("evaluate on-hand.toml on-hand.rule.toml"))));
  const auto tuned = json("search spare.toml --policy base-stock");
  REQUIRE(tuned == json("search spare.toml --policy base-stock --set initial_stock=0"));
  REQUIRE(tuned["cost"] < 11.55);
}

TEST_CASE_METHOD(Answers, "a backlog can be the initial stock", "[cli]") {
  const std::string evaluate =
      "evaluate high-load.toml high-load.rule.toml --effort quick --horizon 0.001 ";
  // 100 units of each are late, at 5 and 8 a day, and the first setup costs 8.
  REQUIRE(json(evaluate + "--set initial_stock=-100")["cost_split"]["shortage"].get<double>() ==
          close_to(1300, 1e-3));
  REQUIRE_THAT(run("check rare.toml --set initial_stock=-1").errors,
               Contains("only under shortage = \"backorder\""));
}

TEST_CASE_METHOD(Answers, "a renewal process runs on across tapes", "[cli]") {
  const Estimate alone =
      cost_of(json("evaluate renewal-alone.toml renewal.rule.toml --effort quick"));
  REQUIRE(alone.mean == consistent_with(cost_of(json(
                            "evaluate renewal-crowded.toml renewal.rule.toml --effort quick"))));
}

TEST_CASE_METHOD(Answers, "the load is that of demand as it is drawn", "[cli]") {
  REQUIRE_THAT(run("check cut-normal.toml").errors, Contains("its load is 1.116"));
  const auto slower = json("check cut-normal.toml --set unit_time=0.4");
  REQUIRE(slower["load"].get<double>() == close_to(0.55824, 1e-5));
  REQUIRE(slower["products"][0]["demand_mean"] == 1);
  REQUIRE_THAT(slower["warnings"][0], Contains("from 1 to 1.396"));
}

TEST_CASE_METHOD(Answers, "a backlog that grows without end gives no cost", "[cli]") {
  const auto alone = json("evaluate unstable.toml unstable.rule.toml --effort quick", 3);
  REQUIRE(alone["cost"].is_null());
  REQUIRE_THAT(alone["warnings"][0], Contains("grows without end"));
  const auto ranking = json(
      "compare unstable.toml --present unstable.rule.toml --policies base-stock --effort quick");
  REQUIRE(ranking["policies"].size() == 1);
  REQUIRE(ranking["omitted"][0]["name"] == "present");
}

TEST_CASE_METHOD(Answers, "model traps get a warning that names the remedy", "[cli]") {
  const auto dodged = json("solve idle-dodge.toml --quiet");
  REQUIRE(dodged["cost"].get<double>() == close_to(16.328, 1e-4));
  REQUIRE_THAT(dodged["warnings"][0],
               Contains("idle_keeps_setup = true") && Contains("setup_cost"));
  const auto paid = json("solve idle-dodge.toml --set setup_cost=200");
  REQUIRE(paid["cost"].get<double>() == close_to(70.19, 1e-4));
  REQUIRE(paid["warnings"].empty());
  REQUIRE_THAT(json("check long-cycle.toml")["warnings"][0], Contains("demand_sd"));
  REQUIRE(json("check drinks.toml")["warnings"].empty());
}

TEST_CASE_METHOD(Answers, "quick searches reach the base-stock levels' cost", "[cli]") {
  for (const auto& [plant, policy] :
       {std::pair{"lots", "preemptive-cycle"}, {"targets", "first-in-sequence"}}) {
    const Estimate known =
        cost_of(json(fmt::format("evaluate {0}.toml {0}.rule.toml --effort quick", plant)));
    const auto tuned =
        json(fmt::format("search {}.toml --policy {} --effort quick", plant, policy));
    REQUIRE(tuned["cost"] <= known.mean + known.half_width);
  }
}

TEST_CASE_METHOD(Answers, "no output replaces an input", "[cli]") {
  REQUIRE(run("compare in-days.toml --policies base-stock --effort quick -o d").status == 0);
  write("d/states.csv", read("linked.csv"));
  write("study.toml",
        "[[plants]]\nfiles = [\"s/plants/rare.toml\"]\n[[methods]]\nnames = [\"BSP0\"]\n");
  std::filesystem::create_directories(path("s/plants"));
  write("s/plants/rare.toml", read("rare.toml"));
  write("s/record.toml", "format = 1\nfingerprint = \"\"\n");
  std::filesystem::create_symlink("linked.csv", path("alias"));
  for (const auto& [arguments, input] : std::vector<std::pair<std::string, std::string>>{
           {"search linked.toml --policy base-stock -o linked.csv", "linked.csv"},
           {"check linked.toml -o alias", "linked.csv"},
           {"compare in-days.toml --present d/base-stock.toml -o d", "d/base-stock.toml"},
           {"compare in-days.toml --present d/base-stock.toml -o new/../d", "d/base-stock.toml"},
           {"export values d/base-stock.toml -o d/base-stock.toml", "d/base-stock.toml"},
           {"export model d/states.csv --set max_stock=3 -o d", "d/states.csv"},
           {"study study.toml --update -o s", "s/plants/rare.toml"}}) {
    CAPTURE(arguments);
    const std::string before = read(input);
    const Run result = run(arguments);
    REQUIRE(result.status == 2);
    REQUIRE_THAT(result.errors, Contains("is an input"));
    REQUIRE(read(input) == before);
  }
}

TEST_CASE_METHOD(Answers, "streams and links are written through", "[cli]") {
  write("log", "earlier\n");
  REQUIRE(run("check in-days.toml -o /dev/fd/3 3>>log").status == 0);
  REQUIRE(read("log").starts_with("earlier\nname = \"in-days\"\n"));
  REQUIRE_THAT(run("check in-days.toml -o /dev/stdout").out,
               Contains("[[product]]") && Contains("Methods that fit"));
  std::filesystem::create_symlink("not-yet.toml", path("link"));
  REQUIRE(run("check in-days.toml -o link").status == 0);
  REQUIRE(std::filesystem::is_symlink(path("link")));
  REQUIRE(read("not-yet.toml").starts_with("name"));
  REQUIRE(run("check in-days.toml -o " + std::string(250, 'n')).status == 0);
}

TEST_CASE_METHOD(Answers, "whatever is saved opens again", "[cli]") {
  write("caf\xE9.toml", read("in-days.toml"));
  REQUIRE(run("solve 'caf\xE9.toml' -o best.csv").status == 0);
  REQUIRE(json("inspect best.csv")["plant"] == "café");
  REQUIRE(run("evaluate in-days.toml best.csv --exact").status == 0);
  write("dots.toml",
        replaced(read("rare.toml"), "\"A\"", "\"" + std::string(150, '.') + "\\u002E" + "A\""));
  REQUIRE(run("check dots.toml -o plant.txt").status == 0);
  REQUIRE(run("search plant.txt --policy adaptive --effort quick --evaluations 64 -o rule.csv")
              .status == 0);
  REQUIRE(run("evaluate plant.txt rule.csv --effort quick").status == 0);
}

}  // namespace

}  // namespace selsp::test
