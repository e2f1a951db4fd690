// Tables in the shape of public files that are easily misread.

#include "support/checks.hpp"
#include "support/program.hpp"

namespace selsp::test {
namespace {

struct AwkwardTables : Program {
  AwkwardTables() { std::filesystem::copy(SELSP_SOURCE_DIR "/tests/data/tables", path("")); }
};

TEST_CASE_METHOD(AwkwardTables, "each table gives its right value", "[cli]") {
  const std::string hours = " --hours-per-day 8";
  const std::string mean = "/products/0/demand_mean";
  const std::string changeover = "/changeover/time/1/0";
  for (const auto& [command, place, value] :
       std::vector<std::tuple<std::string, std::string, double>>{
           {"fit weekly.csv", mean, 100},
           {"fit weekly.csv --time-unit week", mean, 700},
           {"fit monthly.csv", "/products/0/demand_variance", 0},
           {"fit month-labels.csv", mean, 100},
           {"fit line-number.csv", mean, 300},
           {"fit line-number.csv --column 'name=Material Number'", mean, 300},
           {"fit long-as-wide.csv", mean, 50},
           {"fit long-as-wide.csv --column name=Sorte", mean, 50},
           {"fit invoice-lines.csv", mean, 10},
           {"fit invoice-lines-text.csv", mean, 10},
           {"fit calendar-columns.csv", mean, 50},
           {"fit cancelled.csv", mean, 10},
           {"fit till.csv", mean, 1.5},
           {"fit continued-lines.csv", "/products/1/demand_mean", 5},
           {"check sd-no-unit.csv" + hours, "/products/0/demand_variance", 360'000 * 12.0 / 365},
           {"check sd-header.csv" + hours, "/products/1/demand_variance", 2025},
           {"check setup-no-unit.csv --unit setup_time=min" + hours, "/products/0/setup_time",
            45.0 / 480},
           {"check minutes-seconds.csv" + hours, "/products/0/unit_time", 1.5 / 480},
           {"check per-cycle.csv" + hours, "/load", 0.25},
           {"check side-notes.csv" + hours, "/load", 0.4},
           {"check five-day-line.csv --days-per-week 5" + hours, "/load", 1.125},
           {"check products.csv --changeovers matrix-no-unit.csv --changeover-unit min" + hours,
            changeover, 75.0 / 480},
           {"check products.csv --changeovers from-to.csv" + hours, changeover, 75.0 / 480},
           {"check products.csv --changeovers larger-matrix.csv" + hours, changeover, 75.0 / 480},
           {"next min-run.csv min-run-rule.csv --stock Primer=190,Varnish=250" + hours, "/quantity",
            480}}) {
    INFO(command);
    CHECK(json(command).at(nlohmann::json::json_pointer(place)).get<double>() == Approx(value));
  }
}

TEST_CASE_METHOD(AwkwardTables, "what is assumed is said, and no flag is ignored", "[cli]") {
  CHECK_THAT(run("fit invoice-lines.csv").out, Contains("'StockCode'") &&
                                                   Contains("a row for each date and product") &&
                                                   Contains("period           day"));
  CHECK_THAT(run("fit monthly.csv").errors, Contains("the days within"));
  CHECK_THAT(run("check cp1251.toml").errors, Contains("--encoding"));
  CHECK(json("check cp1251.toml --encoding cp1251")["warnings"].empty());
  CHECK_THAT(run("check plants/tiny-two.toml --period week --sheet A").errors,
             Contains("--period, --sheet had no effect"));
  for (const auto& [command, cause] :
       {std::pair{"check setup-no-unit.csv --hours-per-day 8", "--unit setup_time=min"},
        {"check products.csv --changeovers matrix-no-unit.csv --hours-per-day 8",
         "--changeover-unit min"},
        {"fit till.csv --column name=Produce", "no column 'Produce'"}}) {
    const Run refused = run(command);
    CHECK(refused.status == 2);
    CHECK_THAT(refused.errors, Contains(cause));
  }
}

TEST_CASE_METHOD(AwkwardTables,
                 "a product wheel on a lost-sales line beats the cycle that never waits", "[cli]") {
  const auto ranked = json(
      "compare tiny-lot.csv --hours-per-day 24 --set demand=lognormal --set setup_cost=300 "
      "--policies basic-period,fixed-cycle --effort quick --reference none")["policies"];
  CHECK(ranked[0]["name"] == "basic-period");
  CHECK(ranked[0]["cost"].get<double>() < 0.9 * ranked[1]["cost"].get<double>());
}

TEST_CASE_METHOD(AwkwardTables, "tuned levels are whole, and far enough apart for a run", "[cli]") {
  for (const char* seed : {"1", "2", "3"}) {
    const auto found =
        json(std::string("search tiny-lot.csv --hours-per-day 16 --set demand=lognormal --policy "
                         "can-order --effort quick --seed ") +
             seed);
    for (const auto& product : found["settings"]["products"]) {
      CHECK(product["order_up_to"].get<double>() - product["reorder_point"].get<double>() >= 40);
      CHECK(product["can_order_up_to"].get<double>() - product["can_order_point"].get<double>() >=
            40);
      CHECK(product["reorder_point"] == std::round(product["reorder_point"].get<double>()));
    }
  }
}

TEST_CASE_METHOD(AwkwardTables, "a plan is saved in every form, with its accents whole for Excel",
                 "[cli]") {
  for (const char* name : {"min-run.csv", "min-run-rule.csv"})
    write(name, replaced(read(name), "Primer", "<Apprêt>"));
  const std::string plan =
      "plan min-run.csv min-run-rule.csv --hours-per-day 8 --stock '<Apprêt>=190,Varnish=250' "
      "--days 7 --start 2025-03-03 -o plan";
  const auto printed = json(plan + ".json");
  CHECK(printed == nlohmann::json::parse(read("plan.json")));
  CHECK(printed["runs"][0]["end"].get<double>() == Approx(0.125 + 1.2));
  REQUIRE(run(plan + ".csv").status == 0);
  CHECK(read("plan.csv").starts_with("\xEF\xBB\xBFproduct,start,end,quantity"));
  CHECK_THAT(read("plan.csv"),
             Contains("<Apprêt>,0,1.325,480,2025-03-03 06:00,2025-03-03 07:00,2025-03-04 08:36"));
  REQUIRE(run(plan + ".html").status == 0);
  CHECK_THAT(read("plan.html"), Contains("Gantt") && !Contains("<Apprêt>"));
  CHECK(run(plan + ".xlsx").status == 2);
}

}  // namespace
}  // namespace selsp::test
