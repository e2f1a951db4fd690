#include "selsp/core/calendar.hpp"
#include "selsp/core/error.hpp"
#include "selsp/formats/plant_tables.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/spreadsheets/history.hpp"
#include "selsp/spreadsheets/numbers.hpp"
#include "support/checks.hpp"
#include "support/scratch.hpp"

namespace selsp::test {
namespace {

using Series = std::vector<std::vector<double>>;

History history_from(const std::string& text, const TableOptions& options = {}) {
  return read_history(Sheet(text, "orders.csv", options));
}

TEST_CASE("numbers in any spelling, and none by guessing", "[spreadsheets]") {
  const auto first = [](const std::string& cells, TableOptions::Decimal decimal = {}) {
    const TableOptions options{.decimal = decimal};
    const Sheet sheet("sep=;\n" + cells, "x.csv", options);
    NumberReader numbers(sheet);
    for (std::size_t column = 0; column < sheet.width(0); ++column) numbers.observe(0, column);
    return numbers.measure(0, 0).value().value;
  };
  for (const char* text : {"1234.5", "1234,5", "1,234.5", "1.234,50", "1 234,5", "1'234.5",
                           "1\u00A0234,5", "1.2345E+03", "€ 1.234,5", "1234.5 EUR", "+1234.5"})
    CHECK(first(text) == 1234.5);
  CHECK(first("(12)") == -12);
  CHECK(first("1:30") == 1.5);
  CHECK(first("1.234;0,5") == 1234);
  CHECK(first("1.234;0.5") == 1.234);
  CHECK(first("1.234;950") == 1234);
  CHECK_THROWS_WITH(first("1.234;950;2000"), Contains("--decimal"));
  CHECK(first("1,234", TableOptions::Decimal::point) == 1234);
  CHECK_THROWS_WITH(first("1,234"), Contains("x.csv:2: column A") && Contains("--decimal"));
  for (const char* text : {"1,23,4", "12 34", "many", "#N/A", "1.2.3", "about 5"})
    CHECK_THROWS_WITH(first(text + std::string(";1")), Contains("is not a number"));
}

TEST_CASE("dates in any spelling, and none by guessing", "[spreadsheets]") {
  const auto day_of = [](const std::string& first, const std::string& second,
                         TableOptions::DateOrder order = {}) {
    return iso_date(
        history_from("date;A\n" + first + ";1\n" + second + ";1\n", {.date_order = order})
            .timeline.starts.front());
  };
  for (const char* text : {"2024-03-14", "2024/3/14", "20240314", "14.03.2024", "3/14/2024",
                           "14/03/24", "14-Mar-24", "March 14th, 2024", "Thu, 14 Mar 2024",
                           "2024-03-14T08:30:00Z", "3/14/2024 8:30 PM", "45365"})
    CHECK(day_of(text, "2024-03-20") == "2024-03-14");
  CHECK(day_of("04/03/2024", "13/03/2024") == "2024-03-04");
  CHECK(day_of("04/03/2024", "05/03/2024", TableOptions::DateOrder::month_first) == "2024-04-03");
  CHECK_THROWS_WITH(day_of("04/03/2024", "05/03/2024"), Contains("--date-order"));
  CHECK_THROWS_WITH(day_of("24-03-14", "24-03-15"), Contains("--date-order"));
  CHECK_THROWS_WITH(day_of("13/03/2024", "03/14/2024"), Contains("orders.csv:3"));
  CHECK_THROWS_WITH(day_of("2024-02-28", "2024-02-30"), Contains("is not a date"));
  CHECK_THROWS_AS(day_of("1900-01-01", "2024-01-01"), TooLargeError);
}

TEST_CASE("a history in any layout gives the same days", "[spreadsheets]") {
  const std::string text = GENERATE(
      "date,product,quantity\n2024-01-01,A,1\n2024-01-01,A,0.5\n2024-01-03,\"B, "
      "b\",4\n2024-01-03,A,2\n",
      "Orders, 2024\n\n;SKU;Qty;Order Date\r\n;A;1,5;13.1.2024\r\n;;;\r\n;B, "
      "b;4;15.1.2024\r\n;A;3;15.1.2024\r\n;A;-1;15.1.2024\r\n",
      "Datum\tA\tB, b\tTotal\n2024-01-03\t2\t4\t6\n2024-01-01\t1.5\t\t1.5\nTotal\t3.5\t4\t7.5\n",
      "Date,Weekday,A,\"B, b\"\n2024-01-01,Mon,1.5,0\n2024-01-03,Wed,2,4\n",
      "Item,1 Jan 2024,3 Jan 2024\nA,1.5,2\n\"B, b\",0,4\n");
  const History history = history_from(text);
  CHECK(history.products == std::vector<std::string>{"A", "B, b"});
  CHECK(history.quantities == Series{{1.5, 0, 2}, {0, 0, 4}});
}

TEST_CASE("a history's faults are named", "[spreadsheets]") {
  const auto [text, cause] = GENERATE(table<std::string, std::string>(
      {{"date,product,quantity\n2024-01-01,A,1,5\n2024-01-02,A,2\n", "orders.csv:2: column D"},
       {"date,product,quantity\n2024-01-01,A,\n2024-01-02,A,2\n", "quantity is missing"},
       {"date,product,quantity\n2024-01-01,\"A,1\n2024-01-02,A,2\n", "quote is not closed"},
       {"date,product,x,y\n2024-01-01,A,1,5\n2024-01-02,A,2,7\n", "--column 'quantity=x'"},
       {"date,A,A\n2024-01-01,1,1\n2024-01-02,1,2\n", "twice"},
       {"date,A\n2024-01-01,3 dozen\n2024-01-02,1\n", "not a number of units"},
       {"\n\n", "is empty"}}));
  CHECK_THROWS_WITH(history_from(text), Contains(cause));
}

struct PlantTables : Scratch {
  Plant plant(const std::string& products, const std::string& changeovers = "",
              PlantOptions options = {.tables = {.hours_per_day = 8}}) {
    if (!changeovers.empty()) options.changeovers = write("changeovers.csv", changeovers);
    return load_plant(write("products.csv", products), options);
  }

