#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "selsp/core/about.hpp"
#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"
#include "selsp/report/views.hpp"
#include "selsp/spreadsheets/product_rows.hpp"
#include "selsp/tasks/next.hpp"

namespace selsp::cli {

namespace {

std::vector<double> read_stocks(const Plant& plant, const std::vector<std::string>& pieces) {
  std::vector<std::optional<double>> given(plant.size());
  std::string entry;
  for (const std::string& piece : pieces) {
    entry +=
        (entry.empty() ? "" : ",") + piece;  // a piece without "=" is part of a name with a comma
    const std::size_t equals = entry.rfind('=');
    if (equals == std::string::npos) continue;
    const int product = plant.index_of(std::string(trimmed(entry.substr(0, equals))));
    const auto stock = plain_number(trimmed(entry.substr(equals + 1)));
    if (!stock) throw InputError(fmt::format("'{}' does not end in a number", entry));
    if (given[product]) throw InputError(fmt::format("'{}' is given twice", plant[product].name));
    given[product] = stock;
    entry.clear();
  }
  if (!entry.empty()) throw InputError(fmt::format("'{}' is not of the form NAME=UNITS", entry));
  std::vector<double> stocks;
  for (int n = 0; n < plant.size(); ++n) {
    if (!given[n]) throw InputError(fmt::format("the stock of '{}' is missing", plant[n].name));
    stocks.push_back(*given[n]);
  }
  return stocks;
}

}  // namespace

StopReason next_command(const Arguments& arguments, Console& console) {
  const Plant plant = plant_of(arguments, console);
  const SharedPolicy policy = policy_of(plant, arguments, console);
  const int setup = about("--setup", [&] {
    return arguments.setup.empty() ? no_product : plant.index_of(arguments.setup);
  });
  const std::string given = fmt::format("{}", fmt::join(arguments.stocks, ","));
  std::error_code missing;
  const bool in_file =
      !given.empty() && (std::filesystem::exists(given, missing) ||
                         (is_table_file(given) && given.find('=') == std::string::npos));
  const TableOptions tables = table_options(arguments, console);
  const std::vector<double> stocks =
      in_file ? read_per_product(Sheet::load(given, tables), {"stock"},
                                 ProductNames(plant.product_names()))
                    .front()
              : about("--stock", [&] { return read_stocks(plant, arguments.stocks); });
  const Advice advice =
      about(in_file ? given : "--stock", [&] { return advise(plant, *policy, stocks, setup); });
  console.show(view_advice(plant, advice));
  return StopReason::finished;
}

}  // namespace selsp::cli
