#include "selsp/study/run_out_method.hpp"

#include <algorithm>

#include "selsp/policy/run_out_rules.hpp"

namespace selsp {
namespace {

using Choice = std::vector<int>;

bool overlap(const JointRun& first, const JointRun& second) {
  return std::ranges::find_first_of(first.products, second.products) != first.products.end();
}

/// Without the run if it has it; else with it, in place of those that share a product with it.
Choice toggled(Choice choice, int index, const std::vector<JointRun>& runs) {
  if (std::erase(choice, index) > 0) return choice;
  std::erase_if(choice, [&](int other) { return overlap(runs[other], runs[index]); });
  choice.insert(std::ranges::lower_bound(choice, index), index);
  return choice;
}

/// Of runs that share a product, the first.
Choice all_of(const std::vector<JointRun>& runs) {
  Choice choice;
  for (int index = static_cast<int>(runs.size()) - 1; index >= 0; --index)
    choice = toggled(choice, index, runs);
  return choice;
}

/// From the better of all and none, changes one run at a time while that lowers the simulated cost.
/// The cycle formulas cannot be trusted here: they miss the stock that a partner is left with.
Choice best_choice(const Plant& plant, const Rule& rule, const MethodOptions& options,
                   StopReason& stop_reason) {
  const std::vector<JointRun>& runs = plant.spec().joint_runs;
  std::vector<Choice> choices{{}, all_of(runs)};
  for (bool first = true;; first = false) {
    std::vector<RuleSettings> settings(choices.size());
    std::ranges::transform(choices, settings.begin(), [&](const Choice& choice) {
      return run_out_rules::cycles_for(plant, rule, choice).settings;
    });
    const Winner winner = cheapest(plant, rule, settings,
                                   {.seed = options.seed,
                                    .purpose = Purpose::validation,
                                    .replications = 16,
                                    .orders = 40'000,
                                    .progress = options.progress});
    stop_reason = winner.result.stop_reason;
    choices = {choices[winner.index]};
    if ((winner.index == 0 && !first) || stop_reason != StopReason::finished)
      return choices.front();
    for (int index = 0; index < std::ssize(runs); ++index)
      choices.push_back(toggled(choices.front(), index, runs));
  }
}

const char* summary_of(const Rule& rule) {
  if (&rule == &run_out_rules::emq()) return "least run-out first, each product's own economic lot";
  if (&rule == &run_out_rules::fransoo()) return "doll-whybark without interruptions";
  return "least run-out first, lots from power-of-two cycles";
}

}  // namespace

Method run_out_method(const Rule& rule) {
  return {.name = rule.name,
          .summary = summary_of(rule),
          .kind = Method::Kind::formula,
          .rule = &rule,
          .run = [&rule](const Plant& plant, const MethodOptions& options, const Starts&) {
            const std::vector<JointRun>& runs = plant.spec().joint_runs;
            StopReason stop_reason = StopReason::finished;
            Choice choice = options.joint == JointChoice::all ? all_of(runs) : Choice();
            if (options.joint == JointChoice::best && !runs.empty())
              choice = best_choice(plant, rule, options, stop_reason);
            return Outcome{
                .policy = SavedRule{&rule, plant.product_names(),
                                    run_out_rules::cycles_for(plant, rule, choice).settings},
                .stop_reason = stop_reason};
          }};
}

}  // namespace selsp
