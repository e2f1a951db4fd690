#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "selsp/core/machine.hpp"
#include "selsp/policy/tally.hpp"
#include "selsp/report/html.hpp"
#include "selsp/report/pages.hpp"
#include "selsp/report/pictures.hpp"
#include "selsp/report/text_parts.hpp"
#include "selsp/report/text_table.hpp"

namespace selsp {
namespace {

std::string with_interval(const Estimate& estimate, double scale) {
  const std::string mean = format_like(estimate.mean, 10 * scale);
  return estimate.half_width > 0 ? mean + " ± " + format_like(estimate.half_width, 10 * scale)
                                 : mean;
}

std::string saving_text(const Plant& plant, const RankedPolicy& chosen,
                        const Recommendation& advice) {
  if (!advice.baseline) return "";
  const RankedPolicy& baseline = *advice.baseline;
  if (chosen.name == baseline.name) return "No other rule that was tried is measurably cheaper.";
  const double base = baseline.performance.cost.mean;
  const Estimate size{std::abs(advice.saving.mean), advice.saving.half_width};
  return fmt::format(
      "That {} {} {} ({}) {} {}{}.", advice.saving.mean >= 0 ? "saves" : "is",
      with_interval(size, chosen.performance.cost.mean), per_time_unit(plant),
      format_percent(base > 0 ? size.mean / base : 0),
      advice.saving.mean >= 0 ? "over" : "more than",
      baseline.name == present_policy ? "your present policy"
                                      : "the textbook rule, with levels by formula",
      baseline.targets == TargetVerdict::missed ? ", which misses a service target" : "");
}

std::string levels_html(const RuleTable& table) {
  std::string text = html::table(table.rows);
  if (!table.never_made.empty())
    text += html::element("p",
                          fmt::format("Never made, so any demand for them is lost: {}.",
                                      fmt::join(table.never_made, ", ")),
                          "warning");
  for (const std::string& note : table.notes) text += html::element("p", note);
  return text;
}

std::string recommendation_html(const Plant& plant, const Comparison& comparison,
                                const Recommendation& advice, const Illustrations& drawn) {
  const RankedPolicy& policy = comparison.policies[advice.policy];
  const Estimate& cost = policy.performance.cost;
  std::string body =
      html::element("p",
                    fmt::format("It costs {} {}. {}", with_interval(cost, cost.mean),
                                per_time_unit(plant), saving_text(plant, policy, advice)),
                    "lead");
  if (policy.targets != TargetVerdict::met)
    body += html::element("p", "No policy was shown to meet every service target, nor is this one.",
                          "warning");
  if (comparison.stop_reason != StopReason::finished)
    body += html::element("p", "The work was stopped early; this is the best so far.", "warning");
  body += html::element("p", policy.outcome.policy->how_it_works());
  if (drawn.levels.contains(advice.policy)) body += levels_html(drawn.levels.at(advice.policy));
  if (advice.by_hand) {
    const RankedPolicy& simple = comparison.policies[advice.by_hand->policy];
    body += html::element(
                "p", fmt::format("To run the line by hand, take {}, which costs {} more {}. {}",
                                 simple.name, with_interval(advice.by_hand->extra_cost, cost.mean),
                                 per_time_unit(plant), simple.outcome.policy->how_it_works())) +
            levels_html(drawn.levels.at(advice.by_hand->policy));
  }
  const RankedPolicy& first = comparison.policies.front();
  std::string note = fmt::format(
      "The command saves it beside this page as {}{}. Intervals are 95 %, on demand that no tuning "
      "saw.",
      policy.name, policy.outcome.policy->extension());
  if (&first != &policy) {
    note += fmt::format(
        " {} costs {} less, but {}.", first.name, with_interval(policy.above_best, cost.mean),
        first.outcome.policy->as_rule() != nullptr ? "that is within the noise"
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
                            const Illustrations& drawn) {
  const Recommendation& advice = comparison.recommendation.value();
  const RankedPolicy& chosen = comparison.policies[advice.policy];
  std::string body = recommendation_html(plant, comparison, advice, drawn) +
                     gaps_html(plant, comparison, chosen) +
                     breakdown_html(plant, comparison, chosen) + service_html(plant, chosen) +
                     paths_section(plant, chosen.name, drawn) + maps_section(plant, drawn) +
                     curves_section(comparison);
  std::string omitted;
  for (const std::string& line : omission_lines(comparison.omitted))
    omitted += html::element("li", line);
  if (!omitted.empty())
    body += html::section("Left out", "", R"(<ul class="note">)" + omitted + "</ul>");
  body += html::element("p",
                        fmt::format("{} products at a load of {}. selsp {}, seed {}.", plant.size(),
                                    format_percent(plant.load()), version(), drawn.seed),
                        "note");
  return html::page(plant.spec().name, body);
}

}  // namespace selsp
