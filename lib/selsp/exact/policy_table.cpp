#include "selsp/exact/policy_table.hpp"

#include <fmt/format.h>

#include "selsp/core/error.hpp"
#include "selsp/core/parallel.hpp"
#include "selsp/plant/demand.hpp"
#include "selsp/policy/admissible.hpp"

namespace selsp {
namespace {

class TablePolicy final : public CopyablePolicy<TablePolicy> {
 public:
  explicit TablePolicy(std::shared_ptr<const PolicyTable> table) : table_(std::move(table)) {}

  Order decide(const Situation& situation) override {
    const StockGrid& grid = table_->grid;
    const std::size_t state = grid.state(situation.setup, grid.cell_of(situation.stock));
    return Order::one_epoch(table_->actions[state], situation.setup);
  }
  [[nodiscard]] bool has_memory() const override { return false; }
  [[nodiscard]] std::vector<double> stock_ceilings() const override {
    return {table_->grid.caps().begin(), table_->grid.caps().end()};
  }

 private:
  std::shared_ptr<const PolicyTable> table_;
};

class PlanTablePolicy final : public CopyablePolicy<PlanTablePolicy> {
 public:
  explicit PlanTablePolicy(std::shared_ptr<const PolicyTable> table) : table_(std::move(table)) {}

  Order decide(const Situation& situation) override {
    if (situation.time == std::floor(situation.time) || situation.time >= period_end_) {
      const StockGrid& grid = table_->grid;
      rest_ = table_->plans[grid.state(situation.setup, grid.cell_of(situation.stock))];
      period_end_ = std::floor(situation.time) + 1;
    }
    if (rest_.empty()) return Order::idle();
    const auto [product, units] = rest_.front();
    rest_ = rest_.subspan(1);
    return units > 0 ? Order::make(product, units) : Order::set_up(product);
  }

  /// None from one period to the next.
  [[nodiscard]] bool has_memory() const override { return false; }
  [[nodiscard]] std::vector<double> stock_ceilings() const override {
    return {table_->grid.caps().begin(), table_->grid.caps().end()};
  }

 private:
  std::shared_ptr<const PolicyTable> table_;
  std::span<const PeriodRun> rest_;
  double period_end_ = 0;
};

}  // namespace

std::unique_ptr<Policy> table_policy(std::shared_ptr<const PolicyTable> table) {
  if (!table->plans.of_state.empty()) return std::make_unique<PlanTablePolicy>(std::move(table));
  return std::make_unique<TablePolicy>(std::move(table));
}

void require_no_memory(const Policy& policy) {
  if (policy.has_memory()) {
    throw InputError(
        "this policy has a memory, such as its place in a cycle, so the setup and the stocks do "
        "not "
        "fix its action; it can only be simulated");
  }
}

std::vector<Action> tabulate(const Policy& policy, const MarkovModel& model) {
  require_no_memory(policy);
  const StockGrid& grid = model.grid();
  std::vector<Action> actions(grid.states());
  parallel_blocks(grid.states(), 16'384, [&](std::size_t begin, std::size_t end) {
    const auto own = policy.clone();
    std::vector<double> stock(grid.products());
    for (std::size_t state = begin; state < end; ++state) {
      for (int n = 0; n < grid.products(); ++n) {
        stock[n] = grid.stock_of(state, n) + dead_stock(model.plant()[n]);
      }
      const Situation situation{.setup = grid.setup_of(state), .stock = stock};
      const int product = admissible(own->decide(situation), model.plant(), situation).product;
      actions[state] = static_cast<Action>(product);
      if (product == no_product || stock[product] < grid.caps()[product]) continue;
      if (model.steps()[model.step_index(situation.setup, product)].makes_unit) {
        throw InputError(fmt::format("the policy makes '{}' beyond the cap of {}",
                                     model.plant()[product].name, grid.caps()[product]));
      }
    }
  });
  return actions;
}

}  // namespace selsp
