#include "selsp/exact/ordered_sweep.hpp"

#include <algorithm>
#include <cmath>

#include "selsp/core/memory.hpp"
#include "selsp/core/parallel.hpp"
#include "selsp/exact/choice.hpp"
#include "selsp/plant/demand.hpp"

namespace selsp {
namespace {

constexpr std::size_t block_cells = FactoredModel::block_cells;

double sweep_time(const MarkovModel& model) {
  const Plant& plant = model.plant();
  double time = 1 / total_order_rate(plant);
  for (int n = 0; n < plant.size(); ++n) {
    const double cap = model.grid().levels(n) - 1;
    time += 0.5 * plant[n].setup_time + 0.25 * cap * plant[n].unit_time;
    if (cap > 0 && !is_rare(plant, n)) time += 0.05 * cap / plant[n].demand_mean / plant.size();
  }
  return time;
}

/// The cells at one level of one axis, numbered as an array of the other axes.
struct Slab {
  std::size_t inner;
  std::size_t levels;
  std::size_t level;

  /// Calls `visit(index in the slab, cell)` for the indices in [begin, end).
  template <class Visit>
  void for_each(std::size_t begin, std::size_t end, Visit visit) const {
    if (inner == 1) {
      for (std::size_t i = begin; i < end; ++i) visit(i, i * levels + level);
      return;
    }
    for (std::size_t row = begin / inner; row * inner < end; ++row) {
      const std::size_t shift = (row * (levels - 1) + level) * inner;
      const std::size_t stop = std::min(end, (row + 1) * inner);
      for (std::size_t i = std::max(begin, row * inner); i < stop; ++i) visit(i, i + shift);
    }
  }
};

}  // namespace

Sweeper::Sweeper(const FactoredModel& model, std::span<const Action> policy)
    : model_(model),
      policy_(policy),
      time_(sweep_time(model.model())),
      idle_sweep_(model, time_),
      step_values_(model.model().steps().size()) {
  const StockGrid& grid = model.grid();
  for (auto* array : {&idling_, &leave_, &scratch_}) grow(*array, grid.cells());
  std::size_t largest_slab = 0;
  for (int n = 0; n < grid.products(); ++n) {
    if (grid.levels(n) > 1) largest_slab = std::max(largest_slab, grid.cells() / grid.levels(n));
  }
  for (int setup = no_product; setup < grid.products(); ++setup) {
    for (const auto& move : model.model().moves(setup)) {
      if (step_values_[move.step].empty()) grow(step_values_[move.step], grid.cells());
    }
  }
  slab_buffers_.resize(5 * largest_slab);
  if (model.model().plant().has_random_times()) grow(making_, grid.cells());
}

void Sweeper::refresh_steps(int product, const double* values, double gain) {
  for (int index = 0; index < std::ssize(step_values_); ++index) {
    if (step_values_[index].empty() || model_.model().steps()[index].product != product) continue;
    model_.step_values(index, values, gain, step_values_[index].data(), scratch_.data());
  }
}

void Sweeper::find_leave_values(int setup, int staying, const double* all_values) {
  const StockGrid& grid = model_.grid();
  const Action* chosen = policy_.empty() ? nullptr : &policy_[grid.state(setup, 0)];
  parallel_blocks(grid.cells(), block_cells, [&](std::size_t begin, std::size_t end) {
    double* leave = leave_.data();
    const auto offer = [&](int action, const double* values, double cost) {
      if (chosen == nullptr) {
        for (std::size_t i = begin; i < end; ++i) leave[i] = std::min(leave[i], values[i] + cost);
      } else {
        for (std::size_t i = begin; i < end; ++i) {
          if (chosen[i] == action) leave[i] = values[i] + cost;
        }
      }
    };
    std::fill(leave + begin, leave + end, infinity);
    if (chosen != nullptr) {
      const double* own = all_values + grid.state(setup, 0);
      for (std::size_t i = begin; i < end; ++i)
        leave[i] = chosen[i] == unvisited ? own[i] : infinity;
    }
    if (setup != no_product) offer(staying == setup ? no_product : setup, idling_.data(), 0);
    for (const auto& move : model_.model().moves(setup)) {
      offer(move.product, step_values_[move.step].data(), model_.cost_of(move));
    }
  });
}

void Sweeper::sweep_run(int product, double* values, float* changes, double gain, bool anticipate) {
  const StockGrid& grid = model_.grid();
  const FactoredModel::Step& step = model_.step(product);
  const MarkovModel::Step& timing = model_.model().steps()[product];
  const auto levels = static_cast<std::size_t>(grid.levels(product));
  const std::size_t inner = grid.stride(product);
  const std::size_t slab_cells = grid.cells() / levels;
  const std::vector<const AxisMatrix*> other_axes = axes_but(step.matrices, product);

  // The expectation along the product's own axis, from the old values; each level then corrects
  // it by the change that the level above has just had.
  // A mixture does not split by axes, so there all of the step is taken from the old values, and
  // only the correction goes along the other axes.
  const double* along = scratch_.data();
  const double* making = timing.random() ? making_.data() : nullptr;
  if (making != nullptr) {
    model_.step_values(product, values - grid.state(product, 0), gain, making_.data(),
                       scratch_.data());
    std::ranges::fill(scratch_, 0.0);
  } else {
    step.matrices[product].expect(values, scratch_.data(), slab_cells / inner, inner);
  }
  const Product& made = model_.model().plant()[product];
  const bool climbs = made.demand_mean * made.unit_time < FactoredModel::highest_climbing_load;
  const std::vector<const AxisMatrix*> climb_axes = axes_but(step.climb_matrices);
  const bool slow_climb = anticipate && !climb_axes.empty();
  double carry = anticipate && climbs ? 1 : timing.depletions[product].exactly[0];
  if (slow_climb) carry = 0;
  const double* leave = leave_.data();
  const bool optimising = policy_.empty();
  const bool swept_idle = model_.model().after_idling(product) == product;
  double* ahead = slab_buffers_.data();
  const auto buffer = [&](std::size_t index) {
    return levels > 1 ? ahead + index * slab_cells : nullptr;
  };
  double* stay = buffer(1);
  double* change_above = buffer(3);
  double* change_ahead = buffer(4);

  for (std::size_t level = levels; level-- > 0;) {
    const bool top = level + 1 == levels;
    if (!top) expect_jointly(other_axes, ahead, stay, buffer(2));
    if (!top && slow_climb) {
      expect_jointly(climb_axes, change_above, change_ahead, buffer(2));
      for (std::size_t i = 0; i < slab_cells; ++i) stay[i] += change_ahead[i];
    }
    parallel_blocks(slab_cells, block_cells / 2, [&](std::size_t begin, std::size_t end) {
      if (!top && making != nullptr) {
        Slab{inner, levels, level}.for_each(
            begin, end, [=](std::size_t i, std::size_t cell) { stay[i] += making[cell]; });
      } else if (!top) {
        step.others_cost.add_to(stay, begin, end, step.own_cost[level] - gain * timing.duration);
      }
      Slab{inner, levels, level}.for_each(begin, end, [=](std::size_t i, std::size_t cell) {
        const double value = top ? leave[cell] : stay_or_leave(stay[i], leave[cell], optimising);
        const double change = value - values[cell];
        values[cell] = value;
        changes[cell] = static_cast<float>(change) + (swept_idle ? changes[cell] : 0);
        if (level > 0) ahead[i] = along[cell - inner] + carry * change;
        if (level > 0 && slow_climb) change_above[i] = change;
      });
    });
  }
}

void Sweeper::sweep_idle(int setup, double* values, float* changes, double gain) {
  if (setup != no_product) model_.step_values(setup, values, gain, idling_.data(), scratch_.data());
  find_leave_values(setup, no_product, values);
  const std::size_t first = model_.grid().state(setup, 0);
  idle_sweep_.run({leave_.data(), values + first, changes + first, idling_.data()}, gain,
                  policy_.empty());
}

void Sweeper::improve(std::span<double> values, std::span<float> changes, double gain,
                      bool anticipate) {
  const StockGrid& grid = model_.grid();
  for (int n = 0; n < grid.products(); ++n) refresh_steps(n, values.data(), gain);
  sweep_idle(no_product, values.data(), changes.data(), gain);
  for (int n = 0; n < grid.products(); ++n) {
    if (model_.model().after_idling(n) == n) sweep_idle(n, values.data(), changes.data(), gain);
    find_leave_values(n, n, values.data());
    sweep_run(n, &values[grid.state(n, 0)], &changes[grid.state(n, 0)], gain, anticipate);
    if (n + 1 < grid.products()) refresh_steps(n, values.data(), gain);
  }
}

Sweeper::Certificate Sweeper::certify_setup(int setup, const double* values,
                                            std::span<Action> actions) {
  const StockGrid& grid = model_.grid();
  const std::size_t first_state = grid.state(setup, 0);
  const double* here = values + first_state;
  const Action* chosen = policy_.empty() ? nullptr : &policy_[first_state];
  Action* greedy = actions.empty() ? nullptr : &actions[first_state];
  const double order_rate = total_order_rate(model_.model().plant());
  if (setup != no_product) model_.step_values(setup, values, 0, leave_.data(), scratch_.data());
  if (model_.model().after_idling(setup) == setup)
    model_.idle_values(here, 0, idling_.data(), scratch_.data());

  std::vector<Certificate> blocks(grid.cells() / block_cells + 1, {infinity, -infinity});
  parallel_blocks(grid.cells(), block_cells, [&](std::size_t begin, std::size_t end) {
    double* rates = scratch_.data();
    std::fill(rates + begin, rates + end, infinity);
    std::array<double, block_cells> paces{};  // of the action that gave each rate
    const auto offer = [&](int action, const double* offered, double cost, double per_time) {
      for (std::size_t i = begin; i < end; ++i) {
        const double rate = (offered[i] + cost - here[i]) * per_time;
        if (chosen != nullptr ? chosen[i] != action : rate >= rates[i]) continue;
        rates[i] = rate;
        paces[i - begin] = per_time;
        if (greedy != nullptr) greedy[i] = static_cast<Action>(action);
      }
    };
    offer(no_product, idling_.data(), 0, order_rate);
    const auto& steps = model_.model().steps();
    if (setup != no_product) offer(setup, leave_.data(), 0, 1 / steps[setup].duration);
    for (const auto& move : model_.model().moves(setup)) {
      offer(move.product, step_values_[move.step].data(), model_.cost_of(move),
            1 / steps[move.step].duration);
    }
    Certificate block{infinity, -infinity};
    for (std::size_t i = begin; i < end; ++i) {
      if (chosen != nullptr && chosen[i] == unvisited) continue;
      // Values that are no longer finite must certify nothing.
      const double rounding = model_.precision() * std::abs(here[i]) * paces[i - begin];
      block.rounding = std::max(block.rounding, rounding);
      const bool finite = rates[i] + rounding < infinity;
      block.lower = finite ? std::min(block.lower, rates[i] - rounding) : -infinity;
      block.upper = finite ? std::max(block.upper, rates[i] + rounding) : infinity;
    }
    blocks[begin / block_cells] = block;
  });
  return {std::ranges::min(blocks, {}, &Certificate::lower).lower,
          std::ranges::max(blocks, {}, &Certificate::upper).upper,
          std::ranges::max(blocks, {}, &Certificate::rounding).rounding};
}

Sweeper::Certificate Sweeper::certify(std::span<const double> values, std::span<Action> actions) {
  const int products = model_.grid().products();
  for (int n = 0; n < products; ++n) refresh_steps(n, values.data(), 0);

  Certificate all{infinity, -infinity};
  for (int setup = no_product; setup < products; ++setup) {
    const Certificate part = certify_setup(setup, values.data(), actions);
    all = {std::min(all.lower, part.lower), std::max(all.upper, part.upper),
           std::max(all.rounding, part.rounding)};
  }
  return all;
}

}  // namespace selsp
