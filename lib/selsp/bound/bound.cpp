#include "selsp/bound/bound.hpp"

#include <atomic>
#include <utility>

#include "selsp/bound/block.hpp"
#include "selsp/bound/concave_search.hpp"
#include "selsp/bound/entry_costs.hpp"
#include "selsp/bound/pairing.hpp"
#include "selsp/bound/product_bound.hpp"
#include "selsp/bound/shop_floor_bound.hpp"
#include "selsp/bound/stock_prices.hpp"
#include "selsp/core/keep_going.hpp"
#include "selsp/core/parallel.hpp"
#include "selsp/plant/switches.hpp"

namespace selsp {
namespace {

/// Pairs are tried among this many products, the dearest.
constexpr std::size_t most_paired = 10;
/// Multiplications per sweep, for all pairs together.
constexpr double pairs_work = 1.2e10;
/// Multiplications after which the chosen pairs try no more prices or shares. Their first solution
/// gains nearly all that they can, and under long cycles the rest would take hours.
constexpr double pairs_total_work = 1e12;
/// Of the bound: far more than all that rounding and stray events can have added.
constexpr double safety_share = 1e-6;

struct Pair {
  Block block;
  double weight = 1;
  std::vector<double> shares{1, 1};
  double lower = 0;
};

/// Every price gives a valid bound, so the best so far is kept.
class PriceSearch {
 public:
  PriceSearch(const Plant& plant, const BoundOptions& options)
      : plant_(plant), options_(options), single_bounds_(plant.size()) {
    for (int n = 0; n < plant.size(); ++n) singles_.emplace_back(plant, n, options.effort);
  }

  LowerBound run() && {
    price_shortages(Detail::rough);
    // A product that has the machine to itself needs no price where its relaxation keeps to the
    // capacity. Those of lots and of periods need not.
    const auto demanded = std::ranges::count_if(
        plant_.products(), [](const Product& product) { return product.demand_mean > 0; });
    if (demanded > 1 || plant_.load() >= 1 || plant_.lots() || plant_.periodic()) seek_prices();
    price_shortages(Detail::fine);
    if (plant_.spec().horizon) {
      bound_horizon();
    } else {
      try_prices(prices_, Detail::fine);
      if (markov_misfit(plant_).empty() && plant_.size() > 1 && !stopped_) try_pairs();
    }
    best_.lower = std::max(0.0, best_.lower * (1 - safety_share));
    if (stopped_) best_.stop_reason = StopReason::interrupted;
    return std::move(best_);
  }

 private:
  /// `last_search_done` is the share done of a search after which nothing follows.
  bool go_on(double last_search_done = 0) {
    constexpr double usual_rounds = 30;
    const double done = std::lerp(rounds_ / (rounds_ + usual_rounds / 3), 1.0, last_search_done);
    if (!stopped_ && !keep_going(options_.progress, "bounding", done)) stopped_ = true;
    return !stopped_;
  }

  void price_shortages(Detail detail) {
    if (!plant_.has_targets()) return;
    const std::vector<double> setups = entry_costs(plant_, plant_.by_name(), prices_.time);
    parallel_each(singles_.size(), [&](std::size_t n) {
      singles_[n].price_shortages({prices_, setups[n]}, detail, go_on_);
    });
  }

  void solve_pairs(std::vector<Pair>& pairs, double price) {
    parallel_each(pairs.size(), [&](std::size_t i) {
      pairs[i].lower = pairs[i].block.lower_bound(price, pairs[i].shares,
                                                  [&](const Progress&) { return go_on(); });
    });
  }

  void add_singles(std::vector<int> single, const MachinePrices& prices, Detail detail,
                   bool over_horizon, LowerBound& bound) {
    const std::vector<double> setups = entry_costs(plant_, single, prices.time);
    parallel_each(single.size(), [&](std::size_t i) {
      const ProductPrices charged{prices, setups[single[i]]};
      ProductBound& product = singles_[single[i]];
      single_bounds_[single[i]] = over_horizon ? product.over_horizon(charged, go_on_)
                                               : product.long_run(charged, detail, go_on_);
    });
    for (const int n : single) bound.lower += single_bounds_[n];
    std::ranges::sort(single);
    for (const int n : single) {
      bound.blocks.push_back({{n}});
      if (singles_[n].weak()) bound.unmodelled.push_back(n);
    }
  }

