#include "selsp/bound/stock_prices.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "selsp/bound/pairing.hpp"
#include "selsp/core/parallel.hpp"
#include "selsp/exact/solve.hpp"

namespace selsp {
namespace {

constexpr int most_rounds = 24;
/// Multiplications, for all rounds together.
constexpr double most_work = 2e12;
constexpr int price_knots = 10;
/// Of an ample cap. Higher stocks are rare, and share one price.
constexpr double highest_knot_share = 0.7;
/// Of the least backlog limit, for the same reason.
constexpr double lowest_knot_share = 0.5;
/// A price's first step, as a share of a product's usual cost. A high price has far to go, so a
/// part of the price itself is added to that cost.
constexpr double price_step = 0.5;
constexpr double own_price_part = 0.5;
/// A cost share's first step, as a part of an even share.
constexpr double share_step = 0.15;
/// Of an even share. A product that costs a pair nothing would have no stock limit there.
constexpr double least_share = 0.1;

/// One number that climbs a noisy slope, by the method of Kingma and Ba (2015).
class Climber {
 public:
  /// The next move, of about 1 under a steady slope and less under one below `slight_slope`.
  double move(double slope, double slight_slope) {
    constexpr double slope_memory = 0.7;
    constexpr double size_memory = 0.95;
    ++moves_;
    slope_ = std::lerp(slope, slope_, slope_memory);
    square_ = std::lerp(slope * slope, square_, size_memory);
    return slope_ / (1 - std::pow(slope_memory, moves_)) /
           (std::sqrt(square_ / (1 - std::pow(size_memory, moves_))) + slight_slope);
  }

 private:
  int moves_ = 0;
  double slope_ = 0;
  double square_ = 0;
};

std::vector<int> knots_of(const Plant& plant, int product) {
  const double lowest =
      plant.backorders() ? -lowest_knot_share * backlog_limits(plant, 0)[product] : 0;
  const double highest = highest_knot_share * ample_cap(plant, product);
  std::vector<int> knots;
  for (int knot = 0; knot < price_knots; ++knot) {
    const auto stock =
        static_cast<int>(std::lround(std::lerp(lowest, highest, knot / (price_knots - 1.0))));
    if (knots.empty() || stock > knots.back()) knots.push_back(stock);
  }
  return knots;
}

class StockPriceSearch {
 public:
  StockPriceSearch(const Plant& plant, std::vector<Block> pairs, double machine_price, double cost)
      : pairs_(std::move(pairs)), shares_(pairs_.size()), cost_(cost) {
    for (std::size_t pair = 0; pair < pairs_.size(); ++pair) {
      for (const int place : {0, 1})
        members_[pairs_[pair].products()[place]].seats.push_back({.pair = pair, .place = place});
    }
    const auto count = static_cast<double>(members_.size());
    even_share_ = 1 / (count - 1);
    usual_cost_ = cost / count;
    for (std::vector<double>& shares : shares_) shares.assign(2, even_share_);
    for (auto& [product, member] : members_) {
      member.price.knots = knots_of(plant, product);
      member.price.rates.assign(member.price.knots.size(), machine_price / count);
      member.climbers.resize(member.price.knots.size());
    }
  }

  /// Its lower end is -infinity if a pair could not be solved.
  LowerBound solve(const ProgressCallback& progress) {
    std::vector<double> lowers(pairs_.size());
    parallel_each(pairs_.size(), [&](std::size_t pair) {
      std::vector<Surcharge> surcharges;
      for (const int product : pairs_[pair].products()) {
        const StockCurve& price = members_.at(product).price;
        surcharges.push_back({.idle = price.scaled(-even_share_, 0),
                              .waiting = price.scaled(1 - even_share_, 0),
                              .served = price.scaled(0, 0)});
      }
      lowers[pair] = pairs_[pair].lower_bound(std::move(surcharges), shares_[pair], progress);
    });
    LowerBound bound;
    for (std::size_t pair = 0; pair < pairs_.size(); ++pair) {
      bound.lower += lowers[pair];
      bound.blocks.push_back({pairs_[pair].products(), even_share_, shares_[pair]});
    }
    return bound;
  }

  [[nodiscard]] double work_done() const {
    double work = 0;
    for (const Block& pair : pairs_) work += pair.work_done();
    return work;
  }

