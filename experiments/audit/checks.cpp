#include "checks.hpp"

#include <fmt/format.h>

#include <chrono>
#include <cmath>

#include "selsp/bound/bound.hpp"
#include "selsp/core/error.hpp"
#include "selsp/exact/evaluate.hpp"
#include "selsp/exact/solve.hpp"
#include "selsp/methods/run_methods.hpp"
#include "selsp/methods/saved_rule.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/policy/base_stock.hpp"
#include "selsp/policy/tally.hpp"
#include "wide_plants.hpp"

namespace selsp::audit {
namespace {

/// In half-widths: five standard errors, and a margin for skewed costs.
constexpr double beyond_chance = 3;
constexpr double exact_tolerance = 1e-5;
constexpr double brief_orders = 6000;
/// Powers of four scale every sum and root without rounding, so results must not change at all.
constexpr double unit_factor = 1024;
/// After a call is told to stop, for the brief scoring.
constexpr double seconds_of_grace = 10;
/// A stopped training still picks its teacher from several rules, and is checked against it.
constexpr double seconds_of_grace_for_training = 25;

std::vector<std::string> switches_of(const Plant& plant) {
  const PlantSpec& spec = plant.spec();
  std::vector<std::string> names{"demand " + word_for(spec.demand),
                                 "shortage " + word_for(spec.shortage),
                                 "delivery " + word_for(spec.delivery)};
  for (const auto& [name, set] : {std::pair{"periods", plant.planned_in_periods()},
                                  {"kept setup", spec.idle_keeps_setup},
                                  {"random times", plant.has_random_times()},
                                  {"fill rates", plant.has_targets()},
                                  {"horizon", spec.horizon.has_value()},
                                  {"changeovers", !spec.changeover_time.empty()}}) {
    if (set) names.emplace_back(name);
  }
  return names;
}

class Auditor {
 public:
  Auditor(std::uint64_t seed, const AuditOptions& options)
      : seed_(seed), options_(options), plant_(wide_plant(seed)) {}

  AuditResult run() && {
    const std::optional<CostBounds> optimum = optimum_of(plant_);
    const std::optional<double> bound = bound_of(plant_);
    if (optimum && bound) require_order("bound <= optimum", *bound, optimum->upper);
    if (optimum) check_given_caps(*optimum);
    const double lower = std::max(optimum ? optimum->lower : 0, bound.value_or(0));
    const SharedPolicy rule = check_policies(lower);
    if (bound) note_tightness(*bound, optimum);
    check_invariance(optimum, bound, rule);
    return std::move(result_);
  }

 private:
  void require(const std::string& check, bool holds, const std::string& figures) {
    ++result_.counts[check];
    if (!holds) result_.faults.push_back(fmt::format("plant {}: {}: {}", seed_, check, figures));
  }
  void require_order(const std::string& check, double low, double high,
                     const std::string& what = "") {
    require(check, low <= high * (1 + 1e-7) + 1e-12 * std::abs(low),
            fmt::format("{} {:.9g} > {:.9g}", what, low, high));
  }
  static bool agree(const Estimate& first, const Estimate& second, double share) {
    return std::abs(first.mean - second.mean) <=
           beyond_chance * std::hypot(first.half_width, second.half_width) +
               share * std::max(first.mean, second.mean);
  }
  void require_agreement(const std::string& check, const Estimate& first, const Estimate& second,
                         double share, const std::string& what) {
    require(check, agree(first, second, share),
            fmt::format("{} {:.9g} ± {:.2g} against {:.9g} ± {:.2g}", what, first.mean,
                        first.half_width, second.mean, second.half_width));
  }
  /// The brief runs are an eighth of the shortest that a command makes. They count towards the
  /// coverage, but a gross miss is a fault only if runs of that length repeat it.
  void require_coverage(const std::string& check, const SavedPolicy& policy,
                        const Estimate& simulated, const Estimate& truth) {
    const std::optional<Performance> again = agree(simulated, truth, exact_tolerance)
                                                 ? Performance{simulated}
                                                 : score(plant_, policy, 8);
    if (again) require_agreement(check, again->cost, truth, exact_tolerance, policy.name());
    const double width =
        std::hypot(simulated.half_width, truth.half_width) + exact_tolerance * truth.mean;
    result_.counts[check + ", within the 95 % interval"] +=
        std::abs(simulated.mean - truth.mean) <= width ? 1 : 0;
  }

  /// Nothing if the call refuses or runs out of time; any other exception is a fault.
  template <class Work>
  auto call(const std::string& name, Work work, double grace = seconds_of_grace)
      -> std::optional<decltype(work(ProgressCallback()))> {
    using Clock = std::chrono::steady_clock;
    const auto seconds = [start = Clock::now()] {
      return std::chrono::duration<double>(Clock::now() - start).count();
    };
    const double limit = options_.seconds_per_call.value_or(unlimited);
    std::optional<decltype(work(ProgressCallback()))> result;
    try {
      result.emplace(work([&](const Progress&) { return seconds() < limit; }));
    } catch (const InputError&) {
      ++result_.counts["refused: " + name];
    } catch (const std::exception& error) {
      require("no crash", false, name + ": " + error.what());
    }
    require("ends in time", seconds() < limit + grace,
            fmt::format("{} took {:.0f} s", name, seconds()));
    if (seconds() < limit) return result;
    ++result_.counts["out of time: " + name];
    return std::nullopt;
  }