  double try_prices(const MachinePrices& prices, Detail detail, bool over_horizon = false) {
    std::vector<int> single = plant_.by_name();
    for (const Pair& pair : pairs_) {
      for (const int n : pair.block.products()) std::erase(single, n);
    }
    solve_pairs(pairs_, prices.time);
    LowerBound bound{.lower = -prices.time - prices.period_end,
                     .machine_price = prices.time,
                     .period_end_price = prices.period_end};
    for (const auto& [block, weight, shares, lower] : pairs_) {
      bound.lower += lower;
      bound.blocks.push_back({block.products(), weight, shares});
    }
    add_singles(std::move(single), prices, detail, over_horizon, bound);
    ++rounds_;

    const bool counts = over_horizon == plant_.spec().horizon.has_value();
    if (counts && (bound.lower > best_.lower || best_.blocks.empty())) best_ = bound;
    return bound.lower;
  }

  /// The bound is concave in the prices, which are sought one at a time.
  void seek_prices() {
    if (plant_.spec().horizon && plant_.has_random_times())
      return;  // the last times drawn may run over its end
    const double free = try_prices(prices_, Detail::rough);
    double scale = free;
    for (const Product& product : plant_.products())
      scale += product.holding_cost * product.demand_mean * product.setup_time;
    if (!(scale > 0)) return;
    const auto seek = [&](double MachinePrices::*member) {
      const double known = prices_.*member;
      const auto bound_at = [&](double price) {
        MachinePrices tried = prices_;
        tried.*member = price;
        return try_prices(tried, Detail::rough);
      };
      const double small = 0.02 * scale;
      if (known == 0 && bound_at(small) <= bound_at(0)) return;
      prices_.*member = best_price(bound_at, known > 0 ? known : 3 * small, known > 0 ? 1.4 : 3,
                                   small / 2, known > 0 ? 3 : 5);
    };
    for (int round = 0; round < (plant_.has_targets() || plant_.periodic() ? 2 : 1) && !stopped_;
         ++round) {
      seek(&MachinePrices::time);
      if (plant_.periodic()) seek_both_prices(seek);
      if (prices_.time + prices_.period_end == 0) break;
      price_shortages(Detail::rough);
    }
  }

  template <class Seek>
  void seek_both_prices(const Seek& seek) {
    seek(&MachinePrices::period_end);
    // A kept setup pays both for nearly the same thing, so that neither can move alone.
    const double total = prices_.time + prices_.period_end;
    if (!plant_.spec().idle_keeps_setup || total == 0) return;
    const auto bound_at = [&](double share) {
      return try_prices({(1 - share) * total, share * total}, Detail::rough);
    };
    const double share = best_between(bound_at, 0, 1, 6);
    if (bound_at(share) > try_prices(prices_, Detail::rough))
      prices_ = {(1 - share) * total, share * total};
  }

  void bound_horizon() {
    const double priced = try_prices(prices_, Detail::fine, true);
    if (prices_.time + prices_.period_end == 0) return;
    // A short horizon may never fill the machine.
    if (try_prices({prices_.time / 2, prices_.period_end / 2}, Detail::fine, true) > priced)
      try_prices({}, Detail::fine, true);
  }

  void try_pairs() {
    std::vector<int> members = plant_.by_name();
    std::erase_if(members, [&](int n) { return !Block::can_hold(plant_[n]); });
    std::ranges::stable_sort(members, std::greater(), [&](int n) { return single_bounds_[n]; });
    members.resize(std::min(members.size(), most_paired));
    if (members.size() < 2) return;
    const double work = options_.effort * pairs_work /
                        std::pow(std::max<std::size_t>(3, pair_index(members.size(), 0)), 1.3);
    // Two products share all of the machine between them, and need no price.
    const double price = plant_.size() > 2 ? prices_.time : 0;

    std::vector<Pair> all;
    for (std::size_t i = 0; i < members.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j)
        all.push_back({Block(plant_, {members[j], members[i]}, work)});
    }
    solve_pairs(all, price);
    const LowerBound singles = best_;
    std::vector<Block> blocks;
    std::vector<double> gains;
    for (const Pair& pair : all) {
      blocks.push_back(pair.block);
      const std::vector<int>& products = pair.block.products();
      gains.push_back(pair.lower + prices_.time - price - single_bounds_[products[0]] -
                      single_bounds_[products[1]]);
    }
    for (const auto& [index, weight] : best_pairing(members.size(), gains))
      pairs_.push_back({std::move(all[index].block), weight, {weight, weight}});
    if (!pairs_.empty() && !stopped_) try_prices({price}, Detail::fine);

