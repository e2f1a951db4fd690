#include "selsp/bound/waits.hpp"

#include <cmath>
#include <numeric>

#include "selsp/bound/rounded_sum.hpp"

namespace selsp {
namespace {

/// The mean of max(0, level - demand) in steps, for the levels from 0 to `count` - 1.
std::vector<double> left_over(const RoundedSum& demand, int count) {
  std::vector<double> left(count);
  double chance = 0;
  for (int level = 1; level < count; ++level) {
    if (level > demand.first && level <= demand.end())
      chance += demand.chances[level - 1 - demand.first];
    left[level] = left[level - 1] + chance;
  }
  return left;
}

/// The demand of one wait, as its counts are gone through.
struct WaitDemand {
  RoundedSum at_end;     ///< If any order comes.
  RoundedSum meanwhile;  ///< Weighted by time.
  double beyond = 0;     ///< The chance to end beyond every stock.
  int most_orders = 0;
  double order_chance = 1;
};

Spread spread_of(const WaitDemand& demand, const StockLattice& lattice, int margin, int leeway,
                 int most_chances) {
  RoundedSum sum = demand.at_end;
  const int emptying = lattice.size + margin;
  double beyond = demand.beyond;
  for (auto cell = std::max<std::int64_t>(emptying, sum.first); cell < sum.end(); ++cell)
    beyond += sum.chances[cell - sum.first];
  sum.cut_at(emptying);
  if (beyond > stray_chance || sum.chances.empty())
    sum.mix_in({.step = sum.step, .first = emptying, .chances = {1}}, beyond);
  std::span<const double> chances = sum.chances;
  for (double dropped = 0; chances.size() > 1 && dropped + chances.back() < stray_chance;
       chances = chances.first(chances.size() - 1))
    dropped += chances.back();
  for (double dropped = 0; chances.size() > 1 && dropped + chances.front() < stray_chance;
       chances = chances.subspan(1))
    dropped += chances.front();

  const int stride = (static_cast<int>(chances.size()) - 1) / most_chances + 1;
  Spread spread{
      .first = static_cast<int>(sum.first + (chances.data() - sum.chances.data())) - margin,
      .stride = stride,
      .window = stride + 2 * margin + leeway,
      .chances = std::vector<double>((chances.size() - 1) / stride + 1)};
  for (std::size_t i = 0; i < chances.size(); ++i) spread.chances[i / stride] += chances[i];
  spread.missing = 1 - std::accumulate(chances.begin(), chances.end(), 0.0);
  return spread;
}

Wait wait_from(const OrderCounts& counts, const WaitDemand& demand, const Amount& size,
               const StockLattice& lattice, int most_chances) {
  const double step = lattice.step;
  const int margin = static_cast<int>(
      std::ceil(std::max(demand.at_end.margin(), demand.meanwhile.margin()) / step - 1e-9));
  const int leeway = static_cast<int>(
      std::min<double>(lattice.size, std::ceil(demand.most_orders * size.leeway / step)));
  Wait wait{.duration = counts.duration,
            .quiet_chances = counts.quiet_chances,
            .order_chance = demand.order_chance,
            .demand = spread_of(demand, lattice, margin, leeway, most_chances)};
  wait.demand.doubt =
      counts.doubt + demand.most_orders * size.doubt + (margin > 0 ? stray_chance : 0);

  double order_time = 0;  // the integral of the number of orders
  double time_left = counts.duration;
  for (int orders = 0; orders < std::ssize(counts.times); ++orders) {
    order_time += orders * counts.times[orders];
    time_left -= counts.times[orders];
  }
  order_time += std::max(0.0, time_left) * static_cast<double>(counts.times.size());

  // What is short is what is left less the net stock, whose mean is known whatever was left out.
  const int levels = lattice.size - lattice.zero + margin;
  const std::vector<double> left_meanwhile = left_over(demand.meanwhile, levels);
  const std::vector<double> left_at_end = left_over(demand.at_end, levels);
  const double mean = size.mean();
  for (int node = 0; node < lattice.size; ++node) {
    const int high = node - lattice.zero + margin;
    const int on_hand = std::max(high, margin);
    wait.stock_time.push_back(step * left_meanwhile[std::max(0, high - 2 * margin - leeway)]);
    wait.backlog_time.push_back(std::max(
        0.0,
        step * (left_meanwhile[std::max(0, high)] - high * counts.duration) + order_time * mean));
    wait.short_units.push_back(std::max(
        0.0, demand.order_chance * step * (left_at_end[on_hand] - on_hand) + counts.mean * mean));
  }
  if (lattice.open_top) wait.backlog_time.back() = wait.short_units.back() = 0;
  return wait;
}

}  // namespace

int most_counted(const Amount& size, const StockLattice& lattice) {
  return static_cast<int>(std::min(1e5, 60 + 3 * lattice.size * lattice.step / size.mean()));
}

std::vector<Wait> waits_for(const std::vector<OrderCounts>& counts, const Amount& size,
                            const StockLattice& lattice, int most_chances) {
  constexpr double negligible_share = 1e-11;
  const RoundedSum one = RoundedSum::of(size, lattice.step, 2 * std::int64_t{lattice.size});
  const RoundedSum nothing{.step = lattice.step};
  std::vector<WaitDemand> demands(counts.size(), {nothing, nothing});
  std::size_t longest = 0;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    const std::vector<double>& chances = counts[i].chances;
    longest = std::max({longest, chances.size(), counts[i].times.size()});
    // A small chance keeps its digits only as a sum.
    demands[i].order_chance = std::max(
        1e-300, chances[0] < 0.99 ? 1 - chances[0]
                                  : std::accumulate(chances.begin() + 1, chances.end(), 0.0));
  }

