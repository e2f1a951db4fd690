#include "selsp/exact/iteration.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "selsp/core/error.hpp"
#include "selsp/core/keep_going.hpp"
#include "selsp/core/memory.hpp"
#include "selsp/core/text.hpp"
#include "selsp/exact/anderson.hpp"
#include "selsp/exact/choice.hpp"
#include "selsp/exact/krylov.hpp"
#include "selsp/exact/ordered_sweep.hpp"
#include "selsp/plant/demand.hpp"

namespace selsp {
namespace {

/// Deeper history saves hardly a sweep, and this one keeps a state within 64 bytes.
constexpr int history_depth = 4;
/// While the policy is still changing wholesale, past sweeps say little about the next.
constexpr int unaccelerated_sweeps = 3;

/// Acceleration has no guarantee. Whenever the changes stop shrinking, this makes the iteration
/// more like damped value iteration, which has one, and waits longer before judging again.
class Caution {
 public:
  /// True if the iteration has just been found to stall.
  bool observe(double change) {
    ++sweeps_since_best_;
    plain_sweeps_left_ = std::max(0, plain_sweeps_left_ - 1);
    if (change < 0.9 * least_change_) {
      least_change_ = change;
      sweeps_since_best_ = 0;
    }
    if (sweeps_since_best_ < patience_ && std::isfinite(change)) return false;
    ++stalls_;
    plain_sweeps_left_ = patience_ / 2;
    patience_ = std::min(2 * patience_, 1 << 20);
    least_change_ = infinity;
    sweeps_since_best_ = 0;
    return true;
  }

  [[nodiscard]] bool anticipate() const { return stalls_ == 0; }
  [[nodiscard]] bool accelerate() const { return plain_sweeps_left_ == 0; }
  [[nodiscard]] double value_step() const { return stalls_ == 0 ? 1 : 0.8; }
  [[nodiscard]] double gain_step() const { return value_step() / (1 + stalls_); }

 private:
  int stalls_ = 0;
  int patience_ = 25;
  int sweeps_since_best_ = 0;
  int plain_sweeps_left_ = unaccelerated_sweeps + 1;
  double least_change_ = infinity;
};

/// The most fixed times that any setup or unit is a mixture of.
double most_parts(const Plant& plant) {
  double parts = 1;
  for (const Product& product : plant.products()) {
    parts = std::max({parts,
                      TimeMixture::parts_needed(product.setup_time, product.setup_time_cv,
                                                total_order_rate(plant)),
                      TimeMixture::parts_needed(product.unit_time, product.unit_time_cv,
                                                total_order_rate(plant))});
  }
  return parts;
}

bool at_rounding_level(double change, const std::vector<double>& values) {
  const auto [least, greatest] = std::ranges::minmax(values);
  return change <= 1e-14 * (greatest - least);
}

class Iteration {
 public:
  Iteration(const FactoredModel& model, IterationStart start, const IterationOptions& options)
      : options_(options),
        states_(model.grid().states()),
        evaluating_(!start.policy.empty()),
        absolute_tolerance_(start.absolute_tolerance),
        rounding_factor_(start.rounding_factor),
        result_{.values = std::move(start.values)},
        gain_(start.cost),
        least_gain_(start.least_cost),
        most_gain_(start.most_cost),
        sweeper_(model, start.policy),
        anderson_(states_, history_depth),
        width_per_change_(30 / sweeper_.time()) {
    grow(result_.values, states_);
    if (!evaluating_) grow(result_.actions, states_);
    grow(changes_, states_);
    while (!sweeper_.visits(anchor_)) ++anchor_;
    const auto unvisited_count = static_cast<double>(std::ranges::count(start.policy, unvisited));
    visited_share_ = 1 - unvisited_count / static_cast<double>(states_);
  }

