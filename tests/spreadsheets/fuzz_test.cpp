// Damaged input may be read or refused, but only ever with an InputError.

#include <fmt/format.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <fstream>

#include "selsp/core/calendar.hpp"
#include "selsp/core/error.hpp"
#include "selsp/core/random.hpp"
#include "selsp/formats/plant_tables.hpp"
#include "selsp/methods/saved_policy.hpp"
#include "selsp/spreadsheets/dates.hpp"
#include "selsp/spreadsheets/history.hpp"
#include "support/checks.hpp"
#include "support/methods.hpp"
#include "support/scratch.hpp"
#include "support/workbook_file.hpp"

namespace selsp::test {
namespace {

std::string mutated(std::string text, RandomStream& random) {
  static const std::vector<std::string> pieces{",",
                                               ";",
                                               "\t",
                                               "\n",
                                               "\r",
                                               "\"",
                                               ".",
                                               "-",
                                               "/",
                                               ":",
                                               " ",
                                               "0",
                                               "9",
                                               "(",
                                               "e99",
                                               "99999999999",
                                               "\xC2",
                                               "\xFF\xFE",
                                               std::string(1, '\0'),
                                               "%",
                                               "min",
                                               "Mar",
                                               "T",
                                               "Total",
                                               "\xFF\xFF\xFF\x7F"};
  for (int edits = 1 + random.below(4); edits > 0; --edits) {
    const int at = random.below(static_cast<int>(text.size()) + 1);
    const std::string piece = random.below(4) == 0
                                  ? text.substr(at / 2, random.below(30))
                                  : pieces[random.below(static_cast<int>(pieces.size()))];
    text.replace(at, random.below(2) == 0 ? piece.size() : random.below(12), piece);
  }
  return text;
}

/// Requires that some inputs get through and some do not, or the run would show little.
void fuzz(const std::string& original, int rounds,
          const std::function<void(const std::string&)>& read) {
  RandomStream random(StreamKey(original.size(), Purpose::sampling));
  int refused = 0;
  for (int round = 0; round < rounds; ++round) {
    const std::string text = mutated(original, random);
    try {
      read(text);
    } catch (const InputError&) {
      ++refused;
    } catch (const std::exception& error) {
      FAIL(error.what() << " for:\n" << text.substr(0, 1000));
    }
  }
  CHECK(refused > 0);
  CHECK(refused < rounds);
}

std::string source_file(const std::string& path) {
  return read_file(std::filesystem::path(SELSP_SOURCE_DIR) / path, 1e7);
}

TEST_CASE("fuzzed histories and dates", "[spreadsheets]") {
  const TableOptions options;
  for (const char* history :
       {"date,product,qty\n2024-01-13,A,\"1,000.5\"\n2024-01-15,B,2\n",
        "Day;A;B\n13.1.24;1,5;2\n14.1.24;3;4\n", "SKU,1 Mar 2024,2 Mar 2024\nA,1,2\nB,3,4\n",
        "Year,Week,Item,Text,Qty\n2024,52,10,A,1\n2025,1,20,B,-2\n,,10,A,3\n",
        "SKU,Year,Nov,Dec,Jan\nA,2023,1,2,\nA,2024,3,4,5\n",
        "Tag,x,y\n2025-01-31,71,40\n2025-02-28,85,10\n2025-02-28,71,60\n2025-03-31,85,30\n",
        "Month,A\nSep-24,1\nOct-24,2\nNov-24,3\n", "id,W0,W1,W2\nA,1,2,3\n"})
    fuzz(history, 700,
         [&](const std::string& text) { fit_demand(read_history(Sheet(text, "x.csv", options))); });
  for (const char* date : {"2024-03-14T08:30", "Thu, 14th March 24", "45365", "20240314"}) {
    fuzz(date, 1500, [&](const std::string& text) {
      const int day = date_readings(Sheet("x", "x.csv", options),
                                    {{{0, 0}}, [&](const CellPlace&) { return text; }})[0][0];
      if (!looks_like_date(iso_date(day), false)) throw std::logic_error("no date came of it");
    });
  }
}

#ifdef SELSP_WORKBOOKS
TEST_CASE_METHOD(Scratch, "fuzzed workbooks, as archives and part by part", "[spreadsheets]") {
  const TableOptions options;
  const auto read_book = [&](const std::string& bytes) {
    std::ofstream(path("x.xlsx"), std::ios::binary) << bytes;
    read_history(Sheet::load(path("x.xlsx"), options, TableKind::history));
  };
  const PackageParts whole = workbook_parts({{"Data", order_rows(45719)}});
  fuzz(zipped(whole), 400, read_book);
  for (const auto& part : whole) {
    fuzz(part.second, 400, [&](const std::string& text) {
      PackageParts parts = whole;
      parts[part.first] = text;
      read_book(zipped(parts));
    });
  }
}
#endif

TEST_CASE_METHOD(Scratch, "fuzzed product and changeover tables", "[spreadsheets]") {
  const auto put = [&](const char* name, const std::string& text) {
    std::ofstream(path(name), std::ios::binary) << text;
    return path(name);
  };
  const std::string products = source_file("experiments/tutorial/products.csv");
  PlantOptions options{.tables = {.hours_per_day = 16}, .changes = {{"demand_mean", "5"}}};
  fuzz(products, 300,
       [&](const std::string& text) { load_plant(put("products.csv", text), options); });
  put("products.csv", products);
  for (const std::string& table : {source_file("experiments/tutorial/changeovers.csv"),
                                   std::string("from,to,time,cost\nCola,Tonic,2 h,5\n")}) {
    fuzz(table, 200, [&](const std::string& text) {
      options.changeovers = put("changeovers.csv", text);
      load_plant(path("products.csv"), options);
    });
  }
}

TEST_CASE_METHOD(Scratch, "fuzzed archives, with a checksum that hides the damage",
                 "[spreadsheets]") {
  const std::string name = GENERATE("1/optimal", "1/avi-pairwise", "1/learned", "2/avi-pairwise",
                                    "2/td-pairwise", "2/learned");
  const std::string file = source_file("tests/data/format-" + name + ".selsp");
  const std::string body = file.substr(file.find('\n') + 1);
  const std::size_t head = std::min<std::size_t>(body.size(), 2500);  // the rest is mostly weights
  fuzz(body.substr(0, head), 200, [&](const std::string& damaged) {
    const std::string bytes = damaged + body.substr(head);
    boost::crc_32_type crc;
    crc.process_bytes(bytes.data(), bytes.size());
    std::ofstream(path("x.selsp"), std::ios::binary)
        << fmt::format("selsp-archive {} {} {:08x}\n", name[0], bytes.size(), crc.checksum())
        << bytes;
    const SharedPolicy saved = built_in().load(path("x.selsp"));
    const Plant& plant = *saved->original_plant();
    const std::vector<double> stock(plant.size(), 1);
    saved->on(plant)->decide({.stock = stock});
  });
}

}  // namespace
}  // namespace selsp::test
