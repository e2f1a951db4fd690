#include <fmt/format.h>

#include "selsp/core/text.hpp"
#include "selsp/io/export.hpp"
#include "selsp/report/json_parts.hpp"
#include "selsp/report/text_parts.hpp"
#include "selsp/report/views.hpp"
#include "selsp/report/wording.hpp"
#include "selsp/study/training.hpp"

namespace selsp {

namespace {

/// Adds a simulated score to `json`, with whatever the rule knows by formula, and returns its text.
std::string add_score(const Plant& plant, const SavedPolicy& saved, const Performance& performance,
                      Json& json) {
  const auto* rule = std::get_if<SavedRule>(&saved);
  const RuleFacts facts = rule != nullptr && rule->rule->facts
                              ? rule->rule->facts(plant, rule->settings_for(plant))
                              : RuleFacts{};
  json.update(performance_json(plant, performance));
  if (facts.estimate) json["estimate"] = performance_json(plant, *facts.estimate);
  std::string text;
  for (const auto& [name, value] : facts.figures) {
    json[name] = value;
    text += fmt::format("{}: {:.5g}\n", name, value);
  }
  return text + performance_text(plant, performance, facts.estimate);
}

}  // namespace

View view_solution(const Plant& plant, const Solution& solution) {
  const CostBounds& bounds = solution.table.bounds;
  const StockGrid& grid = solution.table.grid;
  Json json{{"cost", bounds.cost()}};
  json.update(bounds_json(bounds));
  json["states"] = grid.states();
  json["caps"] = caps_json(plant, grid.caps());

  std::string text = fmt::format("{}: {} states\n", plant.spec().name,
                                 describe_count(static_cast<double>(grid.states())));
  if (bounds.converged())
    text += fmt::format("Optimal cost {}: {:.8g}\n", per_time_unit(plant), bounds.cost());
  text += bounds_text(bounds);
  std::vector<std::string> chosen;
  for (const int n : solution.products_with_chosen_cap) {
    chosen.push_back(fmt::format("{} {}", plant[n].name, grid.caps()[n]));
    json["chosen_caps"][plant[n].name] = grid.caps()[n];
  }
  if (!chosen.empty()) {
    text += fmt::format("Stock caps chosen: {}. {}\n", fmt::join(chosen, ", "),
                        bounds.converged() ? "The optimal policy never reaches them."
                                           : "They have not been shown not to bind.");
  }
  if (plant.backorders()) {
    json["backlog_limits"] = caps_json(plant, grid.limits().backlogs);
    text +=
        fmt::format("Backlog limits chosen: {}.{}\n", fmt::join(grid.limits().backlogs, ", "),
                    bounds.converged() ? " What passes them costs less than the tolerance." : "");
  }
  return make_view(text, json);
}

View view_bound(const Plant& plant, const LowerBound& bound) {
  const auto names = [&](const std::vector<int>& products) {
    std::vector<std::string> list;
    list.reserve(products.size());
    for (const int n : products) list.push_back(plant[n].name);
    return list;
  };
  Json json{{"lower", bound.lower},
            {"machine_price", bound.machine_price},
            {"blocks", Json::array()},
            {"unmodelled", names(bound.unmodelled)}};
  std::vector<std::string> blocks;
  for (const auto& [products, weight] : bound.blocks) {
    json["blocks"].push_back({{"products", names(products)}, {"weight", weight}});
    blocks.push_back(
        fmt::format("{}{}", fmt::join(names(products), " + "), weight < 1 ? " (half)" : ""));
  }
  std::string text = fmt::format(
      "{}: no policy costs less than {:.6g} {}.\nPrice of machine time: {:.4g}. Blocks: {}\n",
      plant.spec().name, bound.lower, per_time_unit(plant), bound.machine_price,
      fmt::join(blocks, ", "));
  if (!bound.unmodelled.empty()) {
    text += fmt::format("The bound is weak: the stocks of {} run too high to model.\n",
                        fmt::join(names(bound.unmodelled), ", "));
  }
  return make_view(text, json);
}

View view_outcome(const Plant& plant, const std::string& method, const Outcome& outcome,
                  const SimulationResult& score) {
  Json json{{"policy", method}};
  const std::string score_text = add_score(plant, outcome.policy, score.performance, json);
  json["finished"] = std::max(outcome.stop_reason, score.stop_reason) == StopReason::finished;
  std::string text = fmt::format("{} for {}\n", method, plant.spec().name);
  if (const auto* rule = std::get_if<SavedRule>(&outcome.policy)) {
    json["settings"] = settings_json(*rule);
    text += "\n" + settings_text(*rule);
  }
  if (const auto status = training_status(outcome.policy)) {
    json["steps"] = status->steps;
    json["curve"] = Json::array();
    for (const auto& [steps, cost] : outcome.curve)
      json["curve"].push_back({{"steps", steps}, {"cost", cost}});
    text +=
        fmt::format("Trained for {} steps\n", describe_count(static_cast<double>(status->steps)));
  }
  return make_view(text + "\n" + score_text, json);
}

View view_evaluation(const Plant& plant, const SavedPolicy& saved, const SimulationResult& result) {
  Json json{{"policy", policy_name(saved)}};
  const std::string score_text = add_score(plant, saved, result.performance, json);
  json["replications"] = result.replication_costs.size();
  return make_view(fmt::format("{} on {}, simulated {} times\n{}", policy_name(saved),
                               plant.spec().name, result.replication_costs.size(), score_text),
                   json);
}

View view_evaluation(const Plant& plant, const SavedPolicy& saved, const ExactEvaluation& result) {
  Json json{{"policy", policy_name(saved)}};
  json.update(performance_json(plant, result.performance));
  json.update(bounds_json(result.bounds));
  return make_view(
      fmt::format("{} on {}, exactly\n{}{}", policy_name(saved), plant.spec().name,
                  bounds_text(result.bounds), performance_text(plant, result.performance)),
      json);
}

View view_advice(const Plant& plant, const SavedPolicy& saved, const Advice& advice) {
  const std::string reason = reason_for(advice, plant, saved);
  Json json{{"action", action_name(advice.product, advice.setup)},
            {"product", nullptr},
            {"quantity", advice.quantity},
            {"reason", reason}};
  if (advice.product == no_product)
    return make_view("Leave the machine idle.\n" + reason + "\n", json);
  const std::string& name = plant[advice.product].name;
  json["product"] = name;
  const std::string action = advice.product == advice.setup ? "Go on making" : "Set up for";
  std::string along;
  if (advice.partner != no_product) {
    json["partner"] = plant[advice.partner].name;
    along = " together with " + plant[advice.partner].name;
  }
  return make_view(
      fmt::format("{} {}{}: {:.9g} units{}.\n{}\n", action, name, along, advice.quantity,
                  plant.lots() ? "" : ", if no order comes meanwhile", reason),
      json);
}

}  // namespace selsp
