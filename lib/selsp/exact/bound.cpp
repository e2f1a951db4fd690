#include "selsp/exact/bound.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <boost/math/tools/minima.hpp>
#include <utility>

#include "selsp/core/keep_going.hpp"
#include "selsp/core/parallel.hpp"
#include "selsp/exact/block.hpp"
#include "selsp/plant/switches.hpp"

namespace selsp {
namespace {

/// Pairs are tried among this many products, those that keep the machine busiest.
constexpr std::size_t most_paired = 10;

struct Part {
  Block block;
  double weight = 1;
  double lower = 0;
};

class PriceSearch {
 public:
  PriceSearch(const Plant& plant, const BoundOptions& options) : plant_(plant), options_(options) {}

  void solve(std::vector<Part>& parts, double price) {
    const ProgressCallback progress = [&](const Progress&) {
      if (!keep_going(options_.progress, "bounding", std::min(1.0, rounds_ / 35.0)))
        stopped_ = true;
      return !stopped_;
    };
    parallel_each(parts.size(), [&](std::size_t i) {
      parts[i].lower = parts[i].block.lower_bound(price, progress);
    });
    ++rounds_;
  }

  /// The bound of a cover at a price. Every one is valid, so the best so far is kept.
  double try_price(std::vector<Part>& cover, double price) {
    if (stopped_) return 0;
    solve(cover, price);
    LowerBound bound{.lower = -price, .machine_price = price};
    for (const auto& [block, weight, lower] : cover) {
      bound.lower += weight * lower;
      bound.blocks.push_back({block.products(), weight});
      for (const int n : block.products()) {
        if (!block.modelled() && plant_[n].demand_mean > 0) bound.unmodelled.push_back(n);
      }
    }
    if (bound.lower > best_.lower || best_.blocks.empty()) best_ = bound;
    return bound.lower;
  }

  /// The bound is concave in the price.
  void maximise(std::vector<Part>& cover, double low, double high, std::uintmax_t rounds) {
    constexpr int bits = 10;
    boost::math::tools::brent_find_minima(
        [&](double share) { return -try_price(cover, share * high); }, low / high, 1.0, bits,
        rounds);
  }

  [[nodiscard]] bool stopped() const { return stopped_; }
  [[nodiscard]] const LowerBound& best() const { return best_; }

 private:
  const Plant& plant_;
  const BoundOptions& options_;
  std::atomic<bool> stopped_ = false;
  int rounds_ = 0;
  LowerBound best_;
};

void find_price(PriceSearch& search, std::vector<Part>& singles, const Plant& plant) {
  double highest = 0;  // beyond it nothing is worth making
  for (const Product& product : plant.products())
    highest = std::max(highest, product.lost_sale_cost / product.unit_time);
  double previous = search.try_price(singles, 0);
  double price = previous > 0 ? 0.1 * previous : 1e-3 * highest;
  double low = 0;
  for (double tried = 0; price < highest; price *= 3) {
    const double bound = search.try_price(singles, price);
    if (bound <= previous) break;
    previous = bound;
    low = std::exchange(tried, price);
  }
  if (price > 1e-9) search.maximise(singles, low, price, 14);
}

/// What pairing gains over two singles, for the pairs tried.
class Pairings {
 public:
  Pairings(PriceSearch& search, const Plant& plant, const std::vector<Part>& singles,
           double price) {
    for (int n = 0; n < plant.size(); ++n) {
      if (singles[n].block.modelled()) members_.push_back(n);
    }
    std::ranges::stable_sort(members_, std::greater(), [&](int n) { return singles[n].lower; });
    members_.resize(std::min(members_.size(), most_paired));
    for (std::size_t i = 0; i < members_.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j)
        pairs_.push_back({Block(plant, {members_[j], members_[i]})});
    }
    search.solve(pairs_, price);
    for (const Part& pair : pairs_) {
      gains_.push_back(pair.lower - singles[pair.block.products()[0]].lower -
                       singles[pair.block.products()[1]].lower);
    }
  }

  /// The best split of the members into singles, pairs, and triples of three half-weighted pairs.
  [[nodiscard]] std::vector<Part> best_cover(const std::vector<Part>& singles) const {
    struct Split {
      double gain = 0;
      std::vector<std::pair<std::size_t, double>> pairs;
    };
    std::vector<Split> best(std::size_t{1} << members_.size());  // by the set of members split
    for (unsigned set = 1; set < best.size(); ++set) {
      const unsigned top = std::bit_width(set) - 1;
      const unsigned rest = set ^ (1U << top);
      best[set] = best[rest];
      const auto offer = [&](unsigned others, std::initializer_list<std::size_t> pairs,
                             double weight) {
        if ((others & rest) != others) return;
        Split split = best[rest ^ others];
        for (const std::size_t pair : pairs) {
          split.gain += weight * gains_[pair];
          split.pairs.emplace_back(pair, weight);
        }
        if (split.gain > best[set].gain) best[set] = std::move(split);
      };
      for (unsigned i = 0; i < top; ++i) {
        offer(1U << i, {index(top, i)}, 1);
        for (unsigned j = 0; j < i; ++j)
          offer(1U << i | 1U << j, {index(top, i), index(top, j), index(i, j)}, 0.5);
      }
    }
    std::vector<Part> cover;
    std::vector<bool> paired(singles.size());
    for (const auto& [pair, weight] : best.back().pairs) {
      cover.push_back({pairs_[pair].block, weight});
      for (const int n : pairs_[pair].block.products()) paired[n] = true;
    }
    for (std::size_t n = 0; n < singles.size(); ++n) {
      if (!paired[n]) cover.push_back(singles[n]);
    }
    return cover;
  }

 private:
  static std::size_t index(std::size_t higher, std::size_t lower) {
    return higher * (higher - 1) / 2 + lower;
  }

  std::vector<int> members_;
  std::vector<Part> pairs_;
  std::vector<double> gains_;
};

}  // namespace

std::string bound_misfit(const Plant& plant) {
  return first_misfit(
      {fixed_time_markov_misfit(plant),
       plant.backorders() ? R"(it needs shortage = "lost", and the plant has "backorder")" : ""});
}

LowerBound lower_bound(const Plant& plant, const BoundOptions& options) {
  require_fit("the lower bound", bound_misfit(plant));
  PriceSearch search(plant, options);
  std::vector<Part> singles;
  singles.reserve(plant.size());
  for (int n = 0; n < plant.size(); ++n) singles.push_back({Block(plant, {n})});
  find_price(search, singles, plant);

  const double price = search.best().machine_price;
  search.try_price(singles, price);
  if (!search.stopped()) {
    std::vector<Part> cover = Pairings(search, plant, singles, price).best_cover(singles);
    search.try_price(cover, price);
    // A pair already shares its machine, so it leaves less for the price to do.
    if (price > 0) {
      search.try_price(cover, 0);
      search.maximise(cover, 0, 1.1 * price, 12);
    }
  }
  LowerBound bound = search.best();
  if (search.stopped()) bound.stop_reason = StopReason::interrupted;
  return bound;
}

}  // namespace selsp
