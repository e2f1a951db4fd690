#include <algorithm>

#include "selsp/methods/built_in.hpp"
#include "selsp/methods/saved_rule.hpp"
#include "selsp/policy/run_out_rules.hpp"

namespace selsp {
namespace {

using Choice = std::vector<int>;

/// A joint run can pile up one partner's stock without end, and longer runs only confirm that.
constexpr double most_validation_orders = 2e6;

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
                                    .most_orders = most_validation_orders,
                                    .progress = options.progress});
    stop_reason = winner.result.stop_reason;
    choices = {choices[winner.index]};
    if ((winner.index == 0 && !first) || stop_reason != StopReason::finished)
      return choices.front();
    for (int index = 0; index < std::ssize(runs); ++index)
      choices.push_back(toggled(choices.front(), index, runs));
  }
}

Method run_out_method(const Rule& rule, const std::string& summary,
                      const std::string& breaking_off) {
  const SharedRule explained = std::make_shared<ExplainedRule>(ExplainedRule{
      .rule = rule,
      .how_it_works =
          "Always make the product that will fall to its safety stock first, up to its level. " +
          breaking_off,
      .headings = {"safety stock", "reorder point", "make up to", "group"},
      .why =
          [](const Advice&, const Plant&, const RuleSettings&) {
            return "It will be the first to fall to its safety stock, setup time allowed for.";
          },
      .reported = {run_out_rules::reorder_point, run_out_rules::order_up_to}});
  const auto run = [&rule, explained](const Plant& plant, const MethodOptions& options,
                                      const Starts&) {
    const std::vector<JointRun>& runs = plant.spec().joint_runs;
    StopReason stop_reason = StopReason::finished;
    Choice choice = options.joint == JointChoice::all ? all_of(runs) : Choice();
    if (options.joint == JointChoice::best && !runs.empty())
      choice = best_choice(plant, rule, options, stop_reason);
    return rule_outcome(explained, plant,
                        {.settings = run_out_rules::cycles_for(plant, rule, choice).settings,
                         .stop_reason = stop_reason});
  };
  return {.name = rule.name,
          .summary = summary,
          .kind = Method::Kind::formula,
          .settings = {word_setting(
              "joint", &MethodOptions::joint,
              "emq, doll-whybark, fransoo: which joint runs to use (default: best)",
              {"best", "all", "none"})},
          .run = run,
          .rule = explained};
}

constexpr const char* breaks_off =
    "Break a run off when another product falls below its reorder point.";

}  // namespace

Method emq_method() {
  return run_out_method(run_out_rules::emq(),
                        "least run-out first, each product's own economic lot", breaks_off);
}

Method doll_whybark_method() {
  return run_out_method(run_out_rules::doll_whybark(),
                        "least run-out first, lots from power-of-two cycles", breaks_off);
}

Method fransoo_method() {
  return run_out_method(run_out_rules::fransoo(), "doll-whybark without interruptions",
                        "Never break a run off.");
}

}  // namespace selsp
