#include <fmt/format.h>
#include <fmt/ranges.h>

#include "selsp/core/overloaded.hpp"
#include "selsp/core/text.hpp"
#include "selsp/formats/export.hpp"
#include "selsp/plant/work_clock.hpp"
#include "selsp/report/json_parts.hpp"
#include "selsp/report/text_parts.hpp"
#include "selsp/report/views.hpp"

namespace selsp {

namespace {

/// Adds a simulated score to `json`, with whatever the rule knows by formula, and returns its text.
std::string add_score(const Plant& plant, const RuleFacts& facts, const SimulationResult& score,
                      Json& json) {
  if (score.doubt) {
    json.update({{"cost", nullptr},
                 {"half_width", nullptr},
                 {"reason", score.doubt->reason},
                 {"products", Json::array()}});
    return fmt::format("No cost: {}.\n", score.doubt->reason);
  }
  const Performance& performance = score.performance;
  json.update(performance_json(plant, performance));
  if (facts.estimate) json["estimate"] = performance_json(plant, *facts.estimate);
  std::string text;
  for (const auto& [name, value] : facts.figures) {
    json[name] = value;
    text += fmt::format("{}: {:.5g}\n", name, value);
  }
  return text + performance_text(plant, performance, facts.estimate);
}

View scored_view(std::string text, const Json& json, const SimulationResult& score,
                 StopReason so_far) {
  View view = make_view(std::move(text), json);
  if (score.doubt) view.warnings.push_back(score.doubt->reason);
  return with_stop(std::move(view), std::max(so_far, score.stop_reason));
}

View simulated_view(const Plant& plant, const std::string& name, const SimulationResult& result,
                    const RuleFacts& facts) {
  Json json{{"policy", name}};
  const std::string score_text = add_score(plant, facts, result, json);
  json["replications"] = result.replication_costs.size();
  return scored_view(fmt::format("{} on {}, simulated {} times\n{}", name, plant.spec().name,
                                 result.replication_costs.size(), score_text),
                     json, result, StopReason::finished);
}

View replayed_view(const Plant& plant, const std::string& name, const Replay& replay) {
  Json json{{"policy", name}, {"periods", replay.periods}, {"warmed_up", replay.warmed_up}};
  json.update(performance_json(plant, replay.performance));
  return make_view(
      fmt::format("{} on the {} periods of the history of {}, from {}\n"
                  "This is one run, and flatters a policy that was tuned on these same orders.\n{}",
                  name, replay.periods, plant.spec().name,
                  replay.warmed_up ? "the stocks that a first pass left" : "the initial stocks",
                  performance_text(plant, replay.performance)),
      json);
}

View exact_view(const Plant& plant, const std::string& name, const ExactEvaluation& result) {
  Json json{{"policy", name}};
  json.update(performance_json(plant, result.performance));
  json.update(bounds_json(result.bounds));
  std::string text = fmt::format("{} on {}, exactly\n", name, plant.spec().name);
  if (!result.doubt.empty()) {
    for (const char* key : {"cost", "half_width", "lower", "upper"}) json[key] = nullptr;
    json["reason"] = result.doubt;
    return {fmt::format("{}No cost: {}.\n", text, result.doubt), json, {result.doubt}};
  }
  text += bounds_text(result.bounds);
  // The middle of wide bounds is no cost, and its half-width says how far off it may be.
  if (!result.bounds.converged()) {
    json["half_width"] = (result.bounds.upper - result.bounds.lower) / 2;
  } else {
    text += performance_text(plant, result.performance);
  }
  return with_stop(make_view(text, json), result.bounds.stop_reason);
}

}  // namespace

View view_solution(const Plant& plant, const Solved& solution) {
  const CostBounds& bounds = solution.table().bounds;
  const StockGrid& grid = solution.table().grid;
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
    text += fmt::format("Stock caps chosen: {}. The lower bound holds without them.\n",
                        fmt::join(chosen, ", "));
  }
  if (plant.backorders()) {
    json["backlog_limits"] = caps_json(plant, grid.limits().backlogs);
    text += fmt::format(
        "Backlog limits chosen: {}. The lower bound holds without them{}.\n",
        fmt::join(grid.limits().backlogs, ", "),
        std::isinf(bounds.upper) ? "" : "; the upper one puts a high price on what passes them");
  }
  View view = with_stop(make_view(text, json), bounds.stop_reason);
  if (!solution.obstacle.empty())
    view.warnings.push_back("the limits could not be widened further: " + solution.obstacle);
  return view;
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
            {"period_end_price", bound.period_end_price},
            {"blocks", Json::array()},
            {"unmodelled", names(bound.unmodelled)}};
  std::vector<std::string> blocks;
  for (const auto& [products, weight, cost_shares] : bound.blocks) {
    json["blocks"].push_back(
        {{"products", names(products)}, {"weight", weight}, {"cost_shares", cost_shares}});
    blocks.push_back(
        fmt::format("{}{}", fmt::join(names(products), " + "), weight < 1 ? " (in part)" : ""));
  }
  std::string text = fmt::format(
      "{}: no policy {}costs less than {:.6g} {}.\nPrice of machine time: {:.4g}{}. Blocks: {}\n",
      plant.spec().name, plant.has_targets() ? "that meets the targets " : "", bound.lower,
      per_time_unit(plant), bound.machine_price,
      bound.period_end_price > 0
          ? fmt::format(", and of a period's end: {:.4g}", bound.period_end_price)
          : "",
      fmt::join(blocks, ", "));
  if (!bound.unmodelled.empty()) {
    text += fmt::format("The bound is weak: {} could be modelled only coarsely.\n",
                        fmt::join(names(bound.unmodelled), ", "));
  }
  return with_stop(make_view(text, json), bound.stop_reason);
}

