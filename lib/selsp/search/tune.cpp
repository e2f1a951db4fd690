#include "selsp/search/tune.hpp"

#include <atomic>

#include "selsp/core/keep_going.hpp"
#include "selsp/policy/tally.hpp"
#include "selsp/search/cma_es.hpp"
#include "selsp/search/race.hpp"
#include "selsp/search/tidy.hpp"

namespace selsp {
namespace {

/// Of the search's own work, for picking its result.
constexpr double validation_share = 0.008;
/// Of the evaluations. The levels are then good enough to tell if a product pays, and enough are
/// left to tune the others for a machine without it.
constexpr double share_before_dropping = 0.6;
constexpr int least_population = 4;

/// Settings and how they did on the validation demand.
struct Finalist {
  RuleSettings settings;
  SimulationResult result;
};

std::vector<RuleSettings> distinct(const std::vector<RuleSettings>& all) {
  std::vector<RuleSettings> found;
  for (const RuleSettings& settings : all) {
    if (std::ranges::find(found, settings) == found.end()) found.push_back(settings);
  }
  return found;
}

std::size_t index_of_cheapest(const Plant& plant, const std::vector<SimulationResult>& results) {
  const auto best = std::ranges::min_element(results, {}, [&](const SimulationResult& result) {
    const bool unstable = result.doubt && result.doubt->kind == Doubt::Kind::unstable;
    return std::pair(unstable, penalised_cost(plant, result.performance));
  });
  return static_cast<std::size_t>(best - results.begin());
}

/// Of the points between two fractions of the way; at least one.
std::vector<double> average(const std::vector<std::vector<double>>& points, double from,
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

/// One run of CMA-ES, which can be taken on in pieces.
class Evolution {
 public:
  Evolution(const Plant& plant, const Rule& rule, const Finalist& start,
            const TuningOptions& options, int evaluations)
      : plant_(plant),
        rule_(rule),
        space_(rule.search_space(plant, start.settings)),
        population_(std::min(options.population, evaluations)),
        generations_(evaluations / population_),
        pool_(plant, {options.orders, generations_, start.result.memory_time, options.races},
              StreamKey(options.seed, Purpose::tuning).child(options.stage)),
        strategy_({.start = std::vector<double>(space_.least_steps.size()),
                   .step = options.step,
                   .least_steps = space_.least_steps,
                   .population = population_},
                  StreamKey(options.seed, Purpose::sampling).child(options.stage)) {}

  [[nodiscard]] int population() const { return population_; }
  [[nodiscard]] double share_done() const {
    return static_cast<double>(means_.size()) / generations_;
  }

  /// Returns the generation's median cost.
  double next_generation() {
    const RaceResult result = race(pool_, means_.size(), population_, [&](std::size_t i) {
      return rule_.make_policy(plant_, space_.decode(strategy_.ask(static_cast<int>(i))));
    });
    strategy_.tell(result.places);
    means_.push_back(strategy_.mean());
    return result.median_cost;
  }

  /// Adds averages of the search's mean over stretches of it.
  void add_finalists(std::vector<RuleSettings>& finalists) const {
    if (means_.empty()) return;
    for (const auto& [from, to] : {std::pair{0.7, 1.0}, {0.9, 1.0}, {1.0, 1.0}, {0.4, 0.6}})
      finalists.push_back(space_.decode(average(means_, from, to)));
  }

 private:
  const Plant& plant_;
  const Rule& rule_;
  SearchSpace space_;
  int population_;
  int generations_;
  TapePool pool_;
  CmaEs strategy_;
  std::vector<std::vector<double>> means_;
};

class Tuner {
 public:
  Tuner(const Plant& plant, const Rule& rule, const TuningOptions& options)
      : plant_(plant), rule_(rule), options_(options) {}

  TuningResult run(const std::vector<RuleSettings>& starts) {
    result_.settings = best_settings(distinct(starts));
    result_.stop_reason = stopped() ? StopReason::interrupted : StopReason::finished;
    return result_;
  }

 private:
  [[nodiscard]] bool stopped() const { return stopped_; }

  /// Reports progress, from any thread, and remembers a stop.
  bool go_on() const {
    const double done = 1.0 * spent_ / std::max(1, options_.evaluations);
    if (!stopped_ && !keep_going(options_.progress, rule_.name, done)) stopped_ = true;
    return !stopped_;
  }

  RuleSettings best_settings(const std::vector<RuleSettings>& starts) {
    if (!go_on() && starts.size() == 1) return options_.fallback.value_or(starts.front());
    Finalist best = search_from_best(starts);
    if (options_.fallback) best = best_of({*options_.fallback, best.settings}, validation_share);
    if (!options_.tidy || stopped()) return best.settings;
    return tidied(plant_, rule_, best.settings, best.result.performance,
                  validation(0.5 * validation_share));
  }

  /// A search never takes back a product that its start leaves out, though this rule may make it
  /// pay where a simpler one did not. So a start with more products gets half of the work.
  Finalist search_from_best(const std::vector<RuleSettings>& starts) {
    const auto results = simulate_each(plant_, rule_, starts, validation(0));
    const std::size_t first = index_of_cheapest(plant_, results);
    std::vector<RuleSettings> fuller;
    for (std::size_t i = 0; i < starts.size() && may_drop(); ++i) {
      if (products_made(results[i]) > products_made(results[first])) fuller.push_back(starts[i]);
    }
    const Finalist start{starts[first], results[first]};
    if (fuller.empty() || stopped()) return search_from(start, options_.evaluations);
    const Finalist lean = search_from(start, options_.evaluations / 2);
    const Finalist full = search_from(best_of(fuller, 0), options_.evaluations);
    return best_of({lean.settings, full.settings}, validation_share);
  }

  /// Until so many evaluations are spent in all.
  Finalist search_from(const Finalist& start, int until) {
    const int left = until - spent_;
    if (stopped() || left < least_population) return start;
    Evolution evolution(plant_, rule_, start, options_, left);
    const auto best_so_far = [&](double share) {
      std::vector<RuleSettings> finalists{start.settings};
      evolution.add_finalists(finalists);
      return best_of(finalists, share);
    };
    advance(evolution, share_before_dropping);
    if (!stopped() && !suspects(start.result.performance).empty()) {
      const Finalist halfway = best_so_far(0);
      const Finalist leaner = without_unprofitable(halfway);
      if (leaner.settings != halfway.settings) return search_from(leaner, until);
    }
    advance(evolution, 1);
    return without_unprofitable(best_so_far(validation_share));
  }

  void advance(Evolution& evolution, double share) {
    while (evolution.share_done() < share && !stopped()) {
      const double median = evolution.next_generation();
      spent_ += evolution.population();
      result_.curve.push_back({1.0 * spent_, median});
      go_on();
    }
  }

  /// Long runs, which take `share` of the search's own work. After a stop they are brief.
  [[nodiscard]] SimulationOptions validation(double share) const {
    constexpr int replications = 8;
    constexpr std::chrono::seconds wait_after_stop{2};
    const bool brief = stopped();
    const double most_windows = brief ? 10 : 400;  // for a policy that needs long runs
    const double windows = std::clamp(brief ? 0 : share * options_.evaluations, 16.0, 200.0);
    return {.seed = options_.seed,
            .purpose = Purpose::validation,
            .replications = replications,
            .orders = options_.orders * windows / replications,
            .most_orders = most_windows * options_.orders,
            .detail = DemandDetail::lumped,
            .progress =
                brief ? for_at_most(wait_after_stop) : [this](const Progress&) { return go_on(); },
            .is_brief = brief};
  }

  /// The cheapest on such runs; the earliest among equals.
  [[nodiscard]] Finalist best_of(const std::vector<RuleSettings>& all, double share) const {
    const std::vector<RuleSettings> different = distinct(all);
    Winner winner = cheapest(plant_, rule_, different, validation(share));
    return {different[winner.index], std::move(winner.result)};
  }

  [[nodiscard]] bool may_drop() const { return !plant_.backorders() && rule_.drop_product; }

  [[nodiscard]] bool is_made(const Performance& performance, int n) const {
    return plant_[n].demand_mean > 0 && performance.products[n].fill_rate.mean > 0;
  }

  [[nodiscard]] int products_made(const SimulationResult& result) const {
    int count = 0;
    for (int n = 0; n < plant_.size(); ++n) count += is_made(result.performance, n) ? 1 : 0;
    return count;
  }

  /// The products that may cost more than losing all their sales, the likeliest first.
  [[nodiscard]] std::vector<int> suspects(const Performance& performance) const {
    constexpr std::size_t most_suspects = 8;
    if (!may_drop()) return {};
    const auto margin = [&](int n) {
      return (plant_[n].lost_sale_cost - plant_[n].unit_cost) * plant_[n].demand_mean *
             performance.products[n].fill_rate.mean;
    };
    std::vector<int> found;
    for (const int n : plant_.by_name()) {
      // Whatever else it costs, others included, is within the plant's whole cost.
      if (is_made(performance, n) && !plant_[n].target() && margin(n) < performance.cost.mean)
        found.push_back(n);
    }
    std::ranges::stable_sort(found, {}, margin);
    found.resize(std::min(found.size(), most_suspects));
    return found;
  }

  /// No search over levels finds that a product is best not made at all: with a dear setup the way
  /// there leads uphill. So each suspect is tried.
  [[nodiscard]] Finalist without_unprofitable(Finalist best) const {
    while (go_on()) {
      std::vector<RuleSettings> trials{best.settings};
      for (const int n : suspects(best.result.performance))
        rule_.drop_product(trials.emplace_back(best.settings), n);
      if (trials.size() == 1) break;
      Finalist winner = best_of(trials, 0);
      if (winner.settings == best.settings) break;
      best = std::move(winner);
    }
    return best;
  }

  const Plant& plant_;
  const Rule& rule_;
  const TuningOptions& options_;
  TuningResult result_;
  int spent_ = 0;
  mutable std::atomic<bool> stopped_ = false;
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
  const std::size_t best = index_of_cheapest(plant, results);
  return {best, results[best]};
}

TuningResult tune(const Plant& plant, const Rule& rule, const std::vector<RuleSettings>& starts,
                  const TuningOptions& options) {
  return Tuner(plant, rule, options).run(starts);
}

}  // namespace selsp