  [[nodiscard]] IterationOptions iteration(const ProgressCallback& progress) const {
    return {.tolerance = exact_tolerance, .max_sweeps = options_.max_sweeps, .progress = progress};
  }

  std::optional<CostBounds> optimum_of(const Plant& plant) {
    if (!exact_misfit(plant).empty()) return std::nullopt;
    const auto bounds = call("solve", [&](const ProgressCallback& progress) {
      return solve(plant, {iteration(progress), options_.max_states}).table.bounds;
    });
    if (bounds) ++result_.counts[bounds->converged() ? "solved" : "solved to a wider interval"];
    return bounds;
  }

  std::optional<double> bound_of(const Plant& plant) {
    if (!bound_misfit(plant).empty()) return std::nullopt;
    return call("bound", [&](const ProgressCallback& progress) {
      const LowerBound bound = lower_bound(plant, {progress, options_.bound_effort});
      weak_bound_ |= !bound.unmodelled.empty();
      return bound.lower;
    });
  }

  /// Nothing if its cost is in doubt.
  std::optional<Performance> score(const Plant& plant, const SavedPolicy& policy,
                                   double length = 1) {
    const auto result = call("simulate", [&](const ProgressCallback& progress) {
      return simulate(plant, *policy.on(plant),
                      {.seed = seed_ + (static_cast<std::uint64_t>(length) << 40U),
                       .replications = 16,
                       .orders = length * brief_orders,
                       .most_orders = length * 100 * brief_orders,
                       .progress = progress});
    });
    if (result && result->doubt) ++result_.counts["cost in doubt"];
    return result && !result->doubt ? std::optional(result->performance) : std::nullopt;
  }

  /// Null if the method refuses.
  SharedPolicy find(const Plant& plant, const std::string& name) {
    const Method& method = catalogue_.find(name);
    const bool trains = method.kind == Method::Kind::training;
    return call(
               name,
               [&](const ProgressCallback& progress) {
                 return run_method(catalogue_, plant, method,
                                   {.seed = seed_,
                                    .effort = Effort::quick,
                                    .progress = progress,
                                    .evaluations = 128,
                                    .evaluation_orders = 1000,
                                    .steps = 20'000,
                                    .max_states = options_.max_states,
                                    .tolerance = 1e-3})
                     .policy;
               },
               trains ? seconds_of_grace_for_training : seconds_of_grace)
        .value_or(nullptr);
  }

  /// By switch, so that each is seen to be checked, and a bound that is valid but useless shows.
  void note_tightness(double bound, const std::optional<CostBounds>& optimum) {
    const bool solved = optimum && optimum->converged();
    const double cost = solved ? optimum->upper : best_cost_;
    if (!(cost > 0 && cost < unlimited)) return;
    for (const std::string& name : switches_of(plant_))
      result_.bound_shares[name + (solved ? ", of the optimum" : ", of the best policy")].push_back(
          bound / cost);
  }

  void check_given_caps(const CostBounds& optimum) {
    RandomStream random(StreamKey(seed_, Purpose::sampling));
    PlantSpec spec = plant_.spec();
    const double most = std::pow(options_.max_states / 8, 1.0 / plant_.size());
    for (Product& product : spec.products) {
      const auto cap = static_cast<int>(std::min(1000.0, std::pow(most, random.uniform(0.6, 1))));
      product.max_stock = std::min(product.max_stock.value_or(cap), cap);
    }
    if (const auto capped = optimum_of(Plant(spec)))
      require_order("optimum <= that with given caps", optimum.lower, capped->upper);
  }

  /// Checks base stock and two more methods, by turns. Returns the tuned base-stock rule.
  SharedPolicy check_policies(double lower) {
    std::vector<std::string> others;
    for (const Method& method : catalogue_.methods()) {
      if (misfit_of(method, plant_).empty()) others.push_back(method.name);
    }
    SharedPolicy base_stock = find(plant_, "base-stock");
    if (base_stock) check_policy(*base_stock, lower);
    for (const std::uint64_t turn : {seed_, seed_ / others.size() + 1}) {
      if (const auto policy = find(plant_, others[turn % others.size()]))
        check_policy(*policy, lower);
    }
    return base_stock;
  }

