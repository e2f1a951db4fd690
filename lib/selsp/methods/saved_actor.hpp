#pragma once

#include "selsp/learning/policy_gradient.hpp"
#include "selsp/methods/archived_policy.hpp"
#include "selsp/methods/rule_check.hpp"

namespace selsp {

class SavedActor;

/// What tells one method that is trained by policy_gradient.hpp from another.
struct Learner {
  /// A whole number that fixes the approximator, such as its bins.
  struct Dimension {
    const char* key = "";
    std::function<int(const Plant&)> usual;
    int most = 0;
    std::optional<int> MethodOptions::*setting = nullptr;  ///< May be null.
  };

  std::string name;
  std::string kind;  ///< See Description.
  std::vector<Dimension> dimensions;
  std::function<std::shared_ptr<const Approximator>(const Plant&, const Strides&,
                                                    const std::vector<int>& dimensions)>
      approximator;
  /// Whether it can tell choices apart that differ by as little as Strides::shorten_for_periods
  /// leaves.
  bool takes_short_strides = false;
  /// At normal effort.
  std::function<std::int64_t(const Plant&)> usual_steps;
  // These two may be unset.
  std::function<void(const SavedActor&, std::ostream&)> write_csv;
  std::function<NumberArray(const SavedActor&)> values;
};

/// An actor and its critic, with all that it takes to train on. It decides by the rule that taught
/// it, unless its last check showed that it is the cheaper of the two.
class SavedActor final : public ArchivedPolicy {
 public:
  struct Contents {
    std::vector<int> dimensions;
    SharedPolicy teacher;
    PolicyGradientState state;
    RuleCheck check;
    std::shared_ptr<const Approximator> approximator;  ///< Not stored.
  };

  SavedActor(Learner learner, Plant for_plant, std::shared_ptr<const Contents> contents)
      : ArchivedPolicy(learner.name, std::move(for_plant)),
        learner_(std::move(learner)),
        contents_(std::move(contents)) {}

  static SharedPolicy read(const Learner& learner, Archive& archive, const Plant& plant);

  [[nodiscard]] const Contents& contents() const { return *contents_; }
  [[nodiscard]] bool fell_back() const { return !contents_->check.surely_cheaper(); }
  /// Whether it fell back or not.
  [[nodiscard]] std::unique_ptr<Policy> actor() const;

  void write_csv(std::ostream& out) const override;
  [[nodiscard]] NumberArray values() const override;
  [[nodiscard]] Description describe() const override;
  [[nodiscard]] std::string how_it_works() const override;
  [[nodiscard]] std::string why(const Advice& advice, const Plant& other) const override;
  [[nodiscard]] std::optional<Training> training() const override;
  [[nodiscard]] Outcome resume(const MethodOptions& options) const override;
  [[nodiscard]] std::map<std::string, double> figures(const Plant& /*plant*/) const override {
    return {{"fell_back", fell_back() ? 1 : 0}};
  }

 private:
  [[nodiscard]] std::string misfit(const Plant& other) const override;
  [[nodiscard]] std::unique_ptr<Policy> on_own_plant() const override;
  [[nodiscard]] int format_version() const override { return 2; }
  void write_fields(Archive& archive) const override;

  Learner learner_;
  std::shared_ptr<const Contents> contents_;
};

void transfer(Archive& archive, Strides& strides);

}  // namespace selsp
