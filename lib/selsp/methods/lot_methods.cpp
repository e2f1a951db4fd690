#include "selsp/methods/built_in.hpp"
#include "selsp/methods/effort.hpp"
#include "selsp/methods/saved_rule.hpp"
#include "selsp/policy/base_stock.hpp"
#include "selsp/policy/lot_rules.hpp"

namespace selsp {
namespace {

/// Two numbers need no more.
constexpr int shared_level_evaluations = 480;
constexpr int shared_level_population = 12;

Outcome tune_lot_rule(const Plant& plant, const SharedRule& explained, const MethodOptions& options,
                      const Starts& starts) {
  const Rule& rule = explained->rule;
  const RuleSettings textbook =
      lot_rules::from_base_stock(plant, rule, base_stock::textbook_settings(plant));
  TuningOptions tuning = tuning_options(plant, options);
  if (!options.shared_levels) {
    const RuleSettings& tuned = settings_of(starts[0]);
    return rule_outcome(
        explained, plant,
        tune(plant, rule, {lot_rules::from_base_stock(plant, rule, tuned), textbook},
             tidy_tuning_options(plant, options)));
  }
  Rule shared = rule;
  shared.search_space = lot_rules::shared_search_space;
  shared.drop_product = nullptr;
  tuning.stage = 1;
  tuning.population = shared_level_population;
  tuning.evaluations =
      options.evaluations.value_or(std::min(tuning.evaluations, shared_level_evaluations));
  const RuleSettings even = shared.search_space(plant, textbook).decode(std::vector<double>(2));
  return rule_outcome(explained, plant, tune(plant, shared, {even}, tuning));
}

Method lot_rule_method(Method method, const Rule& rule, const std::string& choice) {
  method.name = rule.name;
  method.rule = std::make_shared<ExplainedRule>(ExplainedRule{
      .rule = rule,
      .how_it_works = choice + " Make one lot that brings it to its level.",
      .headings = {"reorder point", "make up to"},
      .why =
          [&rule](const Advice& advice, const Plant& plant, const RuleSettings& settings) {
            return why_due(advice, plant, settings.values[base_stock::reorder_point],
                           rule.has_sequence);
          },
      .reported = {base_stock::reorder_point, base_stock::order_up_to}});
  method.settings = {flag_setting("shared_levels", &MethodOptions::shared_levels,
                                  "first-in-sequence, lowest-cover: one (s, S) for all products")};
  method.needs = [](const Plant&, const MethodOptions& options) {
    return options.shared_levels ? std::vector<Method>() : std::vector{base_stock_method()};
  };
  method.run = [explained = method.rule](const Plant& plant, const MethodOptions& options,
                                         const Starts& starts) {
    return tune_lot_rule(plant, explained, options, starts);
  };
  return method;
}

}  // namespace

Method first_in_sequence_method() {
  return lot_rule_method(
      {.label = "FIS", .summary = "(s, S) lots, taken in the order of the cheapest tour"},
      lot_rules::first_in_sequence(),
      "Go through the products in sequence, and take the first that is at its reorder point.");
}

Method lowest_cover_method() {
  return lot_rule_method({.label = "LDS", .summary = "(s, S) lots, the least cover first"},
                         lot_rules::lowest_cover(),
                         "Among the products at their reorder points, take the one whose stock "
                         "covers the least time.");
}

}  // namespace selsp
