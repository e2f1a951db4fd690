#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "selsp/core/about.hpp"
#include "selsp/formats/plant_text.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/report/views.hpp"

namespace selsp::cli {
namespace {

std::string demand_csv(const DemandFit& fit) {
  const std::string unit = fit.time_unit == "day" ? "" : " per " + fit.time_unit;
  DataTable table{.columns = {"name", "demand_mean" + unit, "demand_variance" + unit}};
  for (const ProductFit& product : fit.products)
    table.rows.push_back({product.name, product.mean, product.variance});
  return to_csv(table);
}

std::string merged_plant(Arguments arguments, const History& history, const DemandFit& fit,
                         Console& console) {
  PlantOptions& options = arguments.plant_options;
  options.history = arguments.file;
  options.history_as_read = &history;
  options.refit = true;
  options.changes.insert(options.changes.begin(), {"demand", word_for(fit.law)});
  return plant_to_toml(plant_of(arguments, console));
}

void warn_of_plant_flags(const PlantOptions& options, Console& console) {
  if (!options.changeovers.empty() || !options.changeover_costs.empty() || !options.changes.empty())
    console.warn(
        "--changeovers, --changeover-costs, --days-per-week and --set have no effect without "
        "--plant");
}

}  // namespace

StopReason fit_command(const Arguments& arguments, Console& console) {
  const bool merges = !arguments.plant.empty();
  if (merges ? arguments.output.empty() || has_table_name(arguments.output)
             : arguments.output.ends_with(".toml"))
    throw InputError(
        "--plant goes with -o FILE.toml, the plant with this demand; alone, -o writes a CSV table");
  const TableOptions options = table_options(arguments, console);
  require_no_workbook(arguments.output);
  if (!merges) warn_of_plant_flags(arguments.plant_options, console);
  const History history = read_history(Sheet::load(arguments.file, options, TableKind::history));
  const DemandFit fit = about("--time-unit", [&] {
    return fit_demand(history, {arguments.plant_options.time_unit, options.hours_per_day});
  });
  const std::string content =
      merges ? merged_plant(arguments, history, fit, console) : demand_csv(fit);
  check_output_file(arguments, console);
  if (!arguments.output.empty()) write_file(arguments.output, content);
  console.show(with_tables(view_fit(fit), console.readings));
  return StopReason::finished;
}

}  // namespace selsp::cli
