#include "selsp/search/tune.hpp"

#include <algorithm>
#include <numeric>

#include "selsp/core/keep_going.hpp"
#include "selsp/core/parallel.hpp"
#include "selsp/policy/tally.hpp"
#include "selsp/search/cma_es.hpp"
#include "selsp/search/tape_pool.hpp"

namespace selsp {
namespace {

/// Settings and how they did on the validation demand.
struct Finalist {
  RuleSettings settings;
  Performance performance;
};

class Tuner {
 public:
  Tuner(const Plant& plant, const Rule& rule, const TuningOptions& options)
      : plant_(plant), rule_(rule), options_(options) {}

  /// The cheapest on long runs; the earliest among equals. `share` is of the search's own work.
  [[nodiscard]] Finalist best_of(const std::vector<RuleSettings>& all, double share) const {
    std::vector<RuleSettings> distinct;
    for (const RuleSettings& settings : all) {
      if (std::ranges::find(distinct, settings) == distinct.end()) distinct.push_back(settings);
    }
    constexpr int replications = 8;
    const double windows = std::clamp(share * options_.evaluations, 16.0, 200.0);
    const Winner winner = cheapest(plant_, rule_, distinct,
                                   {.seed = options_.seed,
                                    .purpose = Purpose::validation,
                                    .replications = replications,
                                    .orders = options_.orders * windows / replications});
    return {distinct[winner.index], winner.performance};
  }

  /// Returns the settings to choose among: averages of the search's mean over stretches of it.
  std::vector<RuleSettings> search(const RuleSettings& start, TuningResult& result) const {
    const SearchSpace space = rule_.search_space(plant_, start);
    const int generations = std::max(1, options_.evaluations / options_.population);
    const TapePool pool(plant_, run_length(plant_, options_.orders), generations,
                        StreamKey(options_.seed, Purpose::tuning).child(options_.stage));
    CmaEs strategy({.start = std::vector<double>(space.least_steps.size()),
                    .step = options_.step,
                    .least_steps = space.least_steps,
                    .population = options_.population},
                   StreamKey(options_.seed, Purpose::sampling).child(options_.stage));

    std::vector<std::vector<double>> means;
    std::vector<double> costs(strategy.population());
    for (int generation = 0; generation < generations; ++generation) {
      if (!keep_going(options_.progress, rule_.name, 1.0 * generation / generations)) {
        result.stop_reason = StopReason::interrupted;
        break;
      }
      parallel_each(costs.size(), [&](std::size_t i) {
        const RuleSettings settings = space.decode(strategy.ask(static_cast<int>(i)));
        costs[i] = pool.cost(*rule_.make_policy(plant_, settings), generation);
      });
      strategy.tell(costs);
      means.push_back(strategy.mean());
      std::ranges::sort(costs);
      result.curve.push_back({(generation + 1.0) * strategy.population(), costs[costs.size() / 2]});
    }

    std::vector<RuleSettings> finalists;
    if (means.empty()) return finalists;
    for (const auto& [from, to] : {std::pair{0.7, 1.0}, {0.9, 1.0}, {1.0, 1.0}, {0.4, 0.6}}) {
      finalists.push_back(space.decode(average(means, from, to)));
    }
    return finalists;
  }

  /// No search over levels finds that a product is best not made at all: with a dear setup the way
  /// there leads uphill. So each product that may cost more than losing all its sales is tried.
  [[nodiscard]] Finalist without_unprofitable(Finalist best) const {
    constexpr std::size_t most_suspects = 8;
    if (plant_.backorders() || !rule_.drop_product) return best;
    for (;;) {
      std::vector<std::pair<double, int>> suspects;
      for (int n = 0; n < plant_.size(); ++n) {
        const Product& product = plant_[n];
        const ProductService& service = best.performance.products[n];
        const double margin = (product.lost_sale_cost - product.unit_cost) * product.demand_mean *
                              service.fill_rate.mean;
        // Whatever else it costs, others included, is within the plant's whole cost.
        const bool made =
            product.demand_mean > 0 && service.fill_rate.mean > 0 && !product.target();
        if (made && margin < best.performance.cost.mean) suspects.emplace_back(margin, n);
      }
      std::ranges::sort(suspects);
      suspects.resize(std::min(suspects.size(), most_suspects));
      if (suspects.empty()) return best;
      std::vector<RuleSettings> trials{best.settings};
      for (const auto& suspect : suspects) {
        rule_.drop_product(trials.emplace_back(best.settings), suspect.second);
      }
      Finalist winner = best_of(trials, 0);
      if (winner.settings == best.settings) return best;
      best = std::move(winner);
    }
  }

 private:
  /// Of the points between two fractions of the way; at least one.
  static std::vector<double> average(const std::vector<std::vector<double>>& points, double from,
                                     double to) {
    const auto last = static_cast<double>(points.size() - 1);
    const auto begin = static_cast<std::size_t>(from * last);
    const auto end = static_cast<std::size_t>(to * last) + 1;
    std::vector<double> sum(points.front().size());
    for (std::size_t i = begin; i < end; ++i) {
      for (std::size_t k = 0; k < sum.size(); ++k)
        sum[k] += points[i][k] / static_cast<double>(end - begin);
    }
    return sum;
  }

  const Plant& plant_;
  const Rule& rule_;
  const TuningOptions& options_;
};

}  // namespace

std::vector<SimulationResult> simulate_each(const Plant& plant, const Rule& rule,
                                            const std::vector<RuleSettings>& all,
                                            const SimulationOptions& options) {
  std::vector<std::unique_ptr<Policy>> owned;
  std::vector<const Policy*> policies;
  policies.reserve(all.size());
  for (const RuleSettings& settings : all)
    policies.push_back(owned.emplace_back(rule.make_policy(plant, settings)).get());
  return simulate(plant, policies, options);
}

Winner cheapest(const Plant& plant, const Rule& rule, const std::vector<RuleSettings>& all,
                const SimulationOptions& options) {
  const auto results = simulate_each(plant, rule, all, options);
  const auto best = std::ranges::min_element(results, {}, [&](const SimulationResult& result) {
    return penalised_cost(plant, result.performance);
  });
  return {static_cast<std::size_t>(best - results.begin()), best->performance, best->stop_reason};
}

TuningResult tune(const Plant& plant, const Rule& rule, const std::vector<RuleSettings>& starts,
                  const TuningOptions& options) {
  constexpr double validation_share = 0.008;
  const Tuner tuner(plant, rule, options);
  TuningResult result;
  const RuleSettings start =
      starts.size() == 1 ? starts.front() : tuner.best_of(starts, 0).settings;
  std::vector<RuleSettings> finalists = tuner.search(start, result);
  finalists.insert(finalists.begin(), start);
  const bool finished = result.stop_reason == StopReason::finished;
  if (!finished && finalists.size() == 1) {
    result.settings = start;
    return result;
  }
  Finalist best = tuner.best_of(finalists, finished ? validation_share : 0);
  result.settings = best.settings;
  if (!finished) return result;

  best = tuner.without_unprofitable(std::move(best));
  if (best.settings == result.settings) return result;
  // The other products' levels were tuned for a busier machine.
  return tune(plant, rule, {best.settings}, options);
}

}  // namespace selsp