  /// Moves the prices and shares uphill from the last solution. `pace` falls from 1 to 0.
  void climb(double pace) {
    for (auto& [product, member] : members_) {
      climb_prices(member, pace);
      climb_shares(member, pace);
    }
  }

 private:
  /// A product's place in one of its pairs.
  struct Seat {
    std::size_t pair = 0;
    int place = 0;
    Climber climber;
  };
  struct Member {
    std::vector<Seat> seats;
    StockCurve price;
    std::vector<Climber> climbers;
  };

  [[nodiscard]] const ProductUse& use_at(const Seat& seat) const {
    return pairs_[seat.pair].use()[seat.place];
  }

  /// A price rises at the stocks where the pairs together use the machine more than all the time.
  void climb_prices(Member& member, double pace) const {
    constexpr double slight_excess = 5e-4;
    for (std::size_t knot = 0; knot < member.climbers.size(); ++knot) {
      double excess = 0;
      for (const Seat& seat : member.seats) {
        const ProductUse& use = use_at(seat);
        excess += (1 - even_share_) * use.waiting_time[knot] - even_share_ * use.idle_time[knot];
      }
      const double move = member.climbers[knot].move(excess, slight_excess);
      double& rate = member.price.rates[knot];
      rate = std::max(0.0, rate + pace * price_step * (usual_cost_ + own_price_part * rate) * move);
    }
  }

  /// A share rises in the pair where the product costs most.
  void climb_shares(Member& member, double pace) {
    constexpr double slight_difference = 2e-3;
    const auto share_at = [&](const Seat& seat) -> double& {
      return shares_[seat.pair][seat.place];
    };
    double mean_cost = 0;
    for (const Seat& seat : member.seats)
      mean_cost += even_share_ * use_at(seat).cost / share_at(seat);
    double sum = 0;
    for (Seat& seat : member.seats) {
      double& share = share_at(seat);
      const double difference = (use_at(seat).cost / share - mean_cost) / cost_;
      const double move = seat.climber.move(difference, slight_difference);
      share = std::max(least_share * even_share_, share + pace * share_step * even_share_ * move);
      sum += share;
    }
    for (const Seat& seat : member.seats) share_at(seat) /= sum;
  }

  std::vector<Block> pairs_;
  std::vector<std::vector<double>> shares_;  ///< By pair and place.
  std::map<int, Member> members_;
  double cost_;
  double even_share_ = 0;
  double usual_cost_ = 0;  ///< Of one product.
};

}  // namespace

bool stock_prices_pay(const Plant& plant, const std::vector<Block>& pairs,
                      const LowerBound& singles, double effort) {
  // Beyond eight products the pairs take ten times as long as the rest, to gain about 3 %.
  constexpr std::size_t most_pairs = pair_index(8, 0);
  constexpr std::size_t pairs_of_three = 3;
  if (pairs.size() < pairs_of_three || pairs.size() > most_pairs || !(singles.lower > 0))
    return false;
  // Under lost sales a high price means that sheer capacity decides. Four products or more then
  // gain about 1 %.
  constexpr double highest_price_per_cost = 1.5;
  if (pairs.size() > pairs_of_three && !plant.backorders() &&
      singles.machine_price > highest_price_per_cost * singles.lower)
    return false;
  // The first rounds overshoot, so a search that is cut short gains little.
  constexpr double sweeps_per_round = 20;
  double round_work = 0;
  for (const Block& pair : pairs) {
    if (pair.sweep_work() == 0) return false;
    round_work += sweeps_per_round * pair.sweep_work();
  }
  return most_rounds * round_work <= effort * most_work;
}

LowerBound bound_by_stock_prices(const Plant& plant, std::vector<Block> pairs,
                                 const LowerBound& singles, double effort,
                                 const std::function<bool(double)>& go_on) {
  StockPriceSearch search(plant, std::move(pairs), singles.machine_price, singles.lower);
  LowerBound best;
  // The steps shrink to nothing by the last round, or by the end of the work if that comes first.
  double done = 0;
  for (int round = 1; done < 1 && go_on(done); ++round) {
    const LowerBound bound = search.solve([&](const Progress&) { return go_on(done); });
    if (!std::isfinite(bound.lower)) break;
    if (bound.lower > best.lower) best = bound;
    search.climb(1 - done);
    done = std::max(static_cast<double>(round) / most_rounds,
                    search.work_done() / (effort * most_work));
  }
  best.machine_price = singles.machine_price;
  return best;
}

}  // namespace selsp
