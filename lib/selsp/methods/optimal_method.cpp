#include "selsp/methods/optimal_method.hpp"

#include <fmt/format.h>

#include "selsp/bound/bound.hpp"
#include "selsp/formats/export.hpp"
#include "selsp/methods/archived_policy.hpp"
#include "selsp/methods/effort.hpp"
#include "selsp/plant/switches.hpp"

namespace selsp {
namespace {

constexpr const char* optimal_name = "optimal";

void transfer(Archive& archive, PolicyTable& table) {
  int converged = table.bounds.converged() ? 1 : 0;
  archive.fields(table.bounds.lower, table.bounds.upper, table.bounds.sweeps, converged,
                 table.actions, table.values);
  table.bounds.stop_reason = converged == 1 ? StopReason::finished : StopReason::step_limit;
}

/// Each plan is its number of runs, and then each run's product and units.
void transfer(Archive& archive, PeriodPlans& plans, const Plant& plant) {
  std::vector<int> flat;
  for (const PeriodPlan& plan : plans.distinct) {
    flat.push_back(static_cast<int>(plan.size()));
    for (const auto [product, units] : plan) flat.insert(flat.end(), {product, units});
  }
  archive.fields(flat, plans.of_state);
  if (!archive.reading()) return;
  for (std::span<const int> rest = flat; !rest.empty();) {
    const int runs = rest.front();
    Archive::require(runs >= 0 && runs <= (std::ssize(rest) - 1) / 2);
    PeriodPlan& plan = plans.distinct.emplace_back();
    for (rest = rest.subspan(1); std::ssize(plan) < runs; rest = rest.subspan(2)) {
      Archive::require(rest[0] >= 0 && rest[0] < plant.size() && rest[1] >= 0);
      plan.push_back({rest[0], rest[1]});
    }
  }
  Archive::require(std::ranges::all_of(
      plans.of_state, [&](std::uint32_t place) { return place < plans.distinct.size(); }));
}

class SavedTable final : public ArchivedPolicy {
 public:
  SavedTable(const Plant& for_plant, PolicyTable table)
      : ArchivedPolicy(optimal_name, for_plant),
        table_(std::make_shared<PolicyTable>(std::move(table))) {}

  void write_csv(std::ostream& out) const override {
    if (plant().planned_in_periods())
      return write_plans_csv(plant(), table_->grid, table_->plans, table_->values, out);
    write_table_csv(plant(), table_->grid, table_->actions, table_->values, out);
  }
  [[nodiscard]] Description describe() const override {
    return {.kind = "table",
            .text = fmt::format("An action and a relative value for each of {} states\n",
                                describe_count(states())),
            .facts = {{"states", std::uint64_t{table_->grid.states()}}},
            .caps = table_->grid.caps()};
  }
  [[nodiscard]] std::string why(const Advice& advice, const Plant& other) const override {
    return advice.product == no_product
               ? ArchivedPolicy::why(advice, other)
               : "At these stocks the exact solution finds no cheaper choice.";
  }
  [[nodiscard]] const PolicyTable* table() const override { return table_.get(); }
  [[nodiscard]] NumberArray values() const override {
    return {table_->values, table_->grid.shape()};
  }
  [[nodiscard]] std::map<std::string, double> figures(const Plant& /*plant*/) const override {
    return {{"states", states()}};
  }

 private:
  [[nodiscard]] double states() const { return static_cast<double>(table_->grid.states()); }
  [[nodiscard]] std::unique_ptr<Policy> on_own_plant() const override {
    return table_policy(table_);
  }
  [[nodiscard]] std::string misfit(const Plant& other) const override {
    if (!plant().planned_in_periods()) return ArchivedPolicy::misfit(other);
    return other.planned_in_periods() && other.whole_units()
               ? ""
               : R"(it plans whole periods, so it needs timing = "periods" and demand = "discrete")";
  }

  void write_fields(Archive& archive) const override {
    PolicyTable copy = *table_;
    StockLimits limits = copy.grid.limits();
    archive.fields(limits.caps, limits.backlogs);
    transfer(archive, copy);
    if (plant().planned_in_periods()) transfer(archive, copy.plans, plant());
  }

  std::shared_ptr<const PolicyTable> table_;
};

SharedPolicy read_table(Archive& archive, const Plant& plant) {
  StockLimits limits;
  archive.fields(limits.caps, limits.backlogs);
  require_limits(limits, plant);
  PolicyTable table{.grid = StockGrid(std::move(limits))};
  transfer(archive, table);
  if (plant.planned_in_periods()) {
    transfer(archive, table.plans, plant);
    Archive::require(table.plans.of_state.size() == table.grid.states());
  }
  Archive::require(table.actions.size() == table.grid.states() &&
                   table.values.size() == table.grid.states() &&
                   std::ranges::min(table.actions) >= no_product &&
                   std::ranges::max(table.actions) < plant.size());
  return optimal_policy(plant, std::move(table));
}

Outcome run_solver(const Plant& plant, const MethodOptions& options, const Starts& /*starts*/) {
  Solution solution = solve(plant, solve_options(options));
  Outcome outcome{.stop_reason = solution.table.bounds.stop_reason};
  outcome.policy = optimal_policy(plant, std::move(solution.table));
  if (!solution.obstacle.empty()) outcome.warnings.push_back(solution.obstacle);
  return outcome;
}

}  // namespace

Solution solve_or_bound(const Plant& plant, const SolveOptions& options) {
  Solution solution = solve(plant, options);
  CostBounds& bounds = solution.table.bounds;
  const bool unproved = !solution.products_with_chosen_cap.empty() || plant.backorders();
  if (unproved && bounds.stop_reason == StopReason::step_limit)
    bounds.lower = std::max(bounds.lower, lower_bound(plant, {options.iteration.progress}).lower);
  return solution;
}

SharedPolicy optimal_policy(const Plant& plant, PolicyTable table) {
  return std::make_shared<SavedTable>(plant, std::move(table));
}

Method optimal_method() {
  return {.name = optimal_name,
          .label = "RVI",
          .summary = "the optimal policy, by relative value iteration",
          .kind = Method::Kind::exact,
          .misfit = exact_misfit,
          .run = run_solver,
          .read = read_table};
}

}  // namespace selsp
