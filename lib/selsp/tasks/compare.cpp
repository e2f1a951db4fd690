#include "selsp/tasks/compare.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "selsp/bound/bound.hpp"
#include "selsp/core/error.hpp"
#include "selsp/core/statistics.hpp"
#include "selsp/methods/built_in.hpp"
#include "selsp/methods/custom_methods.hpp"
#include "selsp/methods/effort.hpp"
#include "selsp/methods/optimal_method.hpp"
#include "selsp/methods/run_methods.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/policy/tally.hpp"
#include "selsp/tasks/find.hpp"

namespace selsp {
namespace {

constexpr const char* not_asked_for = "it was not asked for";

std::string why_solver_stopped(const Outcome& outcome) {
  std::string reason = "the exact solver stopped before its bounds met";
  for (const std::string& warning : outcome.warnings) reason += "; " + warning;
  return reason;
}

std::vector<Method> chosen_methods(const MethodCatalogue& catalogue, const Plant& plant,
                                   const ComparisonRequest& request, const MethodOptions& options,
                                   std::vector<Omission>& omitted) {
  std::vector<Method> methods;
  for (const std::string& name : request.names.value_or(std::vector<std::string>())) {
    const Method& method = catalogue.find(name);
    if (std::ranges::count(methods, method.name, &Method::name) == 0) methods.push_back(method);
  }
  for (const Method& method : request.names ? std::span<const Method>() : catalogue.methods()) {
    const std::string reason = reason_to_omit(method, plant, options);
    if (reason.empty()) {
      methods.push_back(method);
    } else {
      omitted.push_back({method.name, reason, method.kind == Method::Kind::exact});
    }
  }
  MethodCatalogue with_given = catalogue;  // which refuses a name that is taken
  for (const auto& [name, policy] : request.given)
    with_given.add(methods.emplace_back(given_method(name, policy)));
  return methods;
}

/// Works a result out unless the memo has it, and keeps it unless it was cut short.
template <class Result, class Work>
Result remembered(ReferenceMemo* memo, std::optional<Result> ReferenceMemo::*place, Work work) {
  if (memo == nullptr) return work();
  const std::lock_guard lock(memo->mutex);
  std::optional<Result>& kept = memo->*place;
  Result result = kept ? *kept : work();
  if (result.stop_reason != StopReason::interrupted) kept = result;
  return result;
}

Reference find_reference(const Plant& plant, const MethodRun& exact, const MethodOptions& options,
                         ReferenceMemo* memo, StopReason& stop_reason) {
  const SharedPolicy optimal = exact.outcome ? exact.outcome->policy : nullptr;
  const PolicyTable* table = optimal ? optimal->table() : nullptr;
  if (table == nullptr || !table->bounds.converged()) {
    LowerBound bound;
    if (options.reference != ReferenceChoice::none && bound_misfit(plant).empty())
      bound = remembered(memo, &ReferenceMemo::bound, [&] { return bound_plant(plant, options); });
    stop_reason = std::max(stop_reason, bound.stop_reason);
    const double lower = std::max(bound.lower, table != nullptr ? table->bounds.lower : 0);
    std::string why_no_bound;
    if (lower == 0 && options.reference != ReferenceChoice::none) {
      why_no_bound = first_misfit({bound_misfit(plant), bound.stop_reason == StopReason::interrupted
                                                            ? "the time ran out"
                                                            : "none above 0 was found"});
    }
    return {.kind = lower > 0 ? Reference::Kind::bound : Reference::Kind::none,
            .lower = lower,
            .why_no_optimum = exact.outcome ? why_solver_stopped(*exact.outcome) : exact.refusal,
            .why_no_bound = why_no_bound};
  }
  Reference reference{
      .kind = Reference::Kind::optimal, .lower = table->bounds.lower, .optimal_policy = optimal};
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

/// Scores and ranks the comparison's policies, and recommends one.
void rank(const Plant& plant, const MethodOptions& options, Comparison& comparison) {
  std::vector<RankedPolicy> entries = std::move(comparison.policies);
  const std::size_t ranked_count = entries.size();
  // The baseline and the control are simulated too, whether or not they are ranked.
  const auto entry_for = [&](const std::string& name, const SharedPolicy& policy) {
    const auto place = std::ranges::find(entries, name, &RankedPolicy::name) - entries.begin();
    if (place == std::ssize(entries)) entries.push_back({.name = name, .outcome = {policy}});
    return static_cast<std::size_t>(place);
  };
  const Method textbook = textbook_base_stock_method();
  const std::size_t baseline = entry_for(textbook.name, textbook.run(plant, options, {}).policy);
  const SharedPolicy& optimal = comparison.reference.optimal_policy;
  const std::size_t control = optimal ? entry_for(optimal->name(), optimal) : 0;
  std::vector<std::unique_ptr<Policy>> owned;
  std::vector<const Policy*> policies(entries.size());
  for (std::size_t i = 0; i < entries.size(); ++i)
    policies[i] = owned.emplace_back(entries[i].outcome.policy->on(plant)).get();

  const auto results =
      simulate(plant, policies, scoring_options(plant, options, comparison.stop_reason));
  comparison.stop_reason = std::max(comparison.stop_reason, results.front().stop_reason);
  comparison.policies.clear();
  for (std::size_t i = 0; i < entries.size(); ++i) {
    RankedPolicy& entry = entries[i];
    if (const std::optional<Doubt>& doubt = results[i].doubt) {
      if (i < ranked_count) comparison.omitted.push_back({entry.name, doubt->reason});
      continue;
    }
    entry.performance = results[i].performance;
    entry.replication_costs = results[i].replication_costs;
    entry.targets = judge_targets(plant, entry.performance);
    if (optimal && !results[control].doubt)
      set_cost(entry.performance,
               controlled_cost(results[i], results[control], optimal->table()->bounds.cost()));
    hold_to_reference(entry, comparison.reference.lower);
    if (i < ranked_count) comparison.policies.push_back(entry);
  }
  if (comparison.policies.empty()) {
    comparison.stop_reason = std::max(comparison.stop_reason, StopReason::step_limit);
    return;
  }
  std::ranges::stable_sort(comparison.policies, {}, [](const RankedPolicy& policy) {
    return std::pair(policy.targets, policy.performance.cost.mean);
  });
  for (RankedPolicy& policy : comparison.policies)
    policy.above_best = estimate_difference(policy.replication_costs,
                                            comparison.policies.front().replication_costs);
  comparison.recommendation =
      recommend(comparison.policies,
                results[baseline].doubt ? std::nullopt : std::optional(entries[baseline]));
}

}  // namespace

std::string reason_to_omit(const Method& method, const Plant& plant, const MethodOptions& options) {
  if (method.kind == Method::Kind::exact && options.reference != ReferenceChoice::optimal)
    return not_asked_for;
  const std::string misfit = misfit_of(method, plant);
  return misfit.empty() && method.reason_to_skip ? method.reason_to_skip(plant, options) : misfit;
}

Comparison compare(const MethodCatalogue& catalogue, const Plant& plant,
                   const ComparisonRequest& request, const MethodOptions& options) {
  Comparison comparison;
  const std::vector<Method> methods =
      chosen_methods(catalogue, plant, request, options, comparison.omitted);
  // One that is ranked itself is run afresh, so that its time is its own.
  Method exact = optimal_method();
  exact.run = [&request, run = exact.run](const Plant& same, const MethodOptions& watched,
                                          const Starts& none) {
    return remembered(request.memo, &ReferenceMemo::optimum,
                      [&] { return run(same, watched, none); });
  };
  std::vector<Method> to_run = methods;
  if (options.reference == ReferenceChoice::optimal) to_run.push_back(exact);
  auto runs = run_methods(catalogue, plant, to_run, options);
  runs.try_emplace(exact.name, MethodRun{.refusal = not_asked_for});
  for (const auto& [name, run] : runs) {
    if (run.stopped_before_start ||
        (run.outcome && run.outcome->stop_reason == StopReason::interrupted))
      comparison.stop_reason = StopReason::interrupted;
  }

  for (const Method& method : methods) {
    const MethodRun& run = runs.at(method.name);
    const bool is_exact = method.kind == Method::Kind::exact;
    if (run.outcome && (!is_exact || run.outcome->stop_reason == StopReason::finished)) {
      comparison.policies.push_back(
          {.name = method.name, .outcome = *run.outcome, .seconds = run.seconds});
      continue;
    }
    comparison.omitted.push_back(
        {method.name, run.outcome ? why_solver_stopped(*run.outcome) : run.refusal, is_exact});
    if (run.outcome && methods.size() == 1) comparison.stop_reason = run.outcome->stop_reason;
  }
  comparison.reference =
      find_reference(plant, runs.at(exact.name), options, request.memo, comparison.stop_reason);
  if (!comparison.policies.empty()) {
    rank(plant, options, comparison);
  } else if (comparison.stop_reason == StopReason::finished) {
    const Omission& first = comparison.omitted.at(0);
    throw InputError(fmt::format("nothing to compare: {}: {}", first.name, first.reason));
  }
  return comparison;
}

std::vector<std::string> policy_file_names(const MethodCatalogue& catalogue,
                                           const ComparisonRequest& request) {
  std::vector<std::string> names;
  const auto add = [&](const Method& method) {
    names.push_back(method.name + (method.rule ? ".toml" : ".selsp"));
  };
  if (!request.names) std::ranges::for_each(catalogue.methods(), add);
  for (const std::string& name : request.names.value_or(std::vector<std::string>()))
    add(catalogue.find(name));
  for (const auto& [name, policy] : request.given) names.push_back(name + policy->extension());
  return names;
}

std::vector<std::string> save_policies(const Comparison& comparison,
                                       const std::filesystem::path& folder) {
  std::filesystem::create_directories(folder);
  std::vector<std::string> names;
  for (const RankedPolicy& ranked : comparison.policies) {
    const SavedPolicy& policy = *ranked.outcome.policy;
    std::string name = policy.extension().empty() ? "" : ranked.name + policy.extension();
    std::ranges::replace(name, '/', '_');  // in a user's own name
    if (!name.empty()) save_policy(policy, folder / name);
    names.push_back(name);
  }
  return names;
}

}  // namespace selsp
