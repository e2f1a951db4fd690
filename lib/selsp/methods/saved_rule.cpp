#include "selsp/methods/saved_rule.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>

#include "selsp/core/text.hpp"
#include "selsp/methods/effort.hpp"
#include "selsp/methods/method.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/policy/admissible.hpp"

namespace selsp {

namespace {

/// The rows of `table` are those of the products that are made, in the plant's order.
void add_lot_rules(RuleTable& table, const Plant& plant) {
  for (const auto& [heading, figure] : {std::pair{"make at least", &Product::min_lot},
                                        {"in multiples of", &Product::lot_multiple}}) {
    if (std::ranges::max(plant.products(), {}, figure).*figure == 0) continue;
    table.rows[0].emplace_back(heading);
    for (std::size_t i = 1; i < table.rows.size(); ++i) {
      const double value = plant[plant.index_of(table.rows[i][0])].*figure;
      table.rows[i].push_back(value > 0 ? rounded_text(value, 6) : "");
    }
  }
}

}  // namespace

std::string misfit_of(const Method& method, const Plant& plant) {
  const bool rule_asks = method.rule && method.rule->rule.misfit;
  return first_misfit({method.misfit ? method.misfit(plant) : "",
                       rule_asks ? method.rule->rule.misfit(plant) : ""});
}

std::unique_ptr<Policy> SavedRule::on(const Plant& plant) const {
  if (rule().misfit) require_fit(name(), rule().misfit(plant));
  return rule().make_policy(plant, settings_for(plant));
}

std::string SavedRule::file_contents() const {
  std::string toml = settings_to_toml(rule(), named_);
  // A user's rule can have keys or numbers that no file may hold.
  read_settings(rule(),
                TomlTable::parse(toml, name() + " is not saved, as it would not open again"));
  return toml;
}

RuleTable SavedRule::levels(const Plant& plant) const {
  constexpr int digits = 5;
  const RuleSettings settings = settings_for(plant);
  const std::vector<double> ceilings = checked_ceilings(*on(plant), plant);
  std::vector<std::string> headings = rule_->headings;
  for (std::size_t i = headings.size(); i < rule().parameters.size(); ++i)
    headings.push_back(rule().parameters[i].name);
  RuleTable table{.rows = {{"product"}}};
  std::ranges::remove_copy(headings, std::back_inserter(table.rows[0]), "");
  for (int n = 0; n < plant.size(); ++n) {
    if (ceilings[n] <= 0 && !plant.backorders()) {
      table.never_made.push_back(plant[n].name);
      continue;
    }
    auto& row = table.rows.emplace_back(std::vector{plant[n].name});
    for (std::size_t i = 0; i < headings.size(); ++i) {
      const double value = settings.values[i][n];
      if (!headings[i].empty())
        row.push_back(value < 0 && !plant.backorders() ? "none" : rounded_text(value, digits));
    }
  }
  add_lot_rules(table, plant);
  for (std::size_t i = 0; i < settings.shared.size(); ++i)
    table.notes.push_back(fmt::format("The {} is {}.", rule().shared_parameters[i],
                                      time_text(plant, settings.shared[i], digits)));
  std::vector<std::string> cycle;
  cycle.reserve(settings.sequence.size());
  for (const int n : settings.sequence) cycle.push_back(plant[n].name);
  if (!cycle.empty())
    table.notes.push_back(fmt::format("Sequence: {}, and again.", fmt::join(cycle, " → ")));
  return table;
}

std::string SavedRule::why(const Advice& advice, const Plant& plant) const {
  if (advice.product == no_product) return rule_->why_idle;
  if (advice.product == advice.setup)
    return "The machine is set up for it, and its run is not finished.";
  return rule_->why ? rule_->why(advice, plant, settings_for(plant)) : "The rule puts it first.";
}

RuleFacts SavedRule::facts(const Plant& plant) const {
  return rule().facts ? rule().facts(plant, settings_for(plant)) : RuleFacts{};
}

std::map<std::string, double> SavedRule::figures(const Plant& plant) const {
  const RuleSettings& settings = named_.settings;
  const RuleFacts known = facts(plant);
  std::map<std::string, double> found(known.figures.begin(), known.figures.end());
  if (known.estimate) found["estimated_cost"] = known.estimate->cost.mean;
  for (const int i : rule_->reported)
    found["mean_" + rule().parameters[i].name] =
        std::accumulate(settings.values[i].begin(), settings.values[i].end(), 0.0) / plant.size();
  for (std::size_t i = 0; i < settings.shared.size(); ++i)
    found[rule().shared_parameters[i]] = settings.shared[i];
  return found;
}

Outcome rule_outcome(SharedRule rule, const Plant& plant, TuningResult tuned) {
  return {std::make_shared<SavedRule>(
              std::move(rule), NamedSettings{plant.product_names(), std::move(tuned.settings)}),
          std::move(tuned.curve), tuned.stop_reason};
}

Method by_formula(Method method, std::function<RuleSettings(const Plant&)> formula) {
  method.kind = Method::Kind::formula;
  method.run = [rule = method.rule, formula = std::move(formula)](
                   const Plant& plant, const MethodOptions&, const Starts&) {
    return rule_outcome(rule, plant, {formula(plant)});
  };
  return method;
}

Method by_search(Method method,
                 std::function<std::vector<RuleSettings>(const Plant&, const Starts&)> first) {
  method.run = [rule = method.rule, first = std::move(first)](
                   const Plant& plant, const MethodOptions& options, const Starts& starts) {
    return rule_outcome(
        rule, plant,
        tune(plant, rule->rule, first(plant, starts), tidy_tuning_options(plant, options)));
  };
  return method;
}

std::string why_due(const Advice& advice, const Plant& plant,
                    const std::vector<double>& reorder_points, bool in_sequence,
                    const std::string& otherwise) {
  const auto due = [&](int n) {
    return plant[n].demand_mean > 0 && advice.stock[n] <= reorder_points[n];
  };
  if (!due(advice.product)) return in_sequence ? next_in_cycle : otherwise;
  const auto others = std::ranges::count_if(plant.by_name(), due) - 1;
  std::string text = fmt::format("That is at or below its reorder point of {}.",
                                 rounded_text(reorder_points[advice.product], 6));
  if (others == 0) return text;
  return fmt::format("{} So {} {}, and it is {}.", text, others == 1 ? "is" : "are",
                     counted(others, "other"),
                     in_sequence ? "the first of them in the cycle" : "the most urgent");
}

}  // namespace selsp
