#include "selsp/study/compare.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "selsp/core/statistics.hpp"
#include "selsp/exact/bound.hpp"
#include "selsp/policy/tally.hpp"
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
    if (std::isinf(plant.stock_limit(n)))
      reference.chosen_caps.emplace_back(plant[n].name, table->grid.caps()[n]);
  }
  return reference;
}

/// Uses the optimal policy, whose cost is known, as a control variate.
void anchor(RankedPolicy& policy, const std::vector<double>& optimal_costs, double optimum) {
  Performance& performance = policy.performance;
  Estimate cost = estimate_difference(policy.replication_costs, optimal_costs);
  if (std::abs(cost.mean) + cost.half_width < 1e-10 * optimum)
    cost = {};  // the same policy, but for rounding
  cost.mean += optimum;
  const double scale = performance.cost.mean > 0 ? cost.mean / performance.cost.mean : 1;
  CostSplit& split = performance.split;
  for (double* part : {&split.setup, &split.production, &split.holding, &split.shortage})
    *part *= scale;
  performance.cost = cost;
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
  if (results.front().stop_reason != StopReason::finished)
    comparison.stop_reason = StopReason::interrupted;
  for (std::size_t i = 0; i < comparison.policies.size(); ++i) {
    RankedPolicy& ranked = comparison.policies[i];
    ranked.performance = results[i].performance;
    ranked.replication_costs = results[i].replication_costs;
    ranked.meets_targets = meets_targets(plant, ranked.performance);
    if (anchored)
      anchor(ranked, results[control].replication_costs, table_of(exact)->bounds.cost());
  }
}

void rank(Comparison& comparison) {
  std::ranges::stable_sort(comparison.policies, {}, [](const RankedPolicy& policy) {
    return std::pair(!policy.meets_targets, policy.performance.cost.mean);
  });
  const double lower = comparison.reference.lower;
  for (RankedPolicy& policy : comparison.policies) {
    policy.above_best = estimate_difference(policy.replication_costs,
                                            comparison.policies.front().replication_costs);
    if (lower > 0) policy.gap = policy.performance.cost.mean / lower - 1;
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
    if (run.outcome)
      comparison.stop_reason = std::max(comparison.stop_reason, run.outcome->stop_reason);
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
    if (comparison.stop_reason != StopReason::finished) return comparison;
    const Comparison::Omission& first = comparison.omitted.front();
    throw InputError(fmt::format("nothing to compare: {}: {}", first.name, first.reason));
  }
  score(plant, runs.at("optimal"), options, comparison);
  rank(comparison);
  return comparison;
}

}  // namespace selsp