  RoundedSum sum{.step = lattice.step, .chances = {1}};
  for (std::size_t orders = 0; orders < longest; ++orders) {
    if (orders > 0) sum = sum.plus(one);
    sum.cut_at(lattice.size +
               static_cast<std::int64_t>(std::sqrt(10.0 * static_cast<double>(longest))) + 1);
    const double beyond = 1 - std::accumulate(sum.chances.begin(), sum.chances.end(), 0.0);
    for (std::size_t i = 0; i < counts.size(); ++i) {
      const double chance = orders > 0 && orders < counts[i].chances.size()
                                ? counts[i].chances[orders] / demands[i].order_chance
                                : 0;
      const double time = orders < counts[i].times.size() ? counts[i].times[orders] : 0;
      const bool ends = chance > negligible_share;
      const bool passes = time > negligible_share * counts[i].duration;
      if (ends) demands[i].beyond += chance * beyond;
      if (sum.chances.empty() || !(ends || passes)) continue;
      if (ends) demands[i].at_end.mix_in(sum, chance);
      if (passes) demands[i].meanwhile.mix_in(sum, time);
      demands[i].most_orders = static_cast<int>(orders);
    }
  }

  std::vector<Wait> waits;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    const std::vector<double>& chances = counts[i].chances;
    if (sum.chances.empty())
      demands[i].beyond +=
          1 - std::accumulate(chances.begin() + 1, chances.end(), 0.0) / demands[i].order_chance;
    waits.push_back(wait_from(counts[i], demands[i], size, lattice, most_chances));
  }
  return waits;
}

NodeValues excess_at_nodes(const Amount& size, const StockLattice& lattice, double floor) {
  NodeValues excesses;
  for (int node = 0; node < lattice.size; ++node) {
    const double stock = std::max(floor, lattice.stock(node));
    double excess = stock > 0 ? size.excess(stock) : size.mean() - stock;
    if (excess < 1e-14 * size.mean()) break;
    if (!lattice.exact && node >= lattice.zero) {
      // A convex function is below its chord by at most a quarter of the change in its slope.
      const auto above = [&](double level) {
        return size.chance_of_at_least(std::max(level, 1e-9 * lattice.step));
      };
      excess -= lattice.step / 4 *
                std::max(above(stock - lattice.step) - above(stock),
                         above(stock) - above(stock + lattice.step));
    }
    excesses.push_back(excess);
  }
  excesses.resize(lattice.size);
  return excesses;
}

}  // namespace selsp
