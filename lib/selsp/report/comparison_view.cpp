#include <fmt/format.h>
#include <fmt/ranges.h>

#include "selsp/report/json_parts.hpp"
#include "selsp/report/text_parts.hpp"
#include "selsp/report/text_table.hpp"
#include "selsp/report/views.hpp"

namespace selsp {
namespace {

std::string reference_text(const Plant& plant, const Reference& reference) {
  const std::string lower =
      format_like(reference.lower, reference.lower) + " " + per_time_unit(plant);
  if (reference.kind == Reference::Kind::optimal) {
    std::vector<std::string> caps;
    caps.reserve(reference.chosen_caps.size());
    for (const auto& [name, cap] : reference.chosen_caps)
      caps.push_back(fmt::format("{} {}", name, cap));
    const std::string chosen = caps.empty() ? ""
                                            : fmt::format(", with stock caps that do not bind ({})",
                                                          fmt::join(caps, ", "));
    return fmt::format("The optimum is {}{}.\n", lower, chosen);
  }
  std::string text = fmt::format("No optimum: {}.\n", reference.why_no_optimum);
  if (reference.kind == Reference::Kind::bound)
    text += fmt::format("No policy {}costs less than {}.\n",
                        plant.has_targets() ? "that meets the targets " : "", lower);
  if (!reference.why_no_bound.empty())
    text += fmt::format("No lower bound: {}.\n", reference.why_no_bound);
  return text;
}

std::string ranking_text(const Comparison& comparison) {
  if (comparison.policies.empty()) return "";
  const bool bound = comparison.reference.kind == Reference::Kind::bound;
  const double scale = comparison.policies.front().performance.cost.mean;
  const auto money = [&](double value) { return format_like(value, scale); };
  TextTable table({"", "policy", "cost", "± 95 %", "above optimal", "above the first", "setup",
                   "holding", "shortage"},
                  2);
  int rank = 0;
  for (const RankedPolicy& policy : comparison.policies) {
    const Performance& performance = policy.performance;
    const std::string gap =
        policy.gap ? (bound ? "at most " : "") + format_percent(*policy.gap, bound ? 1 : 2) : "-";
    const std::string above =
        fmt::format("{} ± {}", money(policy.above_best.mean), money(policy.above_best.half_width));
    ++rank;
    table.add({std::to_string(rank), policy.name + target_note(policy.targets),
               money(performance.cost.mean), money(performance.cost.half_width), gap,
               rank == 1 ? "" : above, money(performance.split.setup),
               money(performance.split.holding), money(performance.split.shortage)});
  }
  return table.str();
}

std::string as_text(const Plant& plant, const Comparison& comparison) {
  std::string text = plant.spec().name + "\n";
  text += reference_text(plant, comparison.reference) + "\n" + ranking_text(comparison);
  if (!comparison.policies.empty() && comparison.reference.kind == Reference::Kind::bound &&
      comparison.policies.front().gap) {
    text += fmt::format("\n{} is at most {} above optimal.\n", comparison.policies.front().name,
                        format_percent(*comparison.policies.front().gap));
  }
  if (comparison.recommendation)
    text += fmt::format("\nRecommended for a planner: {}\n",
                        comparison.policies[comparison.recommendation->policy].name);
  const std::vector<std::string> omitted = omission_lines(comparison.omitted);
  if (!omitted.empty()) text += fmt::format("\nLeft out:\n  {}\n", fmt::join(omitted, "\n  "));
  return text;
}

Json as_json(const Plant& plant, const Comparison& comparison) {
  const Reference& reference = comparison.reference;
  const bool known = reference.kind != Reference::Kind::none;
  const bool optimal = reference.kind == Reference::Kind::optimal;

  Json json{{"plant", plant.spec().name},
            {"reference",
             {{"kind", reference.word()}, {"lower", known ? Json(reference.lower) : Json()}}},
            {"policies", Json::array()},
            {"omitted", omissions_json(comparison.omitted)},
            {"recommended", nullptr},
            {"finished", comparison.stop_reason == StopReason::finished}};
  if (!optimal) json["reference"]["reason"] = reference.why_no_optimum;
  if (!reference.why_no_bound.empty()) json["reference"]["bound_reason"] = reference.why_no_bound;
  for (const auto& [name, cap] : reference.chosen_caps)
    json["reference"]["chosen_caps"][name] = cap;
  for (const RankedPolicy& policy : comparison.policies) {
    Json row{{"name", policy.name},
             {"gap", policy.gap ? Json(*policy.gap) : Json()},
             {"above_best",
              {{"cost", policy.above_best.mean}, {"half_width", policy.above_best.half_width}}}};
    row.update(performance_json(plant, policy.performance));
    row["replication_costs"] = policy.replication_costs;
    json["policies"].push_back(std::move(row));
  }
  if (const std::optional<Recommendation>& advice = comparison.recommendation) {
    json["recommended"] = comparison.policies[advice->policy].name;
    if (advice->baseline) {
      const Estimate& cost = advice->baseline->performance.cost;
      json["baseline"] = {
          {"name", advice->baseline->name},
          {"cost", cost.mean},
          {"half_width", cost.half_width},
          {"saving", {{"cost", advice->saving.mean}, {"half_width", advice->saving.half_width}}}};
    }
  }
  return json;
}

}  // namespace

View view_comparison(const Plant& plant, const Comparison& comparison) {
  View view = make_view(as_text(plant, comparison), as_json(plant, comparison));
  for (const RankedPolicy& policy : comparison.policies)
    std::ranges::copy(policy.outcome.warnings, std::back_inserter(view.warnings));
  if (comparison.stop_reason == StopReason::step_limit) {
    view.warnings.emplace_back("no policy has a cost that can be vouched for");
    return view;
  }
  return with_stop(std::move(view), comparison.stop_reason);
}

}  // namespace selsp
