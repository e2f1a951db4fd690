#include "selsp/methods/avi_doubts.hpp"

#include <fmt/format.h>

#include <cmath>

#include "selsp/core/text.hpp"
#include "selsp/cyclic/common_cycle.hpp"
#include "selsp/methods/built_in.hpp"
#include "selsp/methods/rule_check.hpp"

namespace selsp {
namespace {

/// It is 20 % and more above the best rule from five products on.
constexpr int most_products_to_compete = 4;
/// At the paper's effort it is wanted for the record, but its basis grows with the products' cube.
constexpr int most_products_at_paper_effort = 15;
/// With more, one unit's worth is lost in the noise, and in the width of a bin.
constexpr double most_epochs_per_run = 150;
/// "Far above" a rule that is itself some 20 % above the optimum.
constexpr double far_above = 1.15;

bool has_long_runs(const Plant& plant, double leniency = 1) {
  return epochs_per_cycle(plant) > leniency * most_epochs_per_run * plant.size();
}

std::string likely_cause(const Plant& plant, const AviState& state) {
  const double horizon = 1 / (state.settings.discount_rate * typical_cycle_time(plant));
  if (horizon < 4) {
    return fmt::format("its discount rate looks only {} cycles ahead; lower it",
                       rounded_text(horizon, 2));
  }
  if (has_long_runs(plant))
    return "it decides unit by unit, and a run holds too many; td-pairwise does not";
  if (10 * state.steps < paper_steps(plant.size())) {
    return fmt::format("it has taken {} steps, where the paper takes {}",
                       describe_count(static_cast<double>(state.steps)),
                       describe_count(static_cast<double>(paper_steps(plant.size()))));
  }
  if (plant.size() > most_products_to_compete)
    return "its update is too noisy for so many products; try td-pairwise";
  if (state.settings.steps_between_checks == 0)
    return "its frozen policy may have a trap at low stocks, which restarts and checks avoid";
  return "its basis or its step size does not suit the plant; try td-pairwise";
}

}  // namespace

std::vector<std::pair<std::string, std::unique_ptr<Policy>>> untuned_rules(const Plant& plant) {
  std::vector<std::pair<std::string, std::unique_ptr<Policy>>> rules;
  for (const Method& simple : {textbook_base_stock_method(), common_cycle_method()})
    rules.emplace_back(simple.name, simple.run(plant, {}, {}).policy->on(plant));
  return rules;
}

std::string avi_reason_to_skip(const Plant& plant, const MethodOptions& options) {
  const int most =
      options.effort == Effort::paper ? most_products_at_paper_effort : most_products_to_compete;
  if (plant.size() > most) return fmt::format("it cannot compete beyond {} products", most);
  if (has_long_runs(plant, options.effort == Effort::paper ? 10 : 1))
    return "it decides unit by unit, and cannot compete with runs so long";
  return {};
}

std::optional<std::string> avi_warning(const SavedAvi& saved) {
  const Plant& plant = *saved.original_plant();
  const auto policy = saved.on(plant);
  for (const auto& [name, rule] : untuned_rules(plant)) {
    const RuleCheck check = brief_check(plant, *policy, *rule, saved.state().settings.seed);
    if (!(check.cost - check.half_width > far_above * check.rule_cost)) continue;
    const std::string finding = std::isfinite(check.cost) && check.rule_cost > 0
                                    ? fmt::format("costs {} times as much as",
                                                  rounded_text(check.cost / check.rule_cost, 2))
                                    : "is far worse than";
    return fmt::format("{} {} the untuned rule {}. The likely cause: {}", saved.name(), finding,
                       name, likely_cause(plant, saved.state()));
  }
  return std::nullopt;
}

}  // namespace selsp
