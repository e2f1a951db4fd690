#pragma once

#include <ostream>

#include "selsp/learning/avi.hpp"
#include "selsp/learning/piecewise_basis.hpp"
#include "selsp/methods/archived_policy.hpp"
#include "selsp/methods/options.hpp"

namespace selsp {

/// A value function of approximate value iteration, with all that it takes to train on.
class SavedAvi final : public ArchivedPolicy {
 public:
  SavedAvi(std::string own_name, Plant for_plant, std::shared_ptr<const AviState> state)
      : ArchivedPolicy(std::move(own_name), std::move(for_plant)), state_(std::move(state)) {}

  /// On the built-in basis, unless `make` is set.
  static SharedPolicy read(const std::string& name, Archive& archive, const Plant& plant,
                           const BasisMaker& make);

  [[nodiscard]] const AviState& state() const { return *state_; }

  void write_csv(std::ostream& out) const override;
  [[nodiscard]] Description describe() const override;
  [[nodiscard]] std::optional<Training> training() const override {
    return Training{state_->steps, state_->settings.seed, state_->curve.points};
  }
  [[nodiscard]] Outcome resume(const MethodOptions& options) const override;
  [[nodiscard]] NumberArray values() const override {
    const ValueFunction& function = state_->function;
    return {state_->best_weights(),
            {2 * function.products() + 1, static_cast<int>(function.basis->size())}};
  }

 private:
  [[nodiscard]] std::unique_ptr<Policy> on_own_plant() const override;
  /// Version 1 knows neither restarts nor checks.
  [[nodiscard]] int format_version() const override {
    return state_->settings.steps_between_checks > 0 ? 2 : 1;
  }
  void write_fields(Archive& archive) const override;
  /// Throws std::bad_cast for a user's own.
  [[nodiscard]] const PiecewiseBasis& basis() const {
    return dynamic_cast<const PiecewiseBasis&>(*state_->function.basis);
  }

  std::shared_ptr<const AviState> state_;
};

}  // namespace selsp
