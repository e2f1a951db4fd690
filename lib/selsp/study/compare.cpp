#include "selsp/study/compare.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/core/statistics.hpp"
#include "selsp/exact/bound.hpp"
#include "selsp/policy/tally.hpp"
#include "selsp/study/effort.hpp"
#include "selsp/study/run_methods.hpp"

namespace selsp {
namespace {

constexpr const char* not_asked_for = "it was not asked for";
constexpr const char* solver_stopped = "the exact solver stopped before its bounds met";

std::vector<const Method*> suitable_methods(const Plant& plant, const MethodOptions& options,
                                            std::vector<Comparison::Omission>& omitted) {
  std::vector<const Method*> methods;
  for (const Method& method : catalogue()) {
    const std::string reason = reason_to_omit(method, plant, options);
    if (reason.empty()) {
      methods.push_back(&method);
    } else {
      omitted.push_back({method.name, reason});
    }
  }
  return methods;
}

const PolicyTable* table_of(const MethodRun& exact) {
  return exact.outcome ? std::get<SavedTable>(exact.outcome->policy).content.get() : nullptr;
}

Reference find_reference(const Plant& plant, const MethodRun& exact, const MethodOptions& options,
                         StopReason& stop_reason) {
  const PolicyTable* table = table_of(exact);
  if (table == nullptr || !table->bounds.converged()) {
    const LowerBound bound =
        options.reference != ReferenceChoice::none && bound_misfit(plant).empty()
            ? lower_bound(plant, {.progress = options.progress})
            : LowerBound{};
    stop_reason = std::max(stop_reason, bound.stop_reason);
    const double lower = std::max(bound.lower, table != nullptr ? table->bounds.lower : 0);
    return {.kind = lower > 0 ? Reference::Kind::bound : Reference::Kind::none,
            .lower = lower,
            .why_no_optimum = table != nullptr ? solver_stopped : exact.refusal};
  }
  Reference reference{.kind = Reference::Kind::optimal, .lower = table->bounds.lower};
  if (exact.outcome) reference.optimal_policy = exact.outcome->policy;
  for (int n = 0; n < plant.size(); ++n) {
    if (table->grid.caps()[n] < plant.stock_limit(n))
      reference.chosen_caps.emplace_back(plant[n].name, table->grid.caps()[n]);
  }
  return reference;
}

void set_cost(Performance& performance, const Estimate& cost) {
  const double scale = performance.cost.mean > 0 ? cost.mean / performance.cost.mean : 1;
  CostSplit& split = performance.split;
  for (double* part : {&split.setup, &split.production, &split.holding, &split.shortage})
    *part *= scale;
  performance.cost = cost;
}

Estimate controlled_cost(const SimulationResult& result, const SimulationResult& optimal,
                         double optimum) {
  const Estimate difference =
      estimate_difference(result.replication_costs, optimal.replication_costs);
  // The same policy, but for rounding.
  if (std::abs(difference.mean) + difference.half_width <= 1e-10 * optimum) return {optimum, 0};
  // If the optimal policy's rare shortages went unseen, its runs are no measure of its cost.
  if (optimal.unseen_cost > 0.5 * optimal.performance.cost.half_width)
    return result.performance.cost;
  Estimate cost =
      estimate_with_control(result.replication_costs, optimal.replication_costs, optimum);
  cost.half_width = std::hypot(cost.half_width, result.unseen_cost);
  return cost.half_width < result.performance.cost.half_width ? cost : result.performance.cost;
}

/// An estimate can fall below a certified bound by chance, and the bound is then nearer the truth.
void hold_to_reference(RankedPolicy& policy, double lower) {
  constexpr double beyond_chance = 3;  // half-widths: about six standard errors
  constexpr double rounding = 1e-6;
  const Estimate cost = policy.performance.cost;
  if (!(lower > 0) || policy.targets != TargetVerdict::met) {
    if (cost.mean >= lower && lower > 0) policy.gap = cost.mean / lower - 1;
    return;
  }
  if (cost.mean + beyond_chance * cost.half_width < (1 - rounding) * lower) {
    throw std::logic_error(fmt::format(
        "internal error: {} costs {:.8g} ± {:.2g}, which is below the lower bound {:.8g}",
        policy.name, cost.mean, cost.half_width, lower));
  }
  if (cost.mean < lower) set_cost(policy.performance, {lower, cost.half_width});
  policy.gap = policy.performance.cost.mean / lower - 1;
}

void score(const Plant& plant, const MethodRun& exact, const MethodOptions& options,
           Comparison& comparison) {
  const bool anchored = comparison.reference.kind == Reference::Kind::optimal;
  std::vector<std::unique_ptr<Policy>> owned;
  for (const RankedPolicy& ranked : comparison.policies)
    owned.push_back(make_policy(ranked.outcome.policy, plant));
  const auto optimal = std::ranges::find(comparison.policies, "optimal", &RankedPolicy::name);
  const auto control = optimal - comparison.policies.begin();
  if (anchored && optimal == comparison.policies.end())
    owned.push_back(make_policy(exact.outcome->policy, plant));
  std::vector<const Policy*> policies;
  policies.reserve(owned.size());
  for (const auto& policy : owned) policies.push_back(policy.get());

  const auto results =
      simulate(plant, policies, scoring_options(plant, options, comparison.stop_reason));
  comparison.stop_reason = std::max(comparison.stop_reason, results.front().stop_reason);
  std::vector<RankedPolicy> sound;
  for (std::size_t i = 0; i < comparison.policies.size(); ++i) {
    RankedPolicy& ranked = comparison.policies[i];
    if (const std::optional<Doubt>& doubt = results[i].doubt) {
      comparison.omitted.push_back({ranked.name, doubt->reason});
      continue;
    }
    ranked.performance = results[i].performance;
    ranked.replication_costs = results[i].replication_costs;
    ranked.targets = judge_targets(plant, ranked.performance);
    if (anchored && !results[control].doubt)
      set_cost(ranked.performance,
               controlled_cost(results[i], results[control], table_of(exact)->bounds.cost()));
    hold_to_reference(ranked, comparison.reference.lower);
    sound.push_back(std::move(ranked));
  }
  comparison.policies = std::move(sound);
  if (comparison.policies.empty())
    comparison.stop_reason = std::max(comparison.stop_reason, StopReason::step_limit);
}

void rank(Comparison& comparison) {
  std::ranges::stable_sort(comparison.policies, {}, [](const RankedPolicy& policy) {
    return std::pair(policy.targets, policy.performance.cost.mean);
  });
  for (RankedPolicy& policy : comparison.policies) {
    policy.above_best = estimate_difference(policy.replication_costs,
                                            comparison.policies.front().replication_costs);
  }
}

}  // namespace

std::string reason_to_omit(const Method& method, const Plant& plant, const MethodOptions& options) {
  if (method.kind == Method::Kind::exact && options.reference != ReferenceChoice::optimal)
    return not_asked_for;
  const std::string misfit = misfit_of(method, plant);
  return misfit.empty() && method.reason_to_skip ? method.reason_to_skip(plant, options) : misfit;
}

Comparison compare(const Plant& plant, std::vector<const Method*> methods,
                   const MethodOptions& options, const std::vector<const Method*>& more) {
  Comparison comparison;
  if (methods.empty()) methods = suitable_methods(plant, options, comparison.omitted);
  methods.insert(methods.end(), more.begin(), more.end());
  std::vector<const Method*> to_run = methods;
  if (options.reference == ReferenceChoice::optimal) to_run.push_back(&find_method("optimal"));
  auto runs = run_methods(plant, to_run, options);
  runs.try_emplace("optimal", MethodRun{.refusal = not_asked_for});
  for (const auto& [name, run] : runs) {
    if (run.stopped_before_start ||
        (run.outcome && run.outcome->stop_reason == StopReason::interrupted))
      comparison.stop_reason = StopReason::interrupted;
  }

  for (auto method = methods.begin(); method != methods.end(); ++method) {
    if (std::find(methods.begin(), method, *method) != method) continue;
    const std::string& name = (*method)->name;
    const MethodRun& run = runs.at(name);
    if (!run.outcome) {
      comparison.omitted.push_back({name, run.refusal});
    } else if ((*method)->kind == Method::Kind::exact &&
               run.outcome->stop_reason != StopReason::finished) {
      comparison.omitted.push_back({name, solver_stopped});
    } else {
      comparison.policies.push_back(
          {.name = name, .outcome = *run.outcome, .seconds = run.seconds});
    }
  }
  comparison.reference = find_reference(plant, runs.at("optimal"), options, comparison.stop_reason);
  if (comparison.policies.empty()) {
    if (table_of(runs.at("optimal")) != nullptr && comparison.omitted.front().name == "optimal")
      comparison.stop_reason = std::max(comparison.stop_reason, StopReason::step_limit);
    if (comparison.stop_reason != StopReason::finished) return comparison;
    const Comparison::Omission& first = comparison.omitted.front();
    throw InputError(fmt::format("nothing to compare: {}: {}", first.name, first.reason));
  }
  score(plant, runs.at("optimal"), options, comparison);
  rank(comparison);
  return comparison;
}

}  // namespace selsp