  IterationResult run() && {
    for (;;) {
      const double change = sweep(caution_.anticipate());
      const bool stalled = caution_.observe(change);
      if (!std::isfinite(change)) start_over();
      if (stalled && at_rounding_level(change, values()))
        bounds().stop_reason = StopReason::step_limit;
      if (done(change, stalled)) break;
      if (stalled && KrylovSolver::fits(states_)) {
        if (newton_steps(change)) break;
        continue;
      }
      if (!caution_.accelerate()) anderson_.restart();
      const Anderson::Mix mix = anderson_.mix(values(), changes_, caution_.value_step(), anchor_);
      gain_ =
          mix.gain + caution_.gain_step() * mix.mean_change / (visited_share_ * sweeper_.time());
    }
    const double origin = values()[0];
    for (double& value : values()) value -= origin;
    return std::move(result_);
  }

 private:
  std::vector<double>& values() { return result_.values; }
  CostBounds& bounds() { return result_.bounds; }
  [[nodiscard]] double wanted_width(double cost) const {
    return std::max(options_.tolerance * std::abs(cost), absolute_tolerance_);
  }

  /// Counts a sweep. False if there must be no more.
  bool count_sweep() {
    ++bounds().sweeps;
    if (bounds().sweeps >= options_.max_sweeps) {
      bounds().stop_reason = StopReason::step_limit;
    } else if (!keep_going(options_.progress, "solving", share_done_)) {
      bounds().stop_reason = StopReason::interrupted;
    }
    return bounds().converged();
  }

  /// Returns the root mean square of its changes.
  double sweep(bool anticipate) {
    gain_ = std::clamp(gain_, least_gain_, most_gain_);
    sweeper_.improve(values(), changes_, gain_, anticipate);
    const double change = anderson_.observe(changes_, gain_).root_mean_square;
    const double width = width_per_change_ * change;
    first_width_ = std::max(first_width_, width);
    const double done =
        std::log(first_width_ / width) / std::log(first_width_ / wanted_width(gain_));
    share_done_ = done > 0 ? std::min(done, 1.0) : 0;
    if (bounds().converged()) count_sweep();
    return change;
  }

  void start_over() {
    std::ranges::fill(values(), 0.0);
    std::ranges::fill(changes_, 0.0F);
    gain_ = 0;
    anderson_.restart();
    anderson_.observe(changes_, gain_);
  }

  /// A certificate costs a sweep, so it is sought only when the changes promise a narrow one.
  bool done(double change, bool insist) {
    if (bounds().converged() && !insist && width_per_change_ * change > wanted_width(gain_))
      return false;
    const Sweeper::Certificate certificate = sweeper_.certify(values(), result_.actions);
    result_.least_rate = certificate.lower;
    bounds().lower = std::max(bounds().lower, certificate.lower);  // no cost is negative
    bounds().upper = std::max(bounds().lower, certificate.upper);
    const double width = bounds().upper - std::max(0.0, certificate.lower);
    const double wanted = wanted_width(bounds().lower);
    if (width <= std::clamp(8 * certificate.rounding, wanted, rounding_factor_ * wanted)) {
      bounds().stop_reason = StopReason::finished;
      return true;
    }
    if (std::isnormal(width / change)) width_per_change_ = width / change;
    return !bounds().converged();
  }

  /// Goes on while they help, and else leaves the best values seen. True if the iteration is over.
  bool newton_steps(double least_change) {
    constexpr int most_failures = 6;  // policy iteration does not shrink the changes at every step
    const auto visited = [&](std::size_t state) { return sweeper_.visits(state); };
    KrylovSolver krylov(states_, evaluating_ ? std::function(visited) : nullptr);
    const bool anticipate = newton_rounds_++ % 2 == 0;
    std::vector<double> best_values = values();
    double best_gain = gain_;
    for (int failures = 0; failures < most_failures && bounds().converged();) {
      const auto one_sweep = [&](std::span<double> swept, double gain) {
        sweeper_.improve(swept, changes_, gain, anticipate);
      };
      krylov.step(values(), gain_, one_sweep, sweeper_.time(), [&] { return count_sweep(); });
      const double change = sweep(false);
      if (!std::isfinite(change)) break;
      failures = change < 0.7 * least_change ? 0 : failures + 1;
      if (change < least_change) {
        least_change = change;
        best_values = values();
        best_gain = gain_;
      }
      if (bounds().converged() && done(change, true)) return true;
    }
    values() = std::move(best_values);
    gain_ = best_gain;
    anderson_.restart();
    return done(least_change, true);
  }

