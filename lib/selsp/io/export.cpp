#include "selsp/io/export.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ostream>

#include "selsp/core/error.hpp"
#include "selsp/core/output.hpp"
#include "selsp/core/overloaded.hpp"
#include "selsp/io/csv.hpp"
#include "selsp/learning/piecewise_basis.hpp"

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

void write_table(const Plant& plant, const StockGrid& grid, std::span<const Action> actions,
                 std::span<const double> values, std::ostream& out) {
  const Columns columns(plant);
  out << columns.state_header() << ",action,product" << (values.empty() ? "\n" : ",value\n");
  for (std::size_t state = 0; state < grid.states(); ++state) {
    out << columns.state(grid, state) << ','
        << columns.action(actions[state], grid.setup_of(state));
    out << (values.empty() ? "\n" : fmt::format(",{}\n", values[state]));
  }
}

void write_weights(const SavedAvi& saved, std::ostream& out) {
  const ValueFunction& function = saved.content->function;
  const auto& basis = dynamic_cast<const PiecewiseBasis&>(*function.basis);
  const Columns columns(saved.plant);
  const int count = function.products();
  out << "action,product,first_product,first_bin,second_product,second_bin,weight\n";
  const double* weight = function.weights.data();
  for (int part = 0; part <= 2 * count; ++part) {
    const int product = part > count ? part - count - 1 : part - 1;
    const std::string action = columns.action(product, part > count ? product : no_product);
    for (int i = 0; i < count * basis.bins(); ++i) {
      out << fmt::format("{},{},{},,,{}\n", action, columns.name(i / basis.bins()),
                         i % basis.bins(), *weight++);
    }
    const int width = basis.pair_bins();
    for (int first = 0; first < count; ++first) {
      for (int second = first + 1; second < count; ++second) {
        for (int i = 0; i < width * width; ++i) {
          out << fmt::format("{},{},{},{},{},{}\n", action, columns.name(first), i / width,
                             columns.name(second), i % width, *weight++);
        }
      }
    }
  }
}

void write_networks(const ActorCriticState& state, std::ostream& out) {
  out << "network,layer,input,output,weight\n";
  const auto write = [&](const char* name, const Network& network, const float* weight) {
    const std::vector<int>& widths = network.widths();
    for (std::size_t layer = 0; layer + 1 < widths.size(); ++layer) {
      for (int input = 0; input <= widths[layer]; ++input) {
        const std::string from = input < widths[layer] ? std::to_string(input) : "bias";
        for (int output = 0; output < widths[layer + 1]; ++output) {
          out << fmt::format("{},{},{},{},{}\n", name, layer, from, output, *weight++);
        }
      }
    }
  };
  write("actor", state.view.actor(), state.policy_weights.data());
  write("critic", state.view.critic(), state.critic.weights.data());
}

void write_settings(const SavedRule& saved, std::ostream& out) {
  out << "product";
  for (const RuleParameter& parameter : saved.rule->parameters) out << ',' << parameter.name;
  for (const std::string& key : saved.rule->shared_parameters) out << ',' << key;
  out << (saved.rule->has_sequence ? ",positions\n" : "\n");
  for (int n = 0; n < std::ssize(saved.products); ++n) {
    out << csv_text(saved.products[n]);
    for (const auto& values : saved.settings.values) out << fmt::format(",{}", values[n]);
    for (const double value : saved.settings.shared) out << fmt::format(",{}", value);
    std::vector<int> positions;
    for (int i = 0; i < std::ssize(saved.settings.sequence); ++i) {
      if (saved.settings.sequence[i] == n) positions.push_back(i + 1);
    }
    out << (saved.rule->has_sequence ? fmt::format(",{}\n", fmt::join(positions, " ")) : "\n");
  }
}

}  // namespace

const char* action_name(int action, int setup) {
  if (action == no_product) return "idle";
  return action == setup ? "produce" : "setup";
}

void write_contents_csv(const SavedPolicy& saved, std::ostream& out) {
  std::visit(Overloaded{[&](const SavedRule& rule) { write_settings(rule, out); },
                        [&](const SavedAvi& avi) { write_weights(avi, out); },
                        [&](const SavedLearned& learned) { write_networks(*learned.content, out); },
                        [&](const SavedTable& table) {
                          const PolicyTable& content = *table.content;
                          write_table(table.plant, content.grid, content.actions, content.values,
                                      out);
                        }},
             saved);
}

void write_decisions_csv(const Policy& policy, const MarkovModel& model, std::ostream& out) {
  write_table(model.plant(), model.grid(), tabulate(policy, model), {}, out);
}

void write_curve_csv(const SavedPolicy& saved, std::ostream& out) {
  const LearningCurve* curve = learning_curve(saved);
  if (curve == nullptr) throw InputError("only a learned value function has a learning curve");
  out << "steps,cost\n";
  for (const auto& [steps, cost] : curve->points) out << fmt::format("{:.0f},{}\n", steps, cost);
}

void write_model(const MarkovModel& model, const SparseSmdp& sparse,
                 const std::filesystem::path& folder) {
  const Columns columns(model.plant());
  const StockGrid& grid = model.grid();
  const auto& choices = sparse.choices();
  write_file(folder / "states.csv", [&](std::ostream& out) {
    out << "state," << columns.state_header() << '\n';
    for (std::size_t i = 0; i < grid.states(); ++i)
      out << i + 1 << ',' << columns.state(grid, i) << '\n';
  });
  write_file(folder / "choices.csv", [&](std::ostream& out) {
    out << "row,state,action,product,cost,sojourn_time\n";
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
