#pragma once

#include <map>

#include "selsp/formats/rule_file.hpp"
#include "selsp/methods/method.hpp"
#include "selsp/search/tune.hpp"

namespace selsp {

/// A rule with its explanation in a planner's words.
struct ExplainedRule {
  Rule rule;
  std::string how_it_works = "This is a rule of your own. Ask it for each decision.";
  /// Per parameter, a heading for its column; empty for one that means nothing to read. Without
  /// any, the parameters' names serve.
  std::vector<std::string> headings;
  /// Why it sets the advice's product up, by settings in the plant's order. May be unset.
  std::function<std::string(const Advice&, const Plant&, const RuleSettings&)> why;
  std::string why_idle = "No stock is low enough for the rule to start a run.";
  /// Whether a person can follow it from its table.
  bool by_hand = true;
  /// The parameters whose means a study reports.
  std::vector<int> reported;
};

using SharedRule = std::shared_ptr<const ExplainedRule>;

/// A rule's numbers as a planner reads them.
struct RuleTable {
  std::vector<std::vector<std::string>> rows;  ///< A header, and one for each product that is made.
  std::vector<std::string> never_made;
  std::vector<std::string> notes;  ///< The sequence, and numbers that all products share.
};

/// A rule with its settings.
class SavedRule final : public SavedPolicy {
 public:
  SavedRule(SharedRule rule, NamedSettings named)
      : rule_(std::move(rule)), named_(std::move(named)) {}

  [[nodiscard]] const ExplainedRule& explained() const { return *rule_; }
  [[nodiscard]] const Rule& rule() const { return rule_->rule; }
  [[nodiscard]] const NamedSettings& named() const { return named_; }
  [[nodiscard]] RuleSettings settings_for(const Plant& plant) const {
    return named_.for_plant(rule(), plant);
  }
  [[nodiscard]] RuleTable levels(const Plant& plant) const;

  [[nodiscard]] std::string name() const override { return rule().name; }
  [[nodiscard]] std::unique_ptr<Policy> on(const Plant& plant) const override;
  [[nodiscard]] std::string extension() const override { return ".toml"; }
  [[nodiscard]] std::string file_contents() const override;
  void write_csv(std::ostream& out) const override { write_settings_csv(rule(), named_, out); }
  [[nodiscard]] Description describe() const override { return {.kind = "rule"}; }
  [[nodiscard]] std::string how_it_works() const override { return rule_->how_it_works; }
  [[nodiscard]] std::string why(const Advice& advice, const Plant& plant) const override;
  [[nodiscard]] const SavedRule* as_rule() const override { return this; }
  [[nodiscard]] RuleFacts facts(const Plant& plant) const override;
  [[nodiscard]] std::map<std::string, double> figures(const Plant& plant) const override;

 private:
  SharedRule rule_;
  NamedSettings named_;
};

Outcome rule_outcome(SharedRule rule, const Plant& plant, TuningResult tuned);
/// Of a start that is a rule found for the same plant.
inline const RuleSettings& settings_of(const Outcome* start) {
  return start->policy->as_rule()->named().settings;
}

/// Completes a method whose settings come from a formula.
Method by_formula(Method method, std::function<RuleSettings(const Plant&)> formula);
/// Completes a method that tunes its rule from the best of some settings.
Method by_search(Method method,
                 std::function<std::vector<RuleSettings>(const Plant&, const Starts&)> first);

/// The reason of a rule with reorder points, if the advice's product is at its own; else
/// `otherwise`.
std::string why_due(const Advice& advice, const Plant& plant,
                    const std::vector<double>& reorder_points, bool in_sequence,
                    const std::string& otherwise = "The rule puts it first.");
inline constexpr const char* next_in_cycle = "It is the next in the cycle that has room for more.";
inline constexpr const char* with_time_to_spare =
    "It is not urgent, but low enough to be made while the machine has time.";

}  // namespace selsp