  const std::string clean =
      "name,demand_mean,unit_time,setup_time,holding_cost,lost_sale_cost\n1,2,0.125,0.25,0.5,"
      "1000\n2,4,0.0625,0.5,1,20\n";
};

TEST_CASE_METHOD(PlantTables, "headers, units and encodings give the same plant",
                 "[spreadsheets]") {
  const std::string text = GENERATE(
      "Line 4\n\nSKU;Weekly demand;Rate (units/h);Setup Time [min];Holding cost per week;Lost "
      "sales cost (\x80);Notes\n"
      "1;14;1;120;3,5;1.000,00;x\n2;28;2;4 h;7;20;\nTotal;42\n",
      "Item,Demand,Unit time,Setup,Holding,Lost sale\n,per week,h,min,per "
      "day,EUR\n1,14,1,120,0.5,1000\n2,28,0.5,240,1,20\n",
      "\xEF\xBB\xBFProduct Name,DemandMean,minutes per unit,setup_time_h,Holding Cost,Stockout "
      "cost\r\n"
      "1,2,60,2,$0.50,\"$1,000\"\r\n2,4,30,4:00,$1,$20\r\n");
  CHECK(same_problem(plant(text), plant(clean)));
}

TEST_CASE_METHOD(PlantTables, "a product table's faults are named", "[spreadsheets]") {
  const auto [from, to, cause] = GENERATE(table<std::string, std::string, std::string>(
      {{"holding_cost", "Lager", "--column holding_cost=HEADER"},
       {"holding_cost", "holding cots", "did you mean 'holding_cost'"},
       {"holding_cost", "holding cost (%/year)", "give the amount"},
       {"setup_time", "setup time (shifts)", "no unit for setup_time"},
       {"unit_time", "cycle time (units/h)", "belongs under production_rate"},
       {"0.0625", "", "products.csv:3: product '2': unit_time is missing"},
       {"0.25", "-1", "products.csv:2"}}));
  CHECK_THROWS_WITH(plant(replaced(clean, from, to)), Contains(cause));
}

TEST_CASE_METHOD(PlantTables, "flags settle what a table leaves open", "[spreadsheets]") {
  CHECK_THROWS_WITH(plant(replaced(clean, "0.25", "2 h"), "", {}), Contains("--hours-per-day"));
  CHECK(same_problem(plant(replaced(clean, "holding_cost", "Lager"), "",
                           {.tables = {.columns = {{"holding_cost", "lager"}}}}),
                     plant(clean)));
  CHECK(plant(replaced(clean, "\n2,", "\n\xE8,"), "", {.tables = {.encoding = "windows-1250"}})[1]
            .name == "č");
  CHECK_THROWS_WITH(plant(clean, "", {.tables = {.columns = {{"setup_cost", "Kosten"}}}}),
                    Contains("no column 'Kosten'"));
  CHECK(plant(replaced(clean, "lost_sale", "backorder")).backorders());
  CHECK(plant(clean, "", {.changes = {{"delivery", "lot"}, {"2.max_stock", "9"}}}).stock_limit(1) ==
        9);
  CHECK_THROWS_WITH(load_plant(write("book.xls", "\xD0\xCF\x11\xE0")),
                    Contains("the sheet as CSV"));
}

TEST_CASE_METHOD(PlantTables, "a figure without a unit follows its partner, or is asked about",
                 "[spreadsheets]") {
  const std::string table =
      "SKU,Demand per week,CV,Cycle time (mm:ss),Setup (min),Holding per day,Lost "
      "sale\nA,700,0.5,01:30,60,1,9\n";
  CHECK(plant(table)[0].demand_variance == Approx(350 * 350 / 7.0));
  CHECK(plant(table)[0].unit_time == Approx(1.5 / 480));
  CHECK(plant(replaced(table, "CV", "Std dev of daily demand"), "",
              {.tables = {.hours_per_day = 8}, .changes = {{"demand", "normal"}}})[0]
            .demand_variance == 0.25);
  for (const auto& [unit, key, told] : {std::tuple{" (mm:ss)", "unit_time", "mm:ss"},
                                        {" (min)", "setup_time", "min"},
                                        {" per week", "demand_mean", "week"}}) {
    const std::string bare = replaced(table, unit, "");
    CHECK_THROWS_WITH(plant(bare), Contains(std::string("--unit ") + key + "="));
    CHECK(same_problem(plant(bare, "", {.tables = {.hours_per_day = 8, .units = {{key, told}}}}),
                       plant(table)));
  }
}

TEST_CASE_METHOD(PlantTables, "a machine's week has only its working days, in any time unit",
                 "[spreadsheets]") {
  const std::string table =
      "SKU,Demand per week,Rate per week,Setup (h),Holding per day,Lost sale,Min run "
      "(h)\nA,700,1000,4,1,9,8\n";
  for (const char* unit : {"h", "day", "week"}) {
    const Plant line = plant(
        table, "",
        {.tables = {.hours_per_day = 8}, .time_unit = unit, .changes = {{"days_per_week", "5"}}});
    CHECK(line.load() == Approx(0.7));
    CHECK(line[0].setup_time / line.week_length() == Approx(0.1));
    CHECK(line[0].min_lot == 200);
  }
}

TEST_CASE_METHOD(PlantTables, "a month's total is never drawn as a day's demand",
                 "[spreadsheets]") {
  PlantOptions options{
      .history = write("sales.csv", "SKU,Jan-25,Feb-25,Mar-25\n1,93,28,62\n2,31,28,31\n"),
      .changes = {{"demand", "history"}}};
  const Plant daily = plant(clean, "", options);
  CHECK(daily.spec().demand != DemandLaw::history);
  CHECK(daily[0].demand_history.empty());
  CHECK(daily[0].demand_mean == Approx(183.0 / 90));
  options.time_unit = "month";
  CHECK(plant(clean, "", options)[1].demand_history[1] == Approx(365.0 / 12));
}

TEST_CASE_METHOD(PlantTables, "changeovers in any layout are matched by name", "[spreadsheets]") {
  const std::string text = GENERATE(
      ",1,2\n1,0,1\n2,2,0\n", "Changeovers in hours\n;;2;1\n;1;8;-\n;2;;16\n",
      "to \\ from,1,2\n1,x,2\n2,1,x\n", "2,From \uFF08h\uFF09,1,Remarks\n8,1,,checked\n,2,16,\n",
      "From,To,Minutes\n2,1,960\n1,2,480\n", "from,to,value\n01,02,8 h\n02,01,2\n");
  CHECK(plant(clean, text).spec().changeover_time == ChangeoverMatrix{{0, 1}, {2, 0}});
}

TEST_CASE_METHOD(PlantTables, "a changeover table must be the plant's", "[spreadsheets]") {
  CHECK_THROWS_WITH(plant(clean, ",1,2\n1,0,1\n3,2,0\n"),
                    Contains("no row for '2'; the plant has no '3'"));
  CHECK_THROWS_WITH(plant(clean, ",1,2\n1,0,1\n"), Contains("no row for '2'"));
  CHECK(plant(clean, "from,to,time\n1,2,3\n").setup_time(1, 0) == 0.25);
}

}  // namespace
}  // namespace selsp::test
