#include "cli/commands.hpp"
#include "selsp/core/error.hpp"
#include "selsp/report/views.hpp"

namespace selsp::cli {
namespace {

constexpr std::string_view starter_plant = R"(# A plant for selsp. Change the figures, then:
#   selsp check FILE               shows how it is understood
#   selsp compare FILE -o results  finds a policy, and writes results/report.html
name = "My line"
time_unit = "day"            # of every rate, time and cost that has no unit of its own
hours_per_day = 16           # that the machine works; needed for times such as "90 min"

days_per_week = 7            # that it works, from Monday; demand counts on every day
shortage = "lost"            # or "backorder", with a backorder_cost per unit and day
delivery = "unit"            # or "lot": a lot arrives whole at its end
idle_keeps_setup = false     # whether a machine that has stood still can go on without a setup
# demand = "compound-poisson"  # the default; or "compound-renewal", "lognormal", "normal",
#                              # "history", "discrete"

# Tables saved from a spreadsheet can stand in for the parts below.
# products = "products.csv"
# history = "orders.csv"

# [changeover]               # where a setup depends on the product before it
# time = [[0, 0.1], [0.2, 0]]  # row = from, column = to; or "changeovers.csv". `cost` likewise

[[product]]
name = "Cola"
demand_mean = 5              # units per day
demand_variance = 12         # or demand_sd, or demand_cv; left out, it equals the mean
unit_time = "40 min"         # or production_rate = "1.5/h"
setup_time = "2 h"
setup_cost = 0
holding_cost = 0.4           # per unit and day; or "146/year"
lost_sale_cost = 100         # per unit; or a target: fill_rate = 0.98
# max_stock = 40
# initial_stock = 10
# min_lot = 12               # that every run makes
# lot_multiple = 6

[[product]]
name = "Tonic"
demand_mean = 2
production_rate = 20
setup_time = "90 min"
holding_cost = 0.6
lost_sale_cost = 80
)";

}  // namespace

StopReason init_command(const Arguments& arguments, Console& console) {
  const std::string path = arguments.output.empty() ? "plant.toml" : arguments.output;
  if (has_table_name(path))
    throw InputError(path + ": the plant is TOML, so give it a name that ends in .toml");
  if (std::filesystem::is_regular_file(path) && !is_stream(path))
    throw InputError(path + ": is there already, and will not be overwritten");
  write_file(path, starter_plant);
  console.show(view_new_file(path));
  return StopReason::finished;
}

}  // namespace selsp::cli
