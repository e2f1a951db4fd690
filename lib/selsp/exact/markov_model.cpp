#include "selsp/exact/markov_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "selsp/core/error.hpp"
#include "selsp/core/memory.hpp"
#include "selsp/core/text.hpp"
#include "selsp/plant/demand.hpp"
#include "selsp/plant/switches.hpp"

namespace selsp {

MarkovModel::MarkovModel(Plant plant, StockLimits limits, const std::vector<Entry>& entries)
    : plant_(std::move(plant)), grid_(std::move(limits)) {
  require_fit("the Markov model", markov_misfit(plant_));
  if (grid_.products() != plant_.size()) throw InputError("the model needs one cap per product");
  double levels = 0;
  for (int n = 0; n < plant_.size(); ++n) {
    if (grid_.caps()[n] > plant_.stock_limit(n)) {
      throw InputError(fmt::format("product '{}': the cap is above its limit", plant_[n].name));
    }
    if ((grid_.limits().backlog(n) > 0) != (plant_.backorders() && plant_[n].demand_mean > 0)) {
      throw InputError("the products with backorders, and no others, need a backlog limit");
    }
    levels += grid_.levels(n);
  }
  require_memory(32 * levels * (2 * plant_.size() + 1), "the model's demand tables");
  prices_ = Prices::of(plant_, grid_.limits());

  for (int n = 0; n < plant_.size(); ++n) {
    add_step(n, plant_[n].unit_time, true);
    one_order_.push_back(Depletion::by_one_order(plant_[n], grid_.levels(n)));
  }
  for (int setup = no_product; setup < plant_.size(); ++setup) {
    std::vector<Move>& moves = moves_.emplace_back();
    const auto add_move = [&](const Entry& entry) {
      const int step = entry.time > 0 ? add_step(entry.product, entry.time, false) : entry.product;
      return moves.emplace_back(Move{entry.product, step, entry.cost}).step;
    };
    for (int n = 0; n < plant_.size(); ++n) {
      step_indices_.push_back(
          n == setup ? n : add_move({n, plant_.setup_time(setup, n), plant_.setup_cost(setup, n)}));
    }
    for (const Entry& entry : entries) add_move(entry);
  }
}

int MarkovModel::add_step(int product, double duration, bool makes_unit) {
  for (int i = 0; i < std::ssize(steps_); ++i) {
    const Step& step = steps_[i];
    if (step.product == product && step.duration == duration && !step.makes_unit) return i;
  }
  const double cv = makes_unit ? plant_[product].unit_time_cv : plant_[product].setup_time_cv;
  Step step{.product = product,
            .duration = duration,
            .duration_cv = cv,
            .makes_unit = makes_unit,
            .time = TimeMixture::of(duration, cv, total_order_rate(plant_))};
  if (step.random()) step.part_depletions.resize(step.time.parts.size());
  for (int n = 0; n < plant_.size(); ++n) {
    step.depletions.push_back(Depletion::over(plant_[n], step.time, grid_.levels(n)));
    for (std::size_t i = 0; i < step.part_depletions.size(); ++i)
      step.part_depletions[i].push_back(
          Depletion::over(plant_[n], step.time.parts[i].duration, grid_.levels(n)));
  }
  steps_.push_back(std::move(step));
  return static_cast<int>(steps_.size()) - 1;
}

Usage MarkovModel::usage(const Step& step, int product, int level) const {
  return step_usage(plant_[product], step.depletions[product],
                    {step.duration, std::pow(step.duration * step.duration_cv, 2)},
                    grid_.limits().backlog(product), level);
}

Usage MarkovModel::idle_usage(int product, int level) const {
  return idle_usage_rate(plant_[product], one_order_[product], grid_.limits().backlog(product),
                         level);
}

// A mixture, not a product: only the product whose customer came first moves.
Transition MarkovModel::idle_transition(std::size_t state) const {
  const std::size_t unmoved =
      grid_.state(after_idling(grid_.setup_of(state)), state % grid_.cells());
  Transition transition{.sojourn_time = 1 / total_order_rate(plant_)};
  double stay = 0;
  for (int n = 0; n < plant_.size(); ++n) {
    const int level = grid_.level_of(state, n);
    const double share = CompoundPoisson(plant_[n]).order_rate * transition.sojourn_time;
    transition.cost += prices_.cost(n, idle_usage(n, level)) * transition.sojourn_time;
    if (level == 0) stay += share;
    for (int to = 0; to < level; ++to) {
      const double chance = share * one_order_[n].chance(level, to);
      if (chance > 0)
        transition.successors.push_back({unmoved - (level - to) * grid_.stride(n), chance});
    }
  }
  if (stay > 0) transition.successors.push_back({unmoved, stay});
  return transition;
}

std::optional<Transition> MarkovModel::transition(std::size_t state, int action) const {
  if (state >= grid_.states() || action < no_product || action >= plant_.size()) {
    throw InputError(fmt::format("the model has no state {} with an action {}", state, action));
  }
  if (action == no_product) return idle_transition(state);
  const int setup = grid_.setup_of(state);
  const Step& step = steps_[step_index(setup, action)];
  if (step.makes_unit && grid_.stock_of(state, action) == grid_.caps()[action]) return std::nullopt;

  Transition transition{.cost = (action == setup ? 0 : plant_.setup_cost(setup, action)) +
                                (step.makes_unit ? plant_[action].unit_cost : 0),
                        .sojourn_time = step.duration};
  for (int n = 0; n < plant_.size(); ++n)
    transition.cost += prices_.cost(n, usage(step, n, grid_.level_of(state, n)));
  if (!step.random()) {
    transition.successors = successors(state, step, step.depletions);
    return transition;
  }
  std::map<std::size_t, double> mixed;
  for (std::size_t i = 0; i < step.time.parts.size(); ++i) {
    for (const auto& [next, chance] : successors(state, step, step.part_depletions[i]))
      mixed[next] += step.time.parts[i].weight * chance;
  }
  for (const auto& [next, chance] : mixed) transition.successors.push_back({next, chance});
  return transition;
}

std::vector<Transition::Successor> MarkovModel::successors(
    std::size_t state, const Step& step, const std::vector<Depletion>& depletions) const {
  std::vector<Transition::Successor> found{
      {grid_.state(step.product, step.makes_unit ? grid_.stride(step.product) : 0), 1}};
  std::vector<Transition::Successor> extended;
  for (int n = 0; n < plant_.size(); ++n) {
    const int stock = grid_.level_of(state, n);
    extended.clear();
    for (const auto& [partial, probability] : found) {
      for (int to = std::max(0, stock - depletions[n].reach); to <= stock; ++to) {
        const double chance = probability * depletions[n].chance(stock, to);
        if (chance > 0) extended.push_back({partial + to * grid_.stride(n), chance});
      }
    }
    std::swap(found, extended);
  }
  return found;
}

SparseSmdp MarkovModel::to_sparse() const {
  double transitions = 0;
  for (const int index : step_indices_) {
    double count = 1;
    for (int n = 0; n < plant_.size(); ++n) {
      const double band = steps_[index].depletions[n].reach + 1;
      count *= band * (grid_.levels(n) - (band - 1) / 2);
    }
    transitions += count;
  }
  const std::string task =
      fmt::format("the explicit model, with about {} transitions,", describe_count(transitions));
  require_memory(2 * (sizeof(int) + sizeof(double)) * transitions,
                 task);  // vectors grow by doubling
  if (transitions > 2e9) throw TooLargeError(task + " is past the limit of 2 billion");

  SparseSmdp model(grid_.states());
  for (std::size_t state = 0; state < grid_.states(); ++state) {
    for (int action = no_product; action < plant_.size(); ++action) {
      if (auto step = transition(state, action)) model.add(state, action, std::move(*step));
    }
  }
  return model;
}

StockLimits stated_limits(const Plant& plant) {
  std::vector<int> caps;
  for (int n = 0; n < plant.size(); ++n) {
    if (std::isinf(plant.stock_limit(n))) {
      throw InputError(fmt::format("product '{}' needs a max_stock for this", plant[n].name));
    }
    caps.push_back(static_cast<int>(plant.stock_limit(n)));
  }
  return {caps, backlog_limits(plant, 12)};
}

}  // namespace selsp
