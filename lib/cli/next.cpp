#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "selsp/core/about.hpp"
#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"
#include "selsp/report/pages.hpp"
#include "selsp/report/plan_views.hpp"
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

std::vector<double> stocks_of(const Plant& plant, const Arguments& arguments, Console& console) {
  const std::string given = fmt::format("{}", fmt::join(arguments.stocks, ","));
  std::error_code missing;
  const bool in_file =
      !given.empty() && (std::filesystem::exists(given, missing) ||
                         (is_table_file(given) && given.find('=') == std::string::npos));
  const TableOptions tables = table_options(arguments, console);
  std::vector<double> stocks =
      in_file ? read_per_product(Sheet::load(given, tables, TableKind::stock), {"stock"},
                                 ProductNames(plant.product_names()))
                    .front()
              : about("--stock", [&] { return read_stocks(plant, arguments.stocks); });
  about(in_file ? given : "--stock", [&] { require_possible_stocks(plant, stocks); });
  return stocks;
}

/// The same, but the stocks must be given.
PlanRequest todays_state(const Plant& plant, const Arguments& arguments, Console& console) {
  PlanRequest request = plan_request(plant, arguments, console);
  if (request.stock.empty()) request.stock = stocks_of(plant, arguments, console);
  return request;
}

std::string plan_file(const Plant& plant, const Plan& plan, const std::filesystem::path& path,
                      const Console& console) {
  const std::string extension = lower_case(path.extension().string());
  View view = view_plan(plant, plan).after(console.warnings());
  if (extension == ".html" || extension == ".htm")
    return plan_page(plant, plan, {console.readings, console.warnings()});
  if (extension == ".json") return view.json();
  return extension == ".txt" ? std::move(view.text) : plan_csv(plant, plan);
}

}  // namespace

PlanRequest plan_request(const Plant& plant, const Arguments& arguments, Console& console) {
  return {
      .stock =
          arguments.stocks.empty() ? std::vector<double>() : stocks_of(plant, arguments, console),
      .setup = about(
          "--setup",
          [&] { return arguments.setup.empty() ? no_product : plant.index_of(arguments.setup); }),
      .days = arguments.days.value_or(0),
      .start = about("--start or --day-start",
                     [&] { return plan_start(arguments.start, arguments.day_start); }),
      .seed = arguments.method.seed};
}

StopReason next_command(const Arguments& arguments, Console& console) {
  const Plant plant = plant_of(arguments, console);
  const SharedPolicy policy = policy_of(plant, arguments, console);
  const PlanRequest now = todays_state(plant, arguments, console);
  console.show(view_advice(
      plant, about(arguments.file, [&] { return advise(plant, *policy, now.stock, now.setup); })));
  return StopReason::finished;
}

StopReason plan_command(const Arguments& arguments, Console& console) {
  const Plant plant = plant_of(arguments, console);
  const SharedPolicy policy = policy_of(plant, arguments, console);
  PlanRequest request = todays_state(plant, arguments, console);
  request.days = arguments.days.value_or(PlanRequest().days);
  require_no_workbook(arguments.output);
  check_output_file(arguments, console);
  const Plan plan = about(arguments.plant, [&] { return make_plan(plant, *policy, request); });
  if (!arguments.output.empty())
    write_file(arguments.output, plan_file(plant, plan, arguments.output, console));
  console.show(view_plan(plant, plan));
  return StopReason::finished;
}

}  // namespace selsp::cli