  void check_policy(const SavedPolicy& saved, double lower) {
    const std::string name = saved.name();
    const std::optional<Performance> brief = score(plant_, saved);
    if (!brief) return;
    if (const auto longer = score(plant_, saved, 20)) {
      require_coverage("simulation = 20 times as long", saved, brief->cost, longer->cost);
      const bool feasible = judge_targets(plant_, *longer) == TargetVerdict::met;
      if (feasible) best_cost_ = std::min(best_cost_, longer->cost.mean);
      if (lower > 0 && feasible)
        require_order("bound and optimum <= simulated policy", lower,
                      longer->cost.mean + beyond_chance * longer->cost.half_width, name);
    }
    const auto policy = saved.on(plant_);
    if (policy->has_memory() || !exact_misfit(plant_).empty()) return;
    const auto exact = call("evaluate exactly", [&](const ProgressCallback& progress) {
      return evaluate_exactly(
          plant_, *policy,
          {.iteration = iteration(progress), .details = false, .max_states = options_.max_states});
    });
    if (!exact || !exact->bounds.converged()) return;
    require_order("bound and optimum <= exact policy", lower * (1 - exact_tolerance),
                  exact->bounds.upper, name);
    require_coverage("simulation = exact", saved, brief->cost, {exact->bounds.cost()});
  }

  struct Restatement {
    std::string name;
    Plant plant;
    double cost_factor = 1;
    bool same_demand = true;  ///< Order for order, so that even a search takes the same steps.
  };

  /// One of those that apply to the plant, by turns.
  [[nodiscard]] Restatement restatement() const {
    const double factor = seed_ % 2 == 0 ? unit_factor : 1 / unit_factor;
    std::vector<Restatement> all{{"currency", in_other_currency(plant_, factor), factor},
                                 {"order of products", in_reverse_order(plant_), 1, false}};
    if (!plant_.periodic())
      all.push_back({"time unit", in_longer_time_units(plant_, factor), factor});
    if (!plant_.spec().horizon) all.push_back({"initial stocks", with_initial_stocks(plant_)});
    all.push_back({"added product", with_bystander(plant_, true), 1, false});
    return all[seed_ / 2 % all.size()];
  }

  void check_invariance(const std::optional<CostBounds>& optimum, std::optional<double> bound,
                        SharedPolicy rule) {
    const auto restated = call("restate", [&](const ProgressCallback&) { return restatement(); });
    if (!restated) return;
    const auto& [name, other, factor, same_demand] = *restated;
    const std::string check = "unchanged by the " + name;
    const auto scaled = [factor = factor](const Estimate& cost) {
      return Estimate{cost.mean * factor, cost.half_width * factor};
    };
    // In the Markov model idling lasts until any customer comes, so more customers let the optimal
    // policy idle for shorter moments, which can help it a little.
    const Plant& solved = other.size() > plant_.size() ? with_bystander(plant_, false) : other;
    if (const auto again = optimum ? optimum_of(solved) : std::nullopt) {
      require_order(check, optimum->lower * factor, again->upper, "optimum");
      require_order(check, again->lower, optimum->upper * factor, "optimum");
    }
    // A bound rests on a grid, which may round another way. One that says it is weak can be
    // anything that is valid.
    if (const auto again = bound ? bound_of(solved) : std::nullopt; again && !weak_bound_)
      require_agreement(check, {*bound * factor}, {*again}, same_demand ? 0.02 : 0.03, "bound");
    const std::optional<Performance> before = rule ? score(plant_, *rule) : std::nullopt;
    if (!rule || !before) return;
    if (other.size() > plant_.size()) {
      RuleSettings settings = rule->as_rule()->settings_for(plant_);
      for (std::vector<double>& values : settings.values) values.push_back(0);
      base_stock::rule().drop_product(settings, plant_.size());
      rule = rule_outcome(catalogue_.find("base-stock").rule, other, {settings}).policy;
    }
    const SharedPolicy policy = same_demand ? find(other, "base-stock") : rule;
    if (const auto after = policy ? score(other, *policy) : std::nullopt) {
      const bool exactly = other.size() == plant_.size();
      require_agreement(check,
                        exactly ? Estimate{before->cost.mean * factor} : scaled(before->cost),
                        exactly ? Estimate{after->cost.mean} : after->cost, 1e-6, "base-stock");
    }
  }

  std::uint64_t seed_;
  const AuditOptions& options_;
  Plant plant_;
  MethodCatalogue catalogue_;
  double best_cost_ = unlimited;
  AuditResult result_;
  bool weak_bound_ = false;
};

}  // namespace

AuditResult& AuditResult::operator+=(const AuditResult& other) {
  faults.insert(faults.end(), other.faults.begin(), other.faults.end());
  for (const auto& [name, count] : other.counts) counts[name] += count;
  for (const auto& [name, shares] : other.bound_shares)
    bound_shares[name].insert(bound_shares[name].end(), shares.begin(), shares.end());
  return *this;
}

AuditResult audit_plant(std::uint64_t seed, const AuditOptions& options) {
  return Auditor(seed, options).run();
}

}  // namespace selsp::audit
