#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "selsp/core/machine.hpp"
#include "selsp/core/statistics.hpp"
#include "selsp/core/text.hpp"
#include "selsp/policy/tally.hpp"
#include "selsp/report/html.hpp"
#include "selsp/report/pages.hpp"
#include "selsp/report/pictures.hpp"
#include "selsp/report/text_parts.hpp"
#include "selsp/report/text_table.hpp"
#include "selsp/report/wording.hpp"
#include "selsp/study/recommendation.hpp"

namespace selsp {
namespace {

std::string with_interval(const Estimate& estimate, double scale) {
  const std::string mean = format_like(estimate.mean, 10 * scale);
  return estimate.half_width > 0 ? mean + " ± " + format_like(estimate.half_width, 10 * scale)
                                 : mean;
}

std::string saving_text(const Plant& plant, const Recommendation& advice) {
  if (advice.baseline.empty()) return "";
  if (advice.policy->name == advice.baseline)
    return "No other rule that was tried is measurably cheaper.";
  const double base = advice.baseline_performance.cost.mean;
  const Estimate size{std::abs(advice.saving.mean), advice.saving.half_width};
  return fmt::format("That {} {} {} ({}) {} {}{}.", advice.saving.mean >= 0 ? "saves" : "is",
                     with_interval(size, advice.policy->performance.cost.mean),
                     per_time_unit(plant), format_percent(base > 0 ? size.mean / base : 0),
                     advice.saving.mean >= 0 ? "over" : "more than",
                     advice.baseline == present_policy
                         ? "your present policy"
                         : "the textbook rule, with levels by formula",
                     judge_targets(plant, advice.baseline_performance) == TargetVerdict::missed
                         ? ", which misses a service target"
                         : "");
}

std::string levels_html(const Plant& plant, const SavedRule& saved) {
  const std::vector<RuleParameter>& parameters = saved.rule->parameters;
  const RuleSettings settings = saved.settings_for(plant);
  const std::vector<double> ceilings = make_policy(saved, plant)->stock_ceilings();
  std::vector<std::vector<std::string>> rows{{"product"}};
  std::vector<std::size_t> shown;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const std::string& key = parameters[i].name;
    // The weights that move the adaptive rule's levels mean nothing to read.
    if (saved.rule->name == "adaptive" && !key.ends_with("_point") && !key.ends_with("up_to") &&
        key != "stock_ceiling")
      continue;
    shown.push_back(i);
    rows[0].push_back(setting_label(key));
  }
  std::vector<std::string> dropped;
  for (int n = 0; n < plant.size(); ++n) {
    if (ceilings[n] <= 0 && !plant.backorders()) {
      dropped.push_back(plant[n].name);
      continue;
    }
    auto& row = rows.emplace_back(std::vector{plant[n].name});
    for (const std::size_t i : shown) {
      const double value = settings.values[i][n];
      row.push_back(value < 0 && !plant.backorders() ? "none" : rounded_text(value, 5));
    }
  }
  if (dropped.empty()) return html::table(rows);
  return html::table(rows) +
         html::element("p",
                       fmt::format("Never made, so any demand for them is lost: {}.",
                                   fmt::join(dropped, ", ")),
                       "warning");
}

std::string settings_html(const Plant& plant, const SavedRule& saved) {
  std::string text = levels_html(plant, saved);
  for (std::size_t i = 0; i < saved.settings.shared.size(); ++i)
    text += html::element("p", fmt::format("The {} is {}.", saved.rule->shared_parameters[i],
                                           rounded_text(saved.settings.shared[i], 5)));
  std::vector<std::string> cycle;
  for (const int n : saved.settings.sequence) cycle.push_back(saved.products[n]);
  if (!cycle.empty())
    text += html::element("p", fmt::format("Sequence: {}, and again.", fmt::join(cycle, " → ")));
  return text;
}

/// The adaptive rule needs a computer on the shop floor, so the best that does not is shown too.
std::string by_hand_html(const Plant& plant, const Comparison& comparison,
                         const RankedPolicy& chosen) {
  for (const RankedPolicy& policy : comparison.policies) {
    const auto* rule = std::get_if<SavedRule>(&policy.outcome.policy);
    if (rule == nullptr || rule->rule->name == "adaptive" || policy.targets != TargetVerdict::met)
      continue;
    const Estimate more = estimate_difference(policy.replication_costs, chosen.replication_costs);
    return html::element("p",
                         fmt::format("To run the line by hand, take {}, which costs {} more {}. {}",
                                     policy.name, with_interval(more, chosen.performance.cost.mean),
                                     per_time_unit(plant), how_it_works(*rule))) +
           settings_html(plant, *rule);
  }
  return "";
}

std::string recommendation_html(const Plant& plant, const Comparison& comparison,
                                const Recommendation& advice) {
  const RankedPolicy& policy = *advice.policy;
  const Estimate& cost = policy.performance.cost;
  std::string body = html::element("p",
                                   fmt::format("It costs {} {}. {}", with_interval(cost, cost.mean),
                                               per_time_unit(plant), saving_text(plant, advice)),
                                   "lead");
  if (policy.targets != TargetVerdict::met)
    body += html::element("p", "No policy was shown to meet every service target, nor is this one.",
                          "warning");
  if (comparison.stop_reason != StopReason::finished)
    body += html::element("p", "The work was stopped early; this is the best so far.", "warning");
  body += html::element("p", how_it_works(policy.outcome.policy));
  if (const auto* rule = std::get_if<SavedRule>(&policy.outcome.policy))
    body += settings_html(plant, *rule);
  if (policy.name == "adaptive") body += by_hand_html(plant, comparison, policy);
  const RankedPolicy& first = comparison.policies.front();
  std::string note = fmt::format(
      "The command saves it beside this page as {}{}. Intervals are 95 %, on demand that no tuning "
      "saw.",
      policy.name, file_extension(policy.outcome.policy));
  if (&first != &policy) {
    note += fmt::format(" {} costs {} less, but {}.", first.name,
                        with_interval(policy.above_best, cost.mean),
                        std::holds_alternative<SavedRule>(first.outcome.policy)
                            ? "that is within the noise"
                            : "has no levels that a person could read");
  }
  const std::string heading =
      policy.name == present_policy ? "keep your present policy" : policy.name;
  return R"(<div class="card">)" +
         html::section("Recommendation: " + heading, "", body + html::element("p", note, "note")) +
         "</div>\n";
}

std::string gaps_html(const Plant& plant, const Comparison& comparison,
                      const RankedPolicy& chosen) {
  const Reference& reference = comparison.reference;
  const bool known = reference.lower > 0;
  const double base = known ? reference.lower : comparison.policies.front().performance.cost.mean;
  std::vector<html::Bar> bars;
  for (const RankedPolicy& policy : comparison.policies) {
    const Estimate& cost = policy.performance.cost;
    const double gap = base > 0 ? 100 * (cost.mean / base - 1) : 0;
    const double half_width =
        base > 0 ? 100 * (known ? cost : policy.above_best).half_width / base : 0;
    bars.push_back({policy.name + target_note(policy.targets),
                    {gap},
                    half_width,
                    fmt::format("{:.1f} ± {:.1f} %", gap, half_width),
                    &policy == &chosen});
  }
  const double longest = std::min(std::ranges::max(bars, {}, &html::Bar::parts).parts[0] * 1.1,
                                  4 * bars[bars.size() / 2].parts[0] + 10);
  const std::string lower = format_like(base, 10 * base) + " " + per_time_unit(plant);
  std::string introduction = fmt::format(
      "Cost above that of the first policy. There is no optimum: {}.", reference.why_no_optimum);
  if (known) {
    introduction = reference.kind == Reference::Kind::optimal
                       ? fmt::format("Cost above the optimum of {}.", lower)
                       : fmt::format(
                             "Cost above {}, which no policy can beat. The gaps to the optimum are "
                             "at most these.",
                             lower);
  }
  return html::section("Gaps", introduction, html::bars(bars, longest));
}

std::string breakdown_html(const Plant& plant, const Comparison& comparison,
                           const RankedPolicy& chosen) {
  std::vector<html::Bar> bars;
  double longest = 0;
  const double scale = chosen.performance.cost.mean;
  for (const RankedPolicy& policy : comparison.policies) {
    const CostSplit& split = policy.performance.split;
    bars.push_back({policy.name,
                    {split.holding, split.shortage, split.setup, split.production},
                    0,
                    with_interval(policy.performance.cost, scale),
                    &policy == &chosen});
    longest = std::max(longest, 1.001 * split.total());
  }
  const auto keys = html::legend({{"holding", html::colour(0)},
                                  {"shortage", html::colour(1)},
                                  {"setups", html::colour(2)},
                                  {"production", html::colour(3)}});
  return html::section("Cost breakdown", "Cost " + per_time_unit(plant) + ".",
                       keys + html::bars(bars, std::min(longest, 2.5 * scale)));
}

std::string service_html(const Plant& plant, const RankedPolicy& policy) {
  const MachineShares& machine = policy.performance.machine;
  return html::section("Service per product",
                       fmt::format("Under {}. The fill rate is the share of units served from "
                                   "stock at once. The machine produces "
                                   "{} of the time, is in setup {} and idle {}.",
                                   policy.name, format_percent(machine.production),
                                   format_percent(machine.setup), format_percent(machine.idle)),
                       html::table(service_rows(plant, policy.performance, {})));
}

}  // namespace

std::string comparison_page(const Plant& plant, const Comparison& comparison,
                            const MethodOptions& options) {
  const Recommendation advice = recommend(plant, comparison, options);
  const RankedPolicy& chosen = *advice.policy;
  std::string body = recommendation_html(plant, comparison, advice) +
                     gaps_html(plant, comparison, chosen) +
                     breakdown_html(plant, comparison, chosen) + service_html(plant, chosen) +
                     paths_section(plant, chosen, options.seed) +
                     maps_section(plant, chosen, comparison.reference) + curves_section(comparison);
  std::string omitted;
  for (const std::string& line : omission_lines(comparison)) omitted += html::element("li", line);
  if (!omitted.empty())
    body += html::section("Left out", "", R"(<ul class="note">)" + omitted + "</ul>");
  body += html::element("p",
                        fmt::format("{} products at a load of {}. selsp {}, seed {}.", plant.size(),
                                    format_percent(plant.load()), version(), options.seed),
                        "note");
  return html::page(plant.spec().name, body);
}

}  // namespace selsp
