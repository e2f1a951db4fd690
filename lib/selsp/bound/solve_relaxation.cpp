#include "selsp/bound/solve_relaxation.hpp"

#include <numeric>

#include "selsp/bound/concave_search.hpp"
#include "selsp/exact/anderson.hpp"

namespace selsp {
namespace {

constexpr double relaxed_tolerance = 2e-4;
constexpr int most_relaxed_sweeps = 400;

double mean_of(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

/// The time that a sweep spans, by what a lower gain adds to the values.
double time_of_sweep(const Relaxation& model, std::vector<double> before,
                     const std::vector<double>& after, double gain, double scale) {
  const double cut = 1e-3 * scale;
  model.sweep(before, gain - cut);
  return (mean_of(before) - mean_of(after)) / cut;
}

/// At a gain a little too low every value rises, which covers what errors are left.
double certified(const Relaxation& model, std::vector<double> values, double gain) {
  for (int sweeps = 0; sweeps < 2; ++sweeps) model.sweep(values, gain);
  const double rate = model.least_rate(values, gain);
  return std::ranges::all_of(values, [](double value) { return std::isfinite(value); }) ? rate : 0;
}

}  // namespace

RelaxedBound solve_relaxation(const Relaxation& model, RelaxedValues& start, double most_gain,
                              double scale, const std::function<bool()>& go_on) {
  constexpr int history = 8;
  constexpr int plain_sweeps = 3;
  most_gain = std::min(most_gain, model.most_gain());
  if (!(most_gain > 0)) return {0, true};
  auto& [values, gain] = start;
  values.resize(model.states());
  Anderson anderson(values.size(), history);
  std::vector<float> changes(values.size());
  const double width = relaxed_tolerance * scale;
  double lower = 0;
  double time = 0;
  double least_change = unlimited;
  double step = 1;
  int since_best = 0;
  int next_trial = 0;

  for (int sweeps = 0; sweeps < most_relaxed_sweeps && go_on(); ++sweeps) {
    gain = std::clamp(gain, 0.0, most_gain);
    const std::vector<double> before = values;
    model.sweep(values, gain);
    if (!std::isfinite(mean_of(values))) break;
    if (sweeps < plain_sweeps || sweeps % 8 == 0)
      time = std::max(time / 4, time_of_sweep(model, before, values, gain, scale));
    if (!(time > 0)) break;
    const double drift = mean_of(values) - mean_of(before);
    // At the limit the values may rise for ever, evenly.
    const bool limited = gain == most_gain && drift > 0;
    for (std::size_t i = 0; i < values.size(); ++i)
      changes[i] = static_cast<float>(values[i] - before[i] - (limited ? drift : 0));
    const double change = anderson.observe(changes, gain).root_mean_square;

    const bool last = sweeps + 1 == most_relaxed_sweeps;
    if (((change < width * time || (limited && change < 0.3 * drift)) && sweeps >= next_trial) ||
        sweeps % 64 == 63 || last) {
      lower = std::max(lower, certified(model, values, gain - width));
      if (lower >= gain - 2 * width && (limited || std::abs(drift) < width * time)) break;
      next_trial = sweeps + 3 + sweeps / 8;
    }
    if (change < 0.9 * least_change) {
      least_change = change;
      since_best = 0;
    } else if (++since_best == 20) {
      step = 0.7;
      least_change = unlimited;
      anderson.restart();
    }
    if (sweeps < plain_sweeps) anderson.restart();
    const Anderson::Mix mix = anderson.mix(values, changes, step, 0);
    gain = limited ? most_gain : mix.gain + step * mix.mean_change / time;
    if (getenv("BD"))
      fmt::print(stderr, "  {} g {:.7g} change {:.3g} drift {:.3g} T {:.3g} lower {:.7g}\n", sweeps,
                 gain, change, drift, time, lower);
  }
  if (getenv("BV") && lower < gain - 0.01 * scale)
    fmt::print(stderr, "UNCONVERGED lower {:.5g} gain {:.5g} scale {:.5g}\n", lower, gain, scale);
  if (!std::isfinite(mean_of(values) + gain)) start = {};
  return {lower, lower >= most_gain - 3 * width};
}

double bound_over_horizon(Relaxation& model, double horizon, const HorizonStart& start,
                          double unit_price, double gain, const std::function<bool()>& go_on) {
  constexpr int most_sweeps_to_stop = 100;
  const StockLattice& lattice = model.lattice();
  NodeValues left(lattice.size);
  for (int node = 0; node < lattice.size; ++node) left[node] = unit_price * lattice.stock(node);
  model.allow_stopping(left);
  const double place =
      std::clamp<double>(start.stock / lattice.step + lattice.zero, 0, lattice.top());
  const int node = std::min(static_cast<int>(place), lattice.top() - 1);

  std::vector<double> values;
  while (values.size() < model.states()) values.insert(values.end(), left.begin(), left.end());
  double best = 0;
  const auto bound_at = [&](double share) {
    const double price = share * gain;
    double rate = -unlimited;
    std::vector<double> closed;
    for (int sweeps = 1; sweeps <= most_sweeps_to_stop && rate < price - relaxed_tolerance * gain;
         ++sweeps) {
      model.sweep(values, price);
      const bool stopped = !go_on();
      if (sweeps % 4 == 0 || stopped) rate = model.least_rate(closed = values, price);
      if (stopped) break;
    }
    const double bound =
        rate * horizon + std::lerp(model.start_value(closed, node, start.set_up),
                                   model.start_value(closed, node + 1, start.set_up), place - node);
    best = std::max(best, bound);
    return bound;
  };
  // Over many cycles the best price is just below the gain, at which nothing would ever stop.
  constexpr double highest_share = 0.998;
  if (bound_at(highest_share) < bound_at(0.97)) best_between(bound_at, 0, highest_share, 7);
  model.allow_stopping(NodeValues(lattice.size, unlimited));
  return best;
}

}  // namespace selsp
