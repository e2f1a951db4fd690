#include "selsp/formats/export.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ostream>

#include "selsp/core/output.hpp"
#include "selsp/formats/csv.hpp"

namespace selsp {
namespace {

/// Formats the columns that describe states and actions.
class Columns {
 public:
  explicit Columns(const Plant& plant) : names_{""} {
    for (const Product& product : plant.products()) {
      names_.push_back(csv_text(product.name));
      state_header_ += "," + csv_text("stock_" + product.name);
    }
  }

  [[nodiscard]] const std::string& state_header() const { return state_header_; }
  [[nodiscard]] const std::string& name(int product) const { return names_[product + 1]; }

  [[nodiscard]] std::string state(const StockGrid& grid, std::size_t index) const {
    std::string fields = name(grid.setup_of(index));
    for (int n = 0; n < grid.products(); ++n) fields += fmt::format(",{}", grid.stock_of(index, n));
    return fields;
  }
  [[nodiscard]] std::string action(int product, int setup) const {
    return fmt::format("{},{}", action_name(product, setup), name(product));
  }

 private:
  std::vector<std::string> names_;
  std::string state_header_ = "setup";
};

}  // namespace

void write_table_csv(const Plant& plant, const StockGrid& grid, std::span<const Action> actions,
                     std::span<const double> values, std::ostream& out) {
  const Columns columns(plant);
  out << columns.state_header() << ",action,product" << (values.empty() ? "\n" : ",value\n");
  for (std::size_t state = 0; state < grid.states(); ++state) {
    out << columns.state(grid, state) << ','
        << columns.action(actions[state], grid.setup_of(state));
    out << (values.empty() ? "\n" : fmt::format(",{}\n", values[state]));
  }
}

void write_plans_csv(const Plant& plant, const StockGrid& grid, const PeriodPlans& plans,
                     std::span<const double> values, std::ostream& out) {
  const Columns columns(plant);
  out << columns.state_header() << ",action,product";
  for (const Product& product : plant.products()) out << ',' << csv_text("make_" + product.name);
  out << (values.empty() ? ",last_setup\n" : ",last_setup,value\n");
  for (std::size_t state = 0; state < plans.of_state.size(); ++state) {
    const PeriodPlan& plan = plans[state];
    const int setup = grid.setup_of(state);
    std::vector<int> made(plant.size());
    for (const auto [product, units] : plan) made[product] += units;
    out << fmt::format("{},{},{},{}", columns.state(grid, state),
                       columns.action(first_product(plan), setup), fmt::join(made, ","),
                       columns.name(plan.empty() ? setup : plan.back().product));
    out << (values.empty() ? "\n" : fmt::format(",{}\n", values[state]));
  }
}

std::vector<std::string> basis_function_columns(const Plant& plant, int bins, int pair_bins) {
  const Columns columns(plant);
  std::vector<std::string> functions;
  for (int n = 0; n < plant.size(); ++n) {
    for (int bin = 0; bin < bins; ++bin)
      functions.push_back(fmt::format("{},{},,", columns.name(n), bin));
  }
  for (int first = 0; first < plant.size(); ++first) {
    for (int second = first + 1; second < plant.size(); ++second) {
      for (int i = 0; i < pair_bins * pair_bins; ++i)
        functions.push_back(fmt::format("{},{},{},{}", columns.name(first), i / pair_bins,
                                        columns.name(second), i % pair_bins));
    }
  }
  return functions;
}

const char* action_name(int action, int setup) {
  if (action == no_product) return "idle";
  return action == setup ? "produce" : "setup";
}

void write_model(const MarkovModel& model, const SparseSmdp& sparse,
                 const std::filesystem::path& folder) {
  const Columns columns(model.plant());
  const StockGrid& grid = model.grid();
  const auto& choices = sparse.choices();
  write_file(folder / "states.csv", [&](std::ostream& out) {
    out << csv_start(model.plant().product_names()) << "state," << columns.state_header() << '\n';
    for (std::size_t i = 0; i < grid.states(); ++i)
      out << i + 1 << ',' << columns.state(grid, i) << '\n';
  });
  write_file(folder / "choices.csv", [&](std::ostream& out) {
    out << csv_start(model.plant().product_names())
        << "row,state,action,product,cost,sojourn_time\n";
    for (std::size_t row = 0; row < choices.size(); ++row) {
      const auto& [state, action, cost, time] = choices[row];
      out << fmt::format("{},{},{},{},{}\n", row + 1, state + 1,
                         columns.action(action, grid.setup_of(state)), cost, time);
    }
  });
  write_file(folder / "transitions.mtx", [&](std::ostream& out) {
    out << "%%MatrixMarket matrix coordinate real general\n"
           "% Rows are those of choices.csv, columns the successors in states.csv.\n"
        << fmt::format("{} {} {}\n", choices.size(), grid.states(), sparse.successors().size());
    for (std::size_t row = 0; row < choices.size(); ++row) {
      for (int i = sparse.row_starts()[row]; i < sparse.row_starts()[row + 1]; ++i) {
        out << fmt::format("{} {} {}\n", row + 1, sparse.successors()[i] + 1,
                           sparse.probabilities()[i]);
      }
    }
  });
}

}  // namespace selsp
