#include "selsp/methods/built_in.hpp"
#include "selsp/methods/saved_rule.hpp"
#include "selsp/policy/base_stock.hpp"
#include "selsp/policy/fixed_cycle.hpp"
#include "selsp/policy/preemptive_cycle.hpp"

namespace selsp {
namespace {

SharedRule explained_fixed_cycle() {
  return std::make_shared<ExplainedRule>(ExplainedRule{
      .rule = fixed_cycle::rule(),
      .how_it_works = "Go through the products in a fixed sequence. Make each up to its level, and "
                      "skip any that is there already.",
      .headings = {"make up to"},
      .why = [](const Advice&, const Plant&, const RuleSettings&) { return next_in_cycle; },
      .reported = {fixed_cycle::order_up_to}});
}

SharedRule explained_preemptive_cycle() {
  return std::make_shared<ExplainedRule>(
      ExplainedRule{.rule = preemptive_cycle::rule(),
                    .how_it_works = "Go through the products in sequence, making each up to its "
                                    "level. Wait while every stock is above its early-start point. "
                                    "A product that falls to its jump-the-queue point goes next.",
                    .headings = {"jump-the-queue point", "early-start point", "make up to"},
                    .why =
                        [](const Advice& advice, const Plant&, const RuleSettings& settings) {
                          const double point =
                              settings.values[preemptive_cycle::preemption_point][advice.product];
                          return advice.stock[advice.product] <= point
                                     ? "It is at or below the point at which it jumps the queue."
                                     : next_in_cycle;
                        },
                    .reported = {preemptive_cycle::order_up_to}});
}

}  // namespace

Method common_cycle_method() {
  return by_formula({.name = "common-cycle",
                     .label = "FCP0",
                     .summary = "every product once per cycle, levels by formula",
                     .rule = explained_fixed_cycle()},
                    fixed_cycle::common_cycle_settings);
}

Method fixed_cycle_method() {
  return by_search({.name = fixed_cycle::rule().name,
                    .label = "FCP1",
                    .summary = "a tuned cycle with order-up-to levels",
                    .needs = always({common_cycle_method(), base_stock_method()}),
                    .rule = explained_fixed_cycle()},
                   [](const Plant& plant, const Starts& starts) {
                     return std::vector{settings_of(starts[0]), fixed_cycle::from_base_stock(
                                                                    plant, settings_of(starts[1]))};
                   });
}

Method preemptive_cycle_method() {
  return by_search({.name = preemptive_cycle::rule().name,
                    .label = "FCP2",
                    .summary = "a cycle that idles, and lets urgent products jump the queue",
                    .needs = always({fixed_cycle_method(), base_stock_method()}),
                    .rule = explained_preemptive_cycle()},
                   [](const Plant& plant, const Starts& starts) {
                     const RuleSettings& levels = settings_of(starts[1]);
                     return std::vector{
                         preemptive_cycle::from_fixed_cycle(plant, settings_of(starts[0])),
                         preemptive_cycle::from_base_stock(plant, levels, true),
                         preemptive_cycle::from_base_stock(plant, levels, false),
                         preemptive_cycle::from_base_stock(
                             plant, base_stock::with_dropped_products(plant, levels), false)};
                   });
}

}  // namespace selsp
