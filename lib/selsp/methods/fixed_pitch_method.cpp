#include "selsp/methods/built_in.hpp"
#include "selsp/methods/effort.hpp"
#include "selsp/methods/saved_rule.hpp"
#include "selsp/policy/fixed_pitch.hpp"
#include "selsp/search/pitch_search.hpp"

namespace selsp {
namespace {

SharedRule explained_fixed_pitch() {
  return std::make_shared<ExplainedRule>(ExplainedRule{
      .rule = fixed_pitch::rule(),
      .how_it_works = "Time is cut into slots of one pitch. In each, make one lot of the product "
                      "with the least cover among those at their reorder points, or else nothing.",
      .headings = {"reorder point", "lot size"},
      .why =
          [](const Advice& advice, const Plant& plant, const RuleSettings& settings) {
            return why_due(advice, plant, settings.values[fixed_pitch::reorder_point], false);
          },
      .reported = {fixed_pitch::reorder_point}});
}

/// With targets and no setup costs it minimises the total cover, as its paper does; else the cost.
Outcome tune_pitch(const Plant& plant, const MethodOptions& options, const Starts& /*starts*/) {
  const Rule& rule = fixed_pitch::rule();
  TuningOptions tuning = tuning_options(plant, options);
  if (std::ranges::all_of(plant.products(), [](const Product& p) {
        return (p.target() && p.setup_cost == 0) || p.demand_mean == 0;
      })) {
    if (!plant.whole_units()) tuning.orders /= 8;  // such orders are dearer to draw, and larger
    return rule_outcome(explained_fixed_pitch(), plant, search_pitch(plant, tuning));
  }
  std::vector<RuleSettings> starts;
  for (const double slack : {1.1, 1.5, 2.5, 5.0, 10.0}) {
    const double pitch = slack * fixed_pitch::shortest_pitch(plant);
    for (const double pitches : {1.5, 4.0})
      starts.push_back(fixed_pitch::settings_for(plant, pitch, pitches * pitch));
  }
  return rule_outcome(explained_fixed_pitch(), plant, tune(plant, rule, starts, tuning));
}

}  // namespace

Method fixed_pitch_method() {
  return {.name = fixed_pitch::rule().name,
          .label = "FSFP",
          .summary = "lots that all take the same time, the least cover first",
          .run = tune_pitch,
          .rule = explained_fixed_pitch()};
}

}  // namespace selsp
