#include "selsp/bound/solve_relaxation.hpp"

#include <numeric>
#include <utility>

#include "selsp/bound/concave_search.hpp"
#include "selsp/exact/anderson.hpp"
#include "selsp/exact/krylov.hpp"

namespace selsp {
namespace {

constexpr double relaxed_tolerance = 2e-4;
// Whatever the work allowed.
constexpr double least_sweep_limit = 60;
constexpr double most_sweep_limit = 20'000;

double mean_of(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

/// Accelerated sweeps and, where those stall, Newton steps, until the values certify the gain.
class RelaxationSolver {
 public:
  RelaxationSolver(const Relaxation& model, RelaxedValues& start, const RelaxationLimits& limits,
                   const std::function<bool()>& go_on)
      : model_(model),
        values_(start.values),
        gain_(start.gain),
        most_gain_(limits.most_gain),
        width_(relaxed_tolerance * limits.scale),
        go_on_(go_on),
        sweeps_left_(static_cast<int>(
            std::clamp(limits.work / model.sweep_work(), least_sweep_limit, most_sweep_limit))),
        changes_(model.states()) {
    values_.resize(model.states());
    gain_ = std::min(gain_, most_gain_);
  }

  double run() {
    for (int round = 0; !finished_; ++round) {
      anticipate_ = round % 2 == 0;
      accelerated_sweeps(round == 0 ? 1 : 0.7, 12 << std::min(round, 5));
      if (!finished_) newton_steps();
    }
    return lower_;
  }

 private:
  // Beyond the highest gain there would be no solution, so the excess lowers all values alike.
  void sweep(std::span<double> values, double gain) const {
    model_.sweep(values, std::min(gain, most_gain_), anticipate_);
    if (gain <= most_gain_) return;
    for (double& value : values) value -= (gain - most_gain_) * time_;
  }

  bool count_sweep() {
    finished_ |= --sweeps_left_ <= 0 || !go_on_();
    return !finished_;
  }

  /// The time that a sweep spans, by what a lower gain adds to the values.
  void measure_time() {
    const double gain = std::min(gain_, most_gain_);
    std::vector<double> at_gain = values_;
    std::vector<double> below = values_;
    sweep(at_gain, gain);
    sweep(below, gain - 5 * width_);
    const double time = std::max((mean_of(below) - mean_of(at_gain)) / (5 * width_), time_ / 4);
    finished_ |= !(time > 0);
    if (gain_ > most_gain_ && time_ > 0) gain_ = most_gain_ + (gain_ - most_gain_) * time_ / time;
    time_ = time;
  }

  /// Returns the root mean square of the changes.
  double recorded_sweep() {
    const std::vector<double> before = values_;
    sweep(values_, gain_);
    double squares = 0;
    for (std::size_t i = 0; i < values_.size(); ++i) {
      changes_[i] = static_cast<float>(values_[i] - before[i]);
      squares += (values_[i] - before[i]) * (values_[i] - before[i]);
    }
    count_sweep();
    const double change = std::sqrt(squares / static_cast<double>(values_.size()));
    if (change < least_change_) {
      least_change_ = change;
      best_ = {values_, gain_};
    }
    const double slack = std::max(width_, 0.1 * (gain_ - most_gain_)) * time_;
    if (change < slack * trial_share_) {
      trial_share_ = change / slack / 4;
      certify(std::clamp(20 * change / time_, 1e-3 * width_, width_));
      finished_ |= (lower_ >= std::min(gain_, most_gain_) - 2 * width_ && !could_be_higher()) ||
                   trial_share_ < 1e-9;
    }
    return change;
  }

  /// At a gain a little too low every value rises, which covers what errors are left.
  void certify(double cut) {
    const double gain = std::min(gain_, most_gain_) - cut;
    std::vector<double> values = values_;
    for (int sweeps = 0; sweeps < 2; ++sweeps) model_.sweep(values, gain, anticipate_);
    const double rate = model_.least_rate(values, gain);
    if (std::isfinite(mean_of(values))) lower_ = std::max(lower_, rate);
  }

  /// At a gain that is too high every value falls.
  [[nodiscard]] bool could_be_higher() const {
    const double gain = gain_ + 10 * width_;
    if (gain >= most_gain_) return false;
    std::vector<double> before = values_;
    sweep(before, gain);
    std::vector<double> after = before;
    sweep(after, gain);
    return !std::ranges::equal(after, before, std::less_equal());
  }

  void back_to_best() {
    if (finished_ && lower_ >= std::min(gain_, most_gain_) - 2 * width_) return;
    if (!best_.values.empty()) std::tie(values_, gain_) = std::tie(best_.values, best_.gain);
    certify(width_);
  }

  void accelerated_sweeps(double step, int patience) {
    constexpr int history = 8;
    constexpr int plain_sweeps = 3;
    Anderson anderson(values_.size(), history);
    least_change_ = unlimited;
    double to_beat = unlimited;
    double last_change = unlimited;
    for (int sweeps = 0, since_best = 0; since_best < patience && !finished_;
         ++sweeps, ++since_best) {
      if (sweeps < plain_sweeps ? sweeps != 1 : sweeps % 12 == 0) measure_time();
      const double change = recorded_sweep();
      if (!std::isfinite(change) || finished_) break;
      if (change < 0.8 * to_beat) {
        to_beat = change;
        since_best = 0;
      }
      anderson.observe(changes_, gain_);
      // Past sweeps mislead while the policy changes, which shows as changes that jump.
      const double ratio = change / std::exchange(last_change, change);
      if (sweeps < plain_sweeps || (step == 1 && (ratio < 0.3 || ratio > 0.9))) anderson.restart();
      const Anderson::Mix mix = anderson.mix(values_, changes_, step, 0);
      gain_ = mix.gain + step * mix.mean_change / time_;
    }
    back_to_best();
  }

  void newton_steps() {
    constexpr int most_failures = 6;  // policy iteration does not shrink the changes at every step
    KrylovSolver krylov(values_.size(), nullptr);
    for (int failures = 0; failures < most_failures && !finished_;) {
      const double to_beat = 0.7 * least_change_;
      krylov.step(
          values_, gain_, [&](std::span<double> values, double gain) { sweep(values, gain); },
          time_, [&] { return count_sweep(); });
      const double change = recorded_sweep();
      if (!std::isfinite(change)) break;
      failures = change < to_beat ? 0 : failures + 1;
    }
    back_to_best();
  }

  const Relaxation& model_;
  std::vector<double>& values_;
  double& gain_;
  double most_gain_;
  double width_;
  const std::function<bool()>& go_on_;
  int sweeps_left_;
  std::vector<float> changes_;
  bool anticipate_ = true;
  bool finished_ = false;
  double time_ = 0;
  double lower_ = 0;
  /// A certificate is tried when the changes are this share of those that the tolerance amounts to.
  double trial_share_ = 1;
  double least_change_ = unlimited;
  RelaxedValues best_;
};

}  // namespace

RelaxedBound solve_relaxation(const Relaxation& model, RelaxedValues& start,
                              const RelaxationLimits& limits, const std::function<bool()>& go_on) {
  const double scale = limits.scale;
  const double most_gain = std::min(limits.most_gain, model.most_gain());
  if (!(most_gain > 0)) return {0, true};
  const double lower = RelaxationSolver(model, start, {scale, most_gain, limits.work}, go_on).run();
  start.gain = std::min(start.gain, most_gain);
  if (!std::isfinite(mean_of(start.values) + start.gain)) start = {};
  constexpr double rounding = 1e-7;
  return {std::max(0.0, lower - rounding * scale),
          start.gain >= most_gain - 3 * relaxed_tolerance * scale};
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
      model.sweep(values, price, sweeps < most_sweeps_to_stop / 3);
      const bool stopped = !go_on();
      if (sweeps % 4 == 0 || stopped) {
        closed = values;
        rate = model.least_rate(closed, price);
      }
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
