#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "selsp/core/machine.hpp"
#include "selsp/core/text.hpp"
#include "selsp/policy/tally.hpp"
#include "selsp/report/html.hpp"
#include "selsp/report/pages.hpp"
#include "selsp/report/pictures.hpp"
#include "selsp/report/plan_page.hpp"
#include "selsp/report/planner_sections.hpp"
#include "selsp/report/text_parts.hpp"
#include "selsp/report/text_table.hpp"

namespace selsp {
namespace {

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
                            const Illustrations& drawn, const InputNotes& notes) {
  const RankedPolicy& chosen = comparison.policies[comparison.recommendation.value().policy];
  std::string body = recommendation_section(plant, comparison, drawn) +
                     side_by_side_section(plant, comparison) + gap_section(plant, comparison);
  body += drawn.plan
              ? plan_section(plant, *drawn.plan,
                             drawn.plan_is_example
                                 ? "This is an example, from the stocks of a simulated day. Give "
                                   "--stock, or ask selsp plan, for your own."
                                 : "")
              : html::element(
                    "p", "There is no plan of the coming runs: " + drawn.why_no_plan + ".", "note");
  body += inputs_section(plant, notes);

  std::string research = gaps_html(plant, comparison, chosen) +
                         breakdown_html(plant, comparison, chosen) + service_html(plant, chosen) +
                         paths_section(plant, chosen.name, drawn) + maps_section(plant, drawn) +
                         curves_section(comparison);
  if (const auto omitted = omission_lines(comparison.omitted); !omitted.empty())
    research += html::section("Left out", "", html::list(omitted, "note"));
  body += html::folded(
      "For researchers: every policy's gap and costs, simulated stocks, decisions and search "
      "curves",
      research);
  body += html::element(
      "p",
      fmt::format("{} at a load of {}. selsp {}, seed {}.", counted(plant.size(), "product"),
                  format_percent(plant.load()), version(), drawn.seed),
      "note");
  return html::page("Production policy for " + line_name(plant), body);
}

}  // namespace selsp
