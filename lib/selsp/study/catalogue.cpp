#include "selsp/study/catalogue.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"
#include "selsp/exact/solve.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/policy/base_stock.hpp"
#include "selsp/policy/can_order.hpp"
#include "selsp/policy/fixed_cycle.hpp"
#include "selsp/policy/lot_rules.hpp"
#include "selsp/policy/preemptive_cycle.hpp"
#include "selsp/policy/run_out_rules.hpp"
#include "selsp/study/adaptive_method.hpp"
#include "selsp/study/avi_method.hpp"
#include "selsp/study/effort.hpp"
#include "selsp/study/learned_method.hpp"
#include "selsp/study/lot_methods.hpp"
#include "selsp/study/run_out_method.hpp"

namespace selsp {
namespace {

Method optimal_method() {
  return {.name = "optimal",
          .label = "RVI",
          .summary = "the optimal policy, by relative value iteration",
          .kind = Method::Kind::exact,
          .misfit = markov_misfit,
          .run = [](const Plant& plant, const MethodOptions& options, const Starts&) {
            auto table = std::make_shared<PolicyTable>(solve(plant, solve_options(options)).table);
            return Outcome{.policy = SavedTable{plant, table},
                           .stop_reason = table->bounds.stop_reason};
          }};
}

Method by_formula(Method method, RuleSettings (*formula)(const Plant&)) {
  method.kind = Method::Kind::formula;
  method.run = [rule = method.rule, formula](const Plant& plant, const MethodOptions&,
                                             const Starts&) {
    return Outcome{.policy = SavedRule{rule, plant.product_names(), formula(plant)}};
  };
  return method;
}

/// Restates the settings of simpler methods, in the order that they were named, as starts.
using Lift = std::vector<RuleSettings> (*)(const Plant&, const std::vector<RuleSettings>&);

Method by_search(Method method, const std::vector<std::string>& simpler, Lift lift) {
  method.needs = [simpler](const Plant&, const MethodOptions&) { return simpler; };
  method.run = [rule = method.rule, lift](const Plant& plant, const MethodOptions& options,
                                          const Starts& starts) {
    std::vector<RuleSettings> found;
    for (const Outcome* start : starts)
      found.push_back(std::get<SavedRule>(start->policy).settings);
    return tuned_outcome(plant, *rule,
                         tune(plant, *rule, lift(plant, found), tuning_options(plant, options)));
  };
  return method;
}

std::vector<Method> built_in_methods() {
  return {
      optimal_method(),
      by_formula({.name = "common-cycle",
                  .label = "FCP0",
                  .summary = "every product once per cycle, levels by formula",
                  .rule = &fixed_cycle::rule()},
                 fixed_cycle::common_cycle_settings),
      by_search({.name = "fixed-cycle",
                 .label = "FCP1",
                 .summary = "a tuned cycle with order-up-to levels",
                 .rule = &fixed_cycle::rule()},
                {"common-cycle", "base-stock"},
                [](const Plant& plant, const std::vector<RuleSettings>& found) {
                  return std::vector{found[0], fixed_cycle::from_base_stock(plant, found[1])};
                }),
      by_search({.name = "preemptive-cycle",
                 .label = "FCP2",
                 .summary = "a cycle that idles, and lets urgent products jump the queue",
                 .rule = &preemptive_cycle::rule()},
                {"fixed-cycle", "base-stock"},
                [](const Plant& plant, const std::vector<RuleSettings>& found) {
                  return std::vector{preemptive_cycle::from_fixed_cycle(plant, found[0]),
                                     preemptive_cycle::from_base_stock(plant, found[1], true),
                                     preemptive_cycle::from_base_stock(plant, found[1], false)};
                }),
      by_formula({.name = "textbook-base-stock",
                  .label = "BSP0",
                  .summary = "reorder points and order-up-to levels by formula",
                  .rule = &base_stock::rule()},
                 base_stock::textbook_settings),
      by_search({.name = "base-stock",
                 .label = "BSP1",
                 .summary = "tuned reorder points and order-up-to levels",
                 .rule = &base_stock::rule()},
                {"textbook-base-stock"},
                [](const Plant&, const std::vector<RuleSettings>& found) { return found; }),
      by_search({.name = "can-order",
                 .label = "BSP2",
                 .summary = "base stock, with optional work that urgent products interrupt",
                 .rule = &can_order::rule()},
                {"base-stock"},
                [](const Plant& plant, const std::vector<RuleSettings>& found) {
                  return std::vector{can_order::from_base_stock(plant, found[0])};
                }),
      adaptive_method(),
      avi_method(false),
      avi_method(true),
      learned_method(),
      lot_rule_method(lot_rules::first_in_sequence()),
      lot_rule_method(lot_rules::lowest_cover()),
      fixed_pitch_method(),
      basic_period_method(),
      run_out_method(run_out_rules::emq()),
      run_out_method(run_out_rules::doll_whybark()),
      run_out_method(run_out_rules::fransoo()),
  };
}

}  // namespace

Outcome tuned_outcome(const Plant& plant, const Rule& rule, TuningResult tuned) {
  return {SavedRule{&rule, plant.product_names(), std::move(tuned.settings)},
          std::move(tuned.curve), tuned.stop_reason};
}

Outcome loaded_outcome(SavedPolicy saved) {
  Outcome outcome{std::move(saved)};
  if (const LearningCurve* curve = learning_curve(outcome.policy)) outcome.curve = curve->points;
  return outcome;
}

std::string misfit_of(const Method& method, const Plant& plant) {
  const bool rule_asks = method.rule != nullptr && method.rule->misfit;
  return first_misfit(
      {method.misfit ? method.misfit(plant) : "", rule_asks ? method.rule->misfit(plant) : ""});
}

const std::vector<Method>& catalogue() {
  static const std::vector<Method> methods = built_in_methods();
  return methods;
}

const Method& find_method(const std::string& name) {
  const std::string wanted = lower_case(name);
  std::vector<std::string> names;
  for (const Method& method : catalogue()) {
    if (wanted == method.name || (!wanted.empty() && wanted == lower_case(method.label)))
      return method;
    names.push_back(method.name);
  }
  throw InputError(fmt::format("unknown policy '{}'; {}", name, suggestion(name, names)));
}

void require_command(const Method& method, bool training) {
  const bool trained = method.kind == Method::Kind::training;
  if (method.kind == Method::Kind::exact)
    throw InputError("the optimal policy comes from `selsp solve`");
  if (trained != training) {
    throw InputError(
        fmt::format("{} comes from `selsp {}`", method.name, trained ? "train" : "search"));
  }
}

void require_free_name(const std::string& name) {
  const std::string wanted = lower_case(name);
  if (name.empty() || std::ranges::any_of(catalogue(), [&](const Method& method) {
        return wanted == method.name || wanted == lower_case(method.label);
      }))
    throw InputError(fmt::format(
        "'{}' cannot name a policy of your own: it is empty, or a built-in one's", name));
}

const Rule& find_rule(const std::string& name) {
  const Method& method = find_method(name);
  if (method.rule == nullptr)
    throw InputError(fmt::format("'{}' is not a rule with settings", name));
  return *method.rule;
}

}  // namespace selsp
