#include <fmt/format.h>

#include <map>
#include <numeric>

#include "selsp/core/calendar.hpp"
#include "selsp/core/error.hpp"
#include "selsp/core/random.hpp"
#include "selsp/spreadsheets/demand_fit.hpp"
#include "selsp/spreadsheets/returns.hpp"
#include "support/checks.hpp"

namespace selsp::test {
namespace {

using DailyMeans = std::map<std::string, double>;
using Period = TableOptions::Period;

struct ReadHistory {
  explicit ReadHistory(const std::string& text, TableOptions options = {}) {
    options.warn = [this](const std::string& warning) { warnings += warning + "\n"; };
    history = read_history(Sheet(text, "sales.csv", options));
    fit = fit_demand(history);
  }

  void require_means(const DailyMeans& means) const {
    REQUIRE(fit.products.size() == means.size());
    for (const ProductFit& product : fit.products) {
      REQUIRE(means.contains(product.name));
      CHECK(product.mean == Approx(means.at(product.name)));
    }
  }

  std::string warnings;
  History history;
  DemandFit fit;
};

TEST_CASE("totals of weeks and months come to the same steady days", "[spreadsheets]") {
  const auto [period, rows] = GENERATE(table<std::string, std::string>({
      {"week", "Date,A\n2025-01-06,70\n2025-01-13,70\n2025-01-20,70\n"},
      {"week", "Week ending,A\n12/01/2025,70\n19/01/2025,70\n26/01/2025,70\n"},
      {"week",
       "Date,A\n2025-04-07,70\n2025-04-14,70\n2025-04-22,70\n2025-04-28,70\n2025-05-05,70\n"},
      {"week", "Date,A\n2024-W52,70\n2025-W01,70\n2025-W02,70\n"},
      {"week", "Week,A\n2025-08,70\n2025-09,70\n"},
      {"week", "Period,A\n202551,70\n202552,70\n202601,70\n"},
      {"week", "Year,Week,A\n2024,52,70\n2025,1,70\n"},
      {"week", "SKU,KW 51,KW 52,KW 1\nA,70,70,70\n"},
      {"week",
       "Product_Code,W0,W1,W2,MIN,MAX,Normalized 0,Normalized 1\nA,70,70,70,70,70,0.5,0.5\n"},
      {"week", "week,sku,units\n1,A,70\n2,A,70\n3,A,70\n"},
      {"2 weeks", "Date,A\n2025-01-06,140\n2025-01-20,140\n2025-02-03,140\n"},
      {"month", "Date,A\n2025-01-01,310\n2025-02-01,280\n2025-03-01,310\n"},
      {"month", "Date,A\n2024-01-31,310\n2024-02-29,290\n2024-03-31,310\n2024-04-30,300\n"},
      {"month", "Date,A\n2025-02-28,280\n2025-03-31,310\n2025-04-30,300\n2025-05-30,310\n"},
      {"month", "Date,A\n2025-01-15,310\n2025-02-15,280\n2025-03-15,310\n"},
      {"month", "Date,A\n01/11/2024,300\n01/12/2024,310\n01/01/2025,310\n"},
      {"month", "Date,A\n11/1/2024,300\n12/1/2024,310\n1/1/2025,310\n"},
      {"month", "Month,A\n2025-01,310\n2025-02,280\n"},
      {"month", "Month,Item,Sales\nSep-24,A,300\nOct-24,A,310\n"},
      {"month", "Monat;A\n11.2024;300\n12.2024;310\n01.2025;310\n"},
      {"month", "Artikel;Okt 24;Nov 24;Dez 24;Summe\nA;310;300;310;920\n"},
      {"month", "Artikel;11.2024;12.2024;01.2025\nA;300;310;310\n"},
      {"month", "Item,Price,01/2025,02/2025,Average\nA,2.55,310,280,295\n"},
      {"month", "01/2025,02/2025,03/2025,Item\n310,280,310,A\n"},
      {"month", "FY2025,Jan-25,Feb-25\nA,310,280\n"},
      {"month", "Item,202501,202502,202503\nA,310,280,310\n"},
      {"month", "Item,45658,45689,45717\nA,310,280,310\n"},
      {"month", "Sales 2025\nProduct,Jan,Feb,Mar,Apr,May\nA,310,280,310,,\nTotal,310,280,310,,\n"},
      {"month", "Product,Nov,Dec,Jan\nA,300,310,310\n"},
      {"month", "Product,Year,Jan,Feb,Nov,Dec\nA,2023,,,300,310\nA,2024,310,290,,\n"},
      {"month", "Year,Month,Product,Qty\n2024,12,A,310\n2025,1,A,310\n2025,2,A,280\n"},
      {"month", "Year,Month,A\n2024,February,290\n2024,March,310\n"},
      {"month", "Month,Product,Qty\nJanuary,A,310\nDecember,A,310\nFebruary,A,280\n"},
      {"month", "Product,Month,Qty\nA,2025-01,310\n,2025-02,280\n,2025-03,310\n"},
      {"quarter", "Product,Q4 2024,Q1 2025\nA,920,900\n"},
      {"quarter", "Date,A\n2025-01-01,900\n2025-04-01,910\n2025-07-01,920\n"},
      {"year", "Product,2022,2023,2024\nA,3650,3650,3660\n"},
      {"day", "Year,Month,Day,A\n2024,2,28,10\n2024,2,29,10\n2024,3,1,10\n"},
      {"day", "id,d_1,d_2,d_3\nA,10,10,10\n"},
  }));
  INFO(rows);
  const ReadHistory read(rows);
  CHECK(read.history.timeline.period.name() == period);
  read.require_means({{"A", 10}});
  CHECK(read.fit.products[0].variance == 0);
  CHECK(read.fit.drawable == (period == "day"));
}

TEST_CASE("monthly totals give back the daily moments that they were drawn with",
          "[spreadsheets]") {
  RandomStream random(StreamKey(5, Purpose::sampling));
  std::string text = "Month,A\n";
  for (int month = 12 * 1950; month < 12 * 2040; ++month) {
    double total = 0;
    for (int day = first_day_of_month(month); day < first_day_of_month(month + 1); ++day)
      total += 100 + 30 * random.normal();
    text += fmt::format("{}-{:02},{:.1f}\n", month / 12, month % 12 + 1, total);
  }
  const ReadHistory read(text);
  CHECK(read.fit.products[0].mean == Approx(100).epsilon(0.01));
  CHECK(read.fit.products[0].variance == Approx(900).epsilon(0.15));
  const DemandFit weekly = fit_demand(read.history, {"week"});
  CHECK(weekly.products[0].mean == Approx(7 * read.fit.products[0].mean));
  CHECK(weekly.products[0].variance == Approx(7 * read.fit.products[0].variance));
  CHECK(fit_demand(read.history, {"month"}).drawable);
}

TEST_CASE("columns are told by their values as well as their headers", "[spreadsheets]") {
  const std::string rows = GENERATE(
      "Delivery Date,Item Number,Material Number,Delivered "
      "Quantity\n2025-03-03,10,71,40\n2025-03-03,20,85,10\n2025-03-04,10,85,30\n2025-03-04,20,71,"
      "60\n",
      "Tag,Sorte,Absatz\n2025-03-03,71,40\n2025-03-03,85,10\n2025-03-04,71,60\n2025-03-04,85,30\n",
      "InvoiceNo,StockCode,Description,Quantity,InvoiceDate,UnitPrice,CustomerID,Country\n"
      "1,71,Mug,100,3/13/2025 8:26,2.55,17850,France\nC2,85,Jar,40,3/14/2025 "
      "9:00,3.39,17850,Spain\n",
      "id,date,store_nbr,item_nbr,unit_sales,onpromotion\n0,2025-03-03,1,71,100,False\n1,2025-03-"
      "04,2,85,40,True\n",
      "Product_Code,Warehouse,Product_Category,Date,Order_Demand\n71,W,C1,2025/3/"
      "3,110\n85,W,C2,2025/3/4,40\n71,W,C1,2025/3/4,(10)\n",
      "Row ID,Order Date,Customer Name,Product "
      "ID,Sales,Quantity,Profit\n1,2025-03-03,Ann,71,261.96,100,41.91\n2,2025-03-04,Bo,85,731.94,"
      "40,219.58\n",
      "Date,SKU,Sales,Units Sold,Units\n2025-03-03,71,19.99,100,pcs\n2025-03-04,85,5.25,40,pcs\n",
      "Order,Order Date,Order Lines/Product,Order Lines/Quantity\nS1,2025-03-03 "
      "09:00:00,71,40\n,,85,40\nS2,2025-03-04 10:00:00,71,60\n",
      "Posting Date,Material,Quantity\n2025-03-03,71,100-\n2025-03-04,85,40-\n",
      "Report "
      "from,2025-03-01\nto,2025-03-31\nDate,Product,Qty\n,,pcs\n2025-03-03,71,100\n2025-03-04,85,"
      "40\nPrinted by the system\n",
      "No.,Date,71,85,Year,Month,Weekday Name,Unit "
      "price\n1,2025-03-03,40,10,2025,3,Monday,2\n2,2025-03-04,60,30,2025,3,Tuesday,2\n",
      "Time,71,85,Hour\n2025-03-03 08:00,40,10,8\n2025-03-03 09:00,20,10,9\n2025-03-04 "
      "08:00,40,20,8\n",
      "Category,SKU,Launched,3 Mar 2025,4 Mar "
      "2025\nx,71,2020-01-01,40,60\nx,85,2021-01-01,10,30\n");
  INFO(rows);
  ReadHistory(rows).require_means({{"71", 50}, {"85", 20}});
}

TEST_CASE("a till's rows count one unit each, with a warning", "[spreadsheets]") {
  const ReadHistory read(
      "Date,Time,Transaction,Item\n2025-03-03,09:58:11,1,Roll\n2025-03-03,10:05:34,2,Roll\n2025-03-"
      "04,10:07:57,3,Roll\n");
  read.require_means({{"Roll", 1.5}});
  CHECK_THAT(read.warnings, Contains("one unit"));
}

TEST_CASE("where two readings remain, each one's flag is given and works", "[spreadsheets]") {
  struct Doubt {
    std::string rows;
    std::vector<std::string> flags;
    TableOptions options;
    DailyMeans means;
  };
  const std::vector<Doubt> doubts{
      {"Date,A\n2025-01-06,70\n2025-01-13,70\n",
       {"--period week", "--period day"},
       {.period = Period::week},
       {{"A", 10}}},
      {"Date,A\n2025-01-06,70\n2025-01-13,10\n",
       {"--period day"},
       {.period = Period::day},
       {{"A", 10}}},
      {"Date,A\n01/01/2025,310\n01/02/2025,280\n",
       {"--date-order"},
       {.period = Period::month},
       {{"A", 10}}},
      {"Item,1,2,3\nA,70,70,70\n", {"--period week"}, {.period = Period::week}, {{"A", 10}}},
      {"Date,Product,Ordered qty,Shipped qty\n2025-03-03,A,12,1\n2025-03-04,A,8,2\n",
       {"'quantity=Ordered qty'", "'quantity=Shipped qty'"},
       {.columns = {{"quantity", "Ordered qty"}}},
       {{"A", 10}}},
      {"Date,Product,Sales\n2025-03-03,A,12.75\n2025-03-04,A,7.25\n",
       {"'quantity=Sales'", "quantity=none"},
       {.columns = {{"quantity", "none"}}},
       {{"A", 1}}},
      {"Date,Item,Text,Qty\n2025-03-03,10,A,12\n2025-03-04,10,B,2\n2025-03-04,20,A,8\n",
       {"'name=Item'", "'name=Text'"},
       {.columns = {{"name", "Text"}}},
       {{"A", 10}, {"B", 1}}},
      {"Date,Store,A,B\n2025-03-03,x,5,1\n2025-03-03,y,7,2\n2025-03-04,x,8,3\n",
       {"--layout wide"},
       {.layout = TableOptions::Layout::wide_table},
       {{"A", 10}, {"B", 3}}},
  };
  for (const auto& [rows, flags, options, means] : doubts) {
    INFO(rows);
    for (const std::string& flag : flags) CHECK_THROWS_WITH(ReadHistory(rows), Contains(flag));
    ReadHistory(rows, options).require_means(means);
  }
}

TEST_CASE("a flag that the file contradicts is refused, and a refusal names the layout",
          "[spreadsheets]") {
  const std::string days = "Date,Product,Qty\n2025-03-03,A,1\n2025-03-04,A,2\n2025-03-05,A,3\n";
  CHECK_THROWS_WITH(ReadHistory(days, {.period = Period::week}),
                    Contains("several dates in a week"));
  CHECK_THROWS_WITH(ReadHistory("Month,A\nSep-24,1\nOct-24,2\n", {.period = Period::week}),
                    Contains("is no week"));
  CHECK_THROWS_WITH(ReadHistory(days, {.columns = {{"quantity", "Menge"}}}),
                    Contains("no column 'Menge'"));
  CHECK_THROWS_WITH(ReadHistory("Day,A\nSep-24,1\nSep-25,2\nSep-26,2\n"),
                    Contains("a month or a day"));
  CHECK_THROWS_WITH(ReadHistory("Date,A,B\n2025-03-03,1,2\n2025-03-04,R7,2\n2025-03-05,1,2\n"),
                    Contains("'R7' is not a number") && Contains("a column for each product"));
}

TEST_CASE("a return nets against earlier orders, and none is lost in silence", "[spreadsheets]") {
  const auto totals = [](const std::vector<OrderLine>& lines) {
    return net_of_returns(lines, 4).totals;
  };
  CHECK(totals({{0, 9000}, {1, 30}, {2, -9000}, {2, 20}}) == std::vector<double>{0, 30, 20, 0});
  CHECK(totals({{0, 50}, {1, 30}, {2, -40}, {3, 5}}) == std::vector<double>{40, 0, 0, 5});
  CHECK(totals({{0, 5}, {1, 30}, {1, -5}}) == std::vector<double>{5, 25, 0, 0});

  RandomStream random(StreamKey(3, Purpose::sampling));
  for (int round = 0; round < 200; ++round) {
    std::vector<OrderLine> lines(12);
    double net = 0;
    for (OrderLine& line : lines) net += (line = {random.below(6), random.below(9) - 3.0}).quantity;
    const NettedOrders netted = net_of_returns(lines, 6);
    REQUIRE(std::ranges::min(netted.totals) >= 0);
    REQUIRE(std::accumulate(netted.totals.begin(), netted.totals.end(), -netted.unmatched) == net);
  }
  CHECK_THAT(ReadHistory("Date,Product,Qty\n2025-03-03,A,-7\n2025-03-04,A,20\n").warnings,
             Contains("left out: 7 of 'A'"));
}

TEST_CASE("names that differ only in spelling are pointed out, once for each kind",
          "[spreadsheets]") {
  const ReadHistory read(
      "Date,Product,Qty\n2025-03-03,Caf\u00E9,2\n2025-03-04,Cafe\u0301,4\n2025-03-04,"
      "Caf\u00C3\u00A9,4\n"
      "2025-03-03,Misc,2\n2025-03-04,Misc.,4\n2025-03-04,MISC,6\n");
  read.require_means({{"Caf\u00E9", 5}, {"Misc", 1}, {"Misc.", 2}, {"MISC", 3}});
  CHECK_THAT(read.warnings,
             Contains("encoded in two ways") && Contains("'Misc' and 'Misc.' are counted as two"));
  CHECK(std::ranges::count(read.warnings, '\n') == 2);
}

}  // namespace
}  // namespace selsp::test