    if (stock_prices_pay(plant_, blocks, singles, options_.effort)) {
      try_stock_prices(members, std::move(blocks), singles);
    } else if (!pairs_.empty()) {
      refine_pairs(members, price, singles.lower);
    }
  }

  void try_stock_prices(const std::vector<int>& members, std::vector<Block> blocks,
                        const LowerBound& singles) {
    LowerBound bound = bound_by_stock_prices(plant_, std::move(blocks), singles, options_.effort,
                                             [&](double done) { return go_on(done); });
    // The other products' work is in none of the pairs, so they have the machine for nothing.
    std::vector<int> others = plant_.by_name();
    for (const int n : members) std::erase(others, n);
    add_singles(others, {}, Detail::fine, false, bound);
    if (bound.lower > best_.lower) best_ = std::move(bound);
  }

  /// `before` is the bound without pairs.
  void refine_pairs(const std::vector<int>& members, double price, double before) {
    // A pair already shares its machine, so it leaves less for the price to do.
    const auto bound_at = [&](double tried) { return try_pairs_again(tried); };
    double best = price;
    if (price > 0)
      best = bound_at(0) < bound_at(0.15 * price)
                 ? best_between(bound_at, 0.1 * price, 1.1 * price, 5)
                 : 0;
    // A round takes as long as all before it, and gains a small part of what the last one did.
    for (const double least_gain : {0.02, 0.003}) {
      if (best_.lower < (1 + least_gain) * std::exchange(before, best_.lower)) break;
      for (const int n : members) share_out(n, best);
      if (best > 0) best = best_between(bound_at, 0.7 * best, 1.3 * best, 4);
    }
  }

  /// 0 once the pairs have had their work.
  double try_pairs_again(double price) {
    double work_done = 0;
    for (const Pair& pair : pairs_) work_done += pair.block.work_done();
    if (stopped_ || work_done > options_.effort * pairs_total_work) return 0;
    return try_prices({price}, Detail::fine);
  }

  /// A product in two pairs costs more in the one that crowds it more, which should count for more.
  void share_out(int product, double price) {
    std::vector<double*> shares;
    for (Pair& pair : pairs_) {
      for (const int place : {0, 1}) {
        if (pair.block.products()[place] == product) shares.push_back(&pair.shares[place]);
      }
    }
    if (shares.size() < 2) return;
    const auto bound_at = [&](double share) {
      *shares[0] = share;
      *shares[1] = 1 - share;
      return try_pairs_again(price);
    };
    bound_at(best_between(bound_at, 0.02, 0.98, 6));
  }

  const Plant& plant_;
  const BoundOptions& options_;
  std::deque<ProductBound> singles_;
  std::vector<double> single_bounds_;  ///< At the last prices tried.
  std::vector<Pair> pairs_;
  MachinePrices prices_;
  LowerBound best_;
  std::atomic<bool> stopped_ = false;
  int rounds_ = 0;
  std::function<bool()> go_on_ = [this] { return go_on(); };
};

}  // namespace

std::string bound_misfit(const Plant& plant) {
  if (plant.rests() && plant.has_random_times())
    return "it needs fixed times where the machine rests, and the plant has days_per_week and "
           "random times";
  if (!plant.spec().joint_runs.empty())
    return "it needs each product made alone, and the plant has joint runs";
  const bool counts_lots = std::ranges::any_of(plant.products(), [](const Product& product) {
    return product.cycle_service && product.demand_mean > 0;
  });
  return counts_lots ? "it cannot price a cycle_service target, which many tiny lots would meet"
                     : "";
}

LowerBound lower_bound(const Plant& plant, const BoundOptions& options) {
  require_fit("the lower bound", bound_misfit(plant));
  if (shop_floor_misfit(plant).empty()) return PriceSearch(plant, options).run();
  return shop_floor_bound(plant, options);
}

}  // namespace selsp
