#include "selsp/core/calendar.hpp"
#include "selsp/core/error.hpp"
#include "selsp/formats/plant_tables.hpp"
#include "support/checks.hpp"
#include "support/scratch.hpp"
#include "support/workbook_file.hpp"

#ifdef SELSP_WORKBOOKS

namespace selsp::test {
namespace {

struct Workbooks : Scratch {
  History history(const std::string& bytes, const TableOptions& options = {}) {
    return read_history(Sheet::load(write("book.xlsx", bytes), options, TableKind::history));
  }
};

TEST_CASE_METHOD(Workbooks, "both date systems give the same days", "[spreadsheets]") {
  const bool from_1904 = GENERATE(false, true);
  const History read = history(zipped(
      workbook_parts({{"Blank", ""}, {"Data", order_rows(from_1904 ? 44257 : 45719)}}, from_1904)));
  CHECK(iso_date(read.timeline.starts.front()) == "2025-03-03");
  CHECK(read.products == std::vector<std::string>{"4410"});
  CHECK(read.quantities[0] == std::vector{1.234, 2.5});
}

TEST_CASE_METHOD(Workbooks, "one workbook holds a plant, in cells that mean what they show",
                 "[spreadsheets]") {
  std::string products = "<row>";
  for (const char* heading :
       {"SKU", "Cycle time", "Setup time", "Holding cost per day", "Fill rate (%)"})
    products += text_cell(heading);
  products += "</row><row>" + number_cell(4410) + number_cell(90.0 / 86400, 4) +
              number_cell(1.5 / 24, 3) + text_cell("0,5") + number_cell(0.95, 2) + "</row><row>" +
              text_cell("B") + number_cell(6, 5) + number_cell(30, 5) + number_cell(0.25) +
              number_cell(90) + "</row>";
  const std::string book = write(
      "book.xlsx", zipped(workbook_parts({{"Products", products}, {"Sales", order_rows(45719)}})));
  const Plant plant = load_plant(book, {.tables = {.hours_per_day = 10}, .history = book});
  CHECK(plant[0].unit_time == Approx(0.0025));
  CHECK(plant[0].setup_time == Approx(0.15));
  CHECK(plant[0].holding_cost == 0.5);
  CHECK(plant[0].fill_rate.value() == Approx(0.95));
  CHECK(plant[0].demand_mean == Approx(1.867));
  CHECK(plant[1].unit_time == Approx(0.01));
  CHECK(plant[1].holding_cost == 0.25);
}

TEST_CASE_METHOD(Workbooks, "a sheet is not chosen by guessing", "[spreadsheets]") {
  const std::string book =
      zipped(workbook_parts({{"North", order_rows(45719)}, {"South", order_rows(45726)}}));
  CHECK_THROWS_WITH(history(book), Contains("--sheet 'North' or --sheet 'South'"));
  CHECK(iso_date(history(book, {.sheets = {{"", "south"}}}).timeline.starts.front()) ==
        "2025-03-10");
  CHECK(iso_date(history(book, {.sheets = {{"", "South"}, {"history", "North"}}})
                     .timeline.starts.front()) == "2025-03-03");
  CHECK_THROWS_WITH(history(book, {.sheets = {{"", "Soth"}}}), Contains("did you mean 'South'"));
}

TEST_CASE_METHOD(Workbooks, "a workbook's faults are named", "[spreadsheets]") {
  const auto with = [](const std::string& rows) { return workbook_parts({{"Data", rows}}); };
  CHECK_THROWS_WITH(history(zipped(with(replaced(order_rows(45719), "<v>2.5</v>", "")))),
                    Contains("book.xlsx[Data]:5: column D") && Contains("formula"));
  CHECK_THROWS_WITH(history(zipped(with("<row>"))), Contains("damaged"));
  CHECK_THROWS_WITH(history(zipped(with(order_rows(45719))).substr(0, 500)), Contains("damaged"));
  CHECK_THROWS_WITH(history(zipped({{"mimetype", "ods"}})), Contains("no .xlsx"));
  CHECK_THROWS_AS(history(zipped(with(order_rows(45719)), 4'000'000'000)), TooLargeError);
  PackageParts entities = with(order_rows(45719));
  entities["xl/sheet0.xml"].insert(0, R"(<!DOCTYPE a [<!ENTITY b "c">]>)");
  CHECK_THROWS_WITH(history(zipped(entities)), Contains("DOCTYPE"));
}

}  // namespace
}  // namespace selsp::test

#endif