View view_found(const Plant& plant, const Found& found) {
  const auto& [method, outcome, score, facts] = found;
  Json json{{"policy", method}};
  const std::string score_text = add_score(plant, facts, score, json);
  json["finished"] = std::max(outcome.stop_reason, score.stop_reason) == StopReason::finished;
  std::string text = fmt::format("{} for {}\n", method, plant.spec().name);
  if (const SavedRule* rule = outcome.policy->as_rule()) {
    json["settings"] = settings_json(*rule);
    text += "\n" + settings_text(*rule);
  }
  if (const auto status = outcome.policy->training()) {
    json["steps"] = status->steps;
    json["curve"] = Json::array();
    for (const auto& [steps, cost] : outcome.curve)
      json["curve"].push_back({{"steps", steps}, {"cost", cost}});
    text +=
        fmt::format("Trained for {} steps\n", describe_count(static_cast<double>(status->steps)));
  }
  return scored_view(text + "\n" + score_text, json, score, outcome.stop_reason)
      .after(outcome.warnings);
}

View view_evaluation(const Plant& plant, const SavedPolicy& saved, const Evaluation& evaluation) {
  return std::visit(
      Overloaded{
          [&](const SimulationResult& result) {
            return simulated_view(plant, saved.name(), result, evaluation.facts);
          },
          [&](const ExactEvaluation& result) { return exact_view(plant, saved.name(), result); },
          [&](const Replay& result) { return replayed_view(plant, saved.name(), result); }},
      evaluation.result);
}

View view_advice(const Plant& plant, const Advice& advice) {
  const std::string& reason = advice.reason;
  Json json{{"action", action_name(advice.product, advice.setup)},
            {"product", nullptr},
            {"quantity", advice.quantity},
            {"reason", reason},
            {"setup_time", advice.setup_time},
            {"making_time", advice.making_time},
            {"duration", advice.setup_time + advice.making_time}};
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
      fmt::format("{} {}{}: {:.9g} units{}.\nThat takes {}{}.\n{}\n", action, name, along,
                  advice.quantity, plant.lots() ? "" : ", if no order comes meanwhile",
                  duration_text(plant, advice.setup_time + advice.making_time),
                  advice.setup_time > 0
                      ? ", of which the setup is " + duration_text(plant, advice.setup_time)
                      : "",
                  reason),
      json);
}

}  // namespace selsp
