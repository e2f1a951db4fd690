#include "selsp/report/wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "selsp/core/text.hpp"

namespace selsp {
namespace {

/// A rule's numbers by key, for the plant's products.
class RuleLevels {
 public:
  RuleLevels(const SavedRule& saved, const Plant& plant)
      : rule(*saved.rule), settings(saved.settings_for(plant)) {}

  [[nodiscard]] std::optional<double> get(const std::string& key, int product) const {
    const auto found = std::ranges::find(rule.parameters, key, &RuleParameter::name);
    if (found == rule.parameters.end()) return std::nullopt;
    return settings.values[found - rule.parameters.begin()][product];
  }

  const Rule& rule;
  RuleSettings settings;
};

std::string units_text(double units) { return rounded_text(units, 6); }

std::string cover_text(const Advice& advice, const Plant& plant, int product) {
  const double cover = std::max(0.0, advice.stock[product]) / plant[product].demand_mean;
  const std::string unit = time_unit_name(plant);
  return fmt::format("{} {}{}", rounded_text(cover, 2), unit,
                     unit.size() > 2 && !unit.ends_with('s') ? "s" : "");
}

std::string why_this_product(const Advice& advice, const Plant& plant, const RuleLevels& levels) {
  const int product = advice.product;
  const std::string& name = levels.rule.name;
  const auto due = [&](int n) {
    return plant[n].demand_mean > 0 &&
           advice.stock[n] <= levels.get("reorder_point", n).value_or(-unlimited);
  };
  if (product == advice.setup) return "The machine is set up for it, and its run is not finished.";
  if (name == "basic-period") return "It comes first in the timetable.";
  if (levels.get("safety_stock", product))
    return "It will be the first to fall to its safety stock, setup time allowed for.";
  if (advice.stock[product] <= levels.get("preemption_point", product).value_or(-unlimited))
    return "It is at or below the point at which it jumps the queue.";
  if (due(product)) {
    int others = -1;
    for (int n = 0; n < plant.size(); ++n) others += due(n) ? 1 : 0;
    std::string text = fmt::format("That is at or below its reorder point of {}.",
                                   units_text(levels.get("reorder_point", product).value_or(0)));
    if (others == 0) return text;
    return fmt::format(
        "{} So {} {} other{}, and it is {}.", text, others == 1 ? "is" : "are", others,
        others == 1 ? "" : "s",
        levels.settings.sequence.empty() ? "the most urgent" : "the first of them in the cycle");
  }
  if (!levels.settings.sequence.empty())
    return "It is the next in the cycle that has room for more.";
  if (levels.get("can_order_point", product))
    return "It is not urgent, but low enough to be made while the machine has time.";
  return "The rule puts it first.";
}

std::string why_idle(const Advice& advice, const Plant& plant, const SavedPolicy& saved) {
  int lowest = no_product;
  const auto cover = [&](int n) { return advice.stock[n] / plant[n].demand_mean; };
  for (int n = 0; n < plant.size(); ++n) {
    if (plant[n].demand_mean > 0 && (lowest == no_product || cover(n) < cover(lowest))) lowest = n;
  }
  const char* cause = "At these stocks, waiting has the lowest expected cost.";
  if (const auto* rule = std::get_if<SavedRule>(&saved))
    cause = rule->rule->name == "basic-period"
                ? "The timetable has no lot to make now."
                : "No stock is low enough for the rule to start a run.";
  return fmt::format("{} The least cover is that of {}: about {} of demand.", cause,
                     plant[lowest].name, cover_text(advice, plant, lowest));
}

}  // namespace

std::string time_unit_name(const Plant& plant) {
  return plant.spec().time_unit.empty() ? "time unit" : plant.spec().time_unit;
}

std::string how_it_works(const SavedPolicy& saved) {
  const std::string run_out =
      "Always make the product that will fall to its safety stock first, up to its level. ";
  const std::string breaks_off =
      run_out + "Break a run off when another product falls below its reorder point.";
  const std::map<std::string, std::string> rules{
      {"fixed-cycle",
       "Go through the products in a fixed sequence. Make each up to its level, and skip any that "
       "is there already."},
      {"preemptive-cycle",
       "Go through the products in sequence, making each up to its level. Wait while every stock "
       "is above its early-start "
       "point. A product that falls to its jump-the-queue point goes next."},
      {"base-stock",
       "When a product falls to its reorder point, make it up to its level. If several are due, "
       "take the one that will run "
       "out first. If none is, leave the machine idle."},
      {"can-order",
       "When a product falls to its reorder point, make it up to its level; if several are due, "
       "take the one that will run "
       "out first. With none due, use the spare time: run on to the higher level, or start a "
       "product that is at its "
       "early-start point. Stop such work as soon as another product is due."},
      {"adaptive",
       "Make a product when it falls to its reorder point, at least up to its level. How much "
       "further a run goes, and how "
       "early one starts, moves with the other products' stocks: the figures here are the resting "
       "ones. Ask selsp next for "
       "each decision."},
      {"first-in-sequence",
       "Go through the products in sequence, and take the first that is at its reorder point. Make "
       "one lot that brings it to its level."},
      {"lowest-cover",
       "Among the products at their reorder points, take the one whose stock covers the least "
       "time. Make one lot that brings it to its level."},
      {"fixed-pitch",
       "Time is cut into slots of one pitch. In each, make one lot of the product with the least "
       "cover among those at their "
       "reorder points, or else nothing."},
      {"basic-period",
       "Follow a timetable: each product comes every so many periods, and is made up to its "
       "level."},
      {"emq", breaks_off},
      {"doll-whybark", breaks_off},
      {"fransoo", run_out + "Never break a run off."}};
  const auto found = rules.find(policy_name(saved));
  if (found != rules.end()) return found->second;
  return "This policy has a decision for every combination of stocks, and no levels to read. Ask "
         "selsp next for each decision.";
}

std::string setting_label(const std::string& key) {
  const std::map<std::string, std::string> labels{{"order_up_to", "make up to"},
                                                  {"can_order_point", "early-start point"},
                                                  {"can_order_up_to", "with time to spare, up to"},
                                                  {"preemption_point", "jump-the-queue point"},
                                                  {"stock_ceiling", "never beyond"},
                                                  {"multiplier", "every … periods"}};
  if (labels.contains(key)) return labels.at(key);
  std::string label = key;
  std::ranges::replace(label, '_', ' ');
  return label;
}

std::string reason_for(const Advice& advice, const Plant& plant, const SavedPolicy& saved) {
  const int product = advice.product;
  if (product == no_product) return why_idle(advice, plant, saved);
  const double stock = advice.stock[product];
  const std::string state =
      fmt::format("{} has {} in stock, about {} of demand.", plant[product].name, units_text(stock),
                  cover_text(advice, plant, product));
  std::string why = std::holds_alternative<SavedTable>(saved)
                        ? "At these stocks the exact solution finds no cheaper choice."
                        : "At these stocks the learned policy rates it best.";
  if (const auto* rule = std::get_if<SavedRule>(&saved))
    why = why_this_product(advice, plant, RuleLevels(*rule, plant));
  return fmt::format("{} {} The run takes it to {}.", state, why,
                     units_text(stock + advice.quantity));
}

}  // namespace selsp
