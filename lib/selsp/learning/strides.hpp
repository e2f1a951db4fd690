#pragma once

#include <cstdint>

#include "selsp/policy/policy.hpp"

namespace selsp {

/// The decisions that a learner takes, on any plant. One unit more or less is worth less than the
/// noise in any estimate of it, so a decision holds for a stride: a share of a run is made, or the
/// machine idles for a share of the time between two runs. The decisions in a cycle are so about as
/// many at any volume.
///
/// Choice 0 idles. The others have a product and a size: under lot delivery that of the lot.
struct Strides {
  /// From how a good policy runs the plant.
  static Strides around(const Plant& plant, const Policy& policy, std::uint64_t seed);

  /// With no policy to go by: single epochs, up to caps that are amply high. Not for lots.
  static Strides of_epochs(const Plant& plant);

  /// When planning in periods, making just enough for one of them pays, and takes strides no longer
  /// than the deviation of its demand.
  void shorten_for_periods(const Plant& plant);
  /// Whether one unit matters, and the noise is low enough to see it.
  [[nodiscard]] bool epochs_suit(const Plant& plant) const;
  /// Makes each choice one epoch: a setup, a unit, a lot, or idling until the next customer.
  void shorten_to_epochs(const Plant& plant);

  [[nodiscard]] int products() const { return static_cast<int>(caps.size()); }
  [[nodiscard]] int sizes() const { return static_cast<int>(size_factors.size()); }
  [[nodiscard]] int choices() const { return 1 + products() * sizes(); }
  [[nodiscard]] int choice(int product, int size) const { return 1 + product * sizes() + size; }
  [[nodiscard]] int product_of(int choice) const {
    return choice == 0 ? no_product : (choice - 1) / sizes();
  }
  /// What a choice other than idling makes at most.
  [[nodiscard]] double quantity_of(int choice, const Plant& plant) const;
  [[nodiscard]] bool by_epochs() const { return idle_time == 0; }

  /// Whether some backlog is far deeper than the policy had any.
  [[nodiscard]] bool out_of_depth(std::span<const double> stock) const;
  /// The mean share of their levels that the stocks hold.
  [[nodiscard]] double fullness(std::span<const double> stock) const;
  /// Whether the stocks as a whole are far lower than the policy kept them. With many products the
  /// way back from there takes more choices than a training can give credit for.
  [[nodiscard]] bool run_down(std::span<const double> stock) const;
  /// Whether a training must stay near the policy, since the way back is that long.
  [[nodiscard]] bool keeps_close() const { return usual_fullness > 0; }
  /// Whether choosing the product can lead to anything being made.
  [[nodiscard]] bool allows(const Plant& plant, const Situation& situation, int product) const;
  /// An idle order's levels are kept in `wake_levels`.
  [[nodiscard]] Order order_for(int choice, const Plant& plant, const Situation& situation,
                                std::vector<double>& wake_levels) const;
  /// The choice that comes nearest to a policy's order.
  [[nodiscard]] int nearest_choice(const Order& order, const Plant& plant,
                                   const Situation& situation) const;

  // Per product.
  std::vector<double> levels;   ///< About the stock after a run.
  std::vector<double> lots;     ///< About what a run makes.
  std::vector<double> caps;     ///< Nothing is made beyond.
  std::vector<double> depths;   ///< About the deepest backlog; 0 under lost sales.
  std::vector<double> strides;  ///< What a choice makes, times its size factor.
  std::vector<double> cost_rates;

  std::vector<double> size_factors{1};
  double run_time = 0;  ///< About the time from one run's start to the next.
  double idle_time = 0;
  /// Whether strides end with each period, since few periods pass in a run.
  bool heeds_periods = false;
  /// About the policy's mean `fullness`. It is 0 unless a training keeps close.
  double usual_fullness = 0;
};

/// How much of the working week has gone, on a plant whose machine rests.
inline double share_of_week(double time, double week_length, double working_share) {
  const double weeks = time / week_length + 1e-12;
  return std::min(1.0, (weeks - std::floor(weeks)) / working_share);
}

/// The caps, rounded up.
std::vector<int> whole_caps(const Strides& strides);

/// Whether the machine was woken from an idle stride for no reason, as a customer for a kept setup
/// does.
bool idles_on(const Order& order, const Situation& situation);

/// Follows one choice after another. In a backlog deeper than training goes, and where the stocks
/// have run down, it follows its teacher, if it has one.
class StridePolicy : public Policy {
 public:
  StridePolicy(const Plant& plant, Strides strides, const Policy* teacher);
  StridePolicy(const StridePolicy& other);

  Order decide(const Situation& situation) final;
  [[nodiscard]] bool has_memory() const override;
  [[nodiscard]] std::vector<double> stock_ceilings() const final;

 protected:
  [[nodiscard]] const Plant& plant() const { return *plant_; }
  [[nodiscard]] const Strides& strides() const { return *strides_; }

 private:
  virtual int choose(const Situation& situation) = 0;

  std::shared_ptr<const Plant> plant_;
  std::shared_ptr<const Strides> strides_;
  std::unique_ptr<Policy> teacher_;  ///< Null where it would never be asked.
  std::vector<double> wake_levels_;
  double idle_from_ = 0;
  double idle_until_ = 0;
};

}  // namespace selsp