  const IterationOptions& options_;
  std::size_t states_;
  std::size_t anchor_ = 0;  ///< A state that is visited, whose value is kept near 0.
  bool evaluating_;
  double absolute_tolerance_;
  double rounding_factor_;
  IterationResult result_;
  double gain_;
  double least_gain_;
  double most_gain_;
  std::vector<float> changes_;
  Sweeper sweeper_;
  Anderson anderson_;
  Caution caution_;
  double width_per_change_;
  double visited_share_ = 1;
  double first_width_ = 0;
  double share_done_ = 0;
  int newton_rounds_ = 0;
};

}  // namespace

IterationResult iterate(const FactoredModel& model, IterationStart start,
                        const IterationOptions& options) {
  return Iteration(model, std::move(start), options).run();
}

double links_per_state(const Plant& plant, const StockLimits& limits) {
  constexpr double deviations = 18;
  constexpr double order_sizes = 45;
  double links = 0;
  for (int n = 0; n < plant.size(); ++n) {
    double longest = 0;
    for (const Product& any : plant.products())
      longest = std::max({longest, any.setup_time * (1 + 8 * any.setup_time_cv),
                          any.unit_time * (1 + 8 * any.unit_time_cv)});
    const double chance = CompoundPoisson(plant[n]).single_unit_chance;
    links += std::min<double>(
        limits.levels(n),
        deviations * std::sqrt(plant[n].demand_variance * longest) + order_sizes / chance);
  }
  return plant.size() > 1 ? links * most_parts(plant) : links;
}

double iteration_bytes(const Plant& plant, const StockLimits& limits) {
  const double states = limits.count_states();
  const double cells = states / (plant.size() + 1);
  std::set<std::pair<int, double>> setups;
  double matrix_entries = 0;
  double slabs = 0;
  double largest_slab = 0;
  for (int n = 0; n < plant.size(); ++n) {
    for (int setup = no_product; setup < plant.size(); ++setup) {
      if (setup != n) setups.emplace(n, plant.setup_time(setup, n));
    }
    const double levels = limits.levels(n);
    // With the tables of demand and costs that go with a matrix.
    matrix_entries += levels * (10 + (levels <= AxisMatrix::most_dense_levels ? levels : 0));
    const double slab = levels > 1 ? cells / levels : 0;
    slabs += slab;
    largest_slab = std::max(largest_slab, slab);
  }
  const auto setup_steps = static_cast<double>(setups.size());
  const double per_state = sizeof(double) + sizeof(float) + sizeof(Action) +
                           history_depth * Anderson::bytes_per_state_and_depth;
  const double doubles = cells * (setup_steps + (plant.has_random_times() ? 5 : 3)) + slabs +
                         5 * largest_slab +
                         matrix_entries * (setup_steps + plant.size() + 1) * most_parts(plant);
  return per_state * states + sizeof(double) * doubles;
}

void require_fitting(std::string_view task, const Plant& plant, const StockLimits& limits,
                     double max_states) {
  const double states = limits.count_states();
  const std::string subject = fmt::format("{}, with {} states,", task, describe_count(states));
  require_memory(iteration_bytes(plant, limits), subject);
  // Orders of thousands of units link each state to thousands of others.
  constexpr double usual_links = 500;
  constexpr double most_links = 2e11;
  const double links = links_per_state(plant, limits);
  if (links > usual_links && states * links > std::min(most_links, max_states * usual_links)) {
    throw TooLargeError(
        fmt::format("{} would take too long, as one step takes {} multiplications a state", subject,
                    describe_count(links)));
  }
  if (states > max_states)
    throw TooLargeError(
        fmt::format("{} is past the limit of {}", subject, describe_count(max_states)));
}

}  // namespace selsp
