#include "selsp/bound/order_phases.hpp"

#include <numeric>

#include <boost/math/special_functions/gamma.hpp>

namespace selsp {
namespace {

constexpr double negligible_tail = 1e-14;

/// The chances of so many ticks of a Poisson process in a time, below `most`.
RoundedSum ticks_in(const Moments& time, double rate, std::size_t most) {
  const double mean = rate * time.mean;
  const double odds = mean > 0 ? rate * time.variance / time.mean : 0;
  double log_chance = odds > 0 ? -mean * std::log1p(odds) / odds : -mean;
  RoundedSum ticks;
  for (std::size_t count = 0; count < most; ++count) {
    const auto reached = static_cast<double>(count);
    const double chance = std::exp(log_chance);
    if (chance * (1 + odds) <= negligible_tail * std::min(1.0, mean) && reached > mean) break;
    if (chance < negligible_tail * 1e-3 && ticks.chances.empty()) {
      ++ticks.first;
    } else {
      ticks.chances.push_back(chance);
    }
    log_chance += std::log((mean + odds * reached) / ((1 + odds) * (reached + 1)));
  }
  return ticks;
}

/// A time as seen from the ticks: by their number, the chance that it holds so many, and the mean
/// of the time until then or until its end.
struct TickClock {
  TickClock(const MachineTime& time, double rate, std::size_t most) {
    RoundedSum ticks = ticks_in(time.parts[0], rate, most);
    if (time.parts[1].mean > 0) ticks = ticks.plus(ticks_in(time.parts[1], rate, most));
    ticks.cut_at(static_cast<std::int64_t>(most));
    const bool cut = ticks.chances.empty() || ticks.end() == static_cast<std::int64_t>(most);

    // From the top, which keeps the digits of a small chance.
    reached.resize(cut ? most + 1 : ticks.end() + 1);
    if (cut)
      reached.back() =
          std::max(0.0, 1 - std::accumulate(ticks.chances.begin(), ticks.chances.end(), 0.0));
    for (auto count = std::ssize(reached) - 2; count >= 0; --count)
      reached[count] =
          reached[count + 1] +
          (count >= ticks.first && count < ticks.end() ? ticks.chances[count - ticks.first] : 0);
    for (std::size_t count = 1; count < reached.size(); ++count)
      elapsed.push_back(elapsed.back() + reached[count] / rate);
  }

  std::vector<double> reached;
  std::vector<double> elapsed{0};
};

}  // namespace

double MachineTime::sure_minimum() const {
  double least = 0;
  for (const auto& [mean, variance] : parts) {
    const double shape = mean * mean / variance;
    if (variance == 0)
      least += mean;
    else if (shape > 1e6)
      least += mean - 5 * std::sqrt(variance);
    else if (shape > 1)
      least += boost::math::gamma_p_inv(shape, short_time_chance / 2) * variance / mean;
  }
  return least;
}

OrderPhases::OrderPhases(double order_rate, double cv) : order_rate_(order_rate) {
  const auto [shorter, longer] =
      TwoMomentFit({1 / order_rate, std::pow(cv / order_rate, 2)}).parts();
  if (cv == 1) {
    phases_ = {{order_rate, 1}};
  } else if (longer.phases == 1) {
    phases_ = {{shorter.rate, shorter.weight}, {longer.rate, longer.weight}};
  } else {
    phases_.assign(static_cast<std::size_t>(longer.phases), {.rate = longer.rate, .last = false});
    phases_.front().last = true;
    phases_[size() - 2].start_chance = shorter.weight;
    phases_[size() - 1].start_chance = longer.weight;
  }
}

RoundedSum OrderPhases::until_order(const RoundedSum& before, int phase) const {
  RoundedSum after = before;
  after.first += 1 + (phases_[phase].last ? 0 : phase);
  const double ends = phases_[phase].rate / highest_rate();
  if (ends == 1) return after;
  double waiting = 0;
  for (std::size_t i = 0; i < before.chances.size() || waiting > negligible_tail; ++i) {
    if (i == after.chances.size()) after.chances.push_back(0);
    waiting += after.chances[i];
    after.chances[i] = ends * waiting;
    waiting *= 1 - ends;
  }
  return after;
}

RoundedSum OrderPhases::after_gap(const RoundedSum& before, std::size_t most_ticks) const {
  RoundedSum mixed;
  for (int phase = 0; phase < size(); ++phase) {
    if (phases_[phase].start_chance > 0)
      mixed.mix_in(until_order(before, phase), phases_[phase].start_chance);
  }
  mixed.cut_at(static_cast<std::int64_t>(most_ticks));
  mixed.trim();
  return mixed;
}

std::vector<OrderCounts> OrderPhases::counts(const std::vector<MachineTime>& times,
                                             int most_orders) const {
  const double slowest = phases_.back().rate / highest_rate();
  const auto most_ticks = static_cast<std::size_t>(
      3 * (most_orders + 10) * highest_rate() / order_rate_ + 40 / slowest);
  std::vector<TickClock> clocks;
  std::size_t last_tick = 0;
  for (const MachineTime& time : times)
    last_tick =
        std::max(last_tick, clocks.emplace_back(time, highest_rate(), most_ticks).reached.size());

  std::vector<OrderCounts> all(times.size() * size());
  for (int phase = 0; phase < size(); ++phase) {
    // Per time: the chance that the last order came within it, and the time that had passed by
    // then.
    std::vector<std::pair<double, double>> last(times.size(), {1, 0});
    RoundedSum order = until_order({.chances = {1}}, phase);
    for (int orders = 0; orders < most_orders; ++orders, order = after_gap(order, last_tick)) {
      for (std::size_t i = 0; i < times.size(); ++i) {
        if (last[i].first == 0) continue;
        const TickClock& clock = clocks[i];
        double reached = 0;
        double elapsed = clock.elapsed.back();
        for (auto tick = order.first;
             tick < std::min<std::int64_t>(order.end(), std::ssize(clock.reached)); ++tick) {
          const double chance = order.chances[tick - order.first];
          reached += chance * clock.reached[tick];
          elapsed -= chance * (clock.elapsed.back() - clock.elapsed[tick]);
        }
        OrderCounts& counts = all[i * size() + phase];
        counts.chances.push_back(std::max(0.0, last[i].first - reached));
        counts.times.push_back(std::max(0.0, elapsed - last[i].second));
        counts.mean += reached;
        last[i] = {reached, elapsed};
      }
    }
    for (std::size_t i = 0; i < times.size(); ++i) {
      // After the last order counted, Wald's identity leaves at most one short of the mean rate.
      OrderCounts& counts = all[i * size() + phase];
      counts.duration = times[i].mean();
      counts.quiet_chances.resize(size());
      if (phases_[phase].last) counts.quiet_chances[phase] = counts.chances[0];
      std::vector<double> reached = clocks[i].reached;
      reached.resize(phase + 2);
      for (int ticks = 0; ticks <= phase && !phases_[phase].last; ++ticks)
        counts.quiet_chances[phase - ticks] = reached[ticks] - reached[ticks + 1];
      counts.mean += std::max(
          0.0, order_rate_ * (counts.duration - last[i].second) - (size() > 1 ? last[i].first : 0));
    }
  }
  return all;
}

}  // namespace selsp
