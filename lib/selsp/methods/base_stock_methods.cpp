#include "selsp/methods/built_in.hpp"
#include "selsp/methods/effort.hpp"
#include "selsp/methods/saved_rule.hpp"
#include "selsp/policy/base_stock.hpp"
#include "selsp/policy/can_order.hpp"
#include "selsp/spreadsheets/product_rows.hpp"

namespace selsp {
namespace {

constexpr const char* from_base_stock = "from_base_stock";

SharedRule explained_base_stock() {
  return std::make_shared<ExplainedRule>(ExplainedRule{
      .rule = base_stock::rule(),
      .how_it_works =
          "When a product falls to its reorder point, make it up to its level. If several are due, "
          "take the one that will run out first, its setup time allowed for. If none is, leave the "
          "machine idle.",
      .headings = {"reorder point", "make up to"},
      .why =
          [](const Advice& advice, const Plant& plant, const RuleSettings& settings) {
            return why_due(advice, plant, settings.values[base_stock::reorder_point], false);
          },
      .reported = {base_stock::reorder_point, base_stock::order_up_to}});
}

SharedRule explained_can_order() {
  return std::make_shared<ExplainedRule>(ExplainedRule{
      .rule = can_order::rule(),
      .how_it_works = "When a product falls to its reorder point, make it up to its level; if "
                      "several are due, take the one that will run out first, its setup time "
                      "allowed for. With none due, use "
                      "the spare time: run on to the higher level, or start a product that is at "
                      "its early-start point. Stop such work as soon as another product is due.",
      .headings = {"reorder point", "make up to", "early-start point", "with time to spare, up to"},
      .why =
          [](const Advice& advice, const Plant& plant, const RuleSettings& settings) {
            return why_due(advice, plant, settings.values[can_order::reorder_point], false,
                           with_time_to_spare);
          },
      .reported = {can_order::reorder_point, can_order::order_up_to}});
}

/// The base-stock rule lies in a shallow valley of its own: with its high reorder points, optional
/// work is interrupted at once and so gains nothing. A search from there seldom leaves it.
Outcome tune_can_order(const Plant& plant, const MethodOptions& options, const Starts& starts) {
  const RuleSettings& levels = settings_of(starts[0]);
  TuningOptions tuning = tidy_tuning_options(plant, options);
  auto start_from = can_order::from_base_stock;
  if (!has_own_flag(options, from_base_stock)) {
    tuning.fallback = can_order::from_base_stock(plant, levels);
    start_from = can_order::with_optional_runs;
  }
  const std::vector first{start_from(plant, levels),
                          start_from(plant, base_stock::with_dropped_products(plant, levels))};
  return rule_outcome(explained_can_order(), plant, tune(plant, can_order::rule(), first, tuning));
}

}  // namespace

Method textbook_base_stock_method() {
  return by_formula({.name = "textbook-base-stock",
                     .label = "BSP0",
                     .summary = "reorder points and order-up-to levels by formula",
                     .rule = explained_base_stock()},
                    base_stock::textbook_settings);
}

Method base_stock_method() {
  return by_search(
      {.name = base_stock::rule().name,
       .label = "BSP1",
       .summary = "tuned reorder points and order-up-to levels",
       .needs = always({textbook_base_stock_method()}),
       .rule = explained_base_stock()},
      [](const Plant&, const Starts& starts) { return std::vector{settings_of(starts[0])}; });
}

Method can_order_method() {
  return {.name = can_order::rule().name,
          .label = "BSP2",
          .summary = "base stock, with optional work that urgent products interrupt",
          .settings = {own_setting({.key = from_base_stock,
                                    .type = Setting::Type::flag,
                                    .help = "can-order: start the search from the tuned base-stock "
                                            "rule, as the paper does"})},
          .needs = always({base_stock_method()}),
          .run = tune_can_order,
          .rule = explained_can_order()};
}

SharedPolicy base_stock_table(const Plant& plant, const Sheet& sheet) {
  const std::vector<std::string> names = plant.product_names();
  return std::make_shared<SavedRule>(
      explained_base_stock(),
      NamedSettings{
          names, {read_per_product(sheet, {"reorder_point", "order_up_to"}, ProductNames(names))}});
}

}  // namespace selsp
