#pragma once

#include <functional>

#include "selsp/bound/lattice_plan.hpp"
#include "selsp/bound/solve_relaxation.hpp"

namespace selsp {

/// How hard a bound is worked for: roughly while prices are sought, and finely at the best ones.
enum class Detail { rough, fine };

/// Certified lower bounds on what one product costs per time unit, its use of the machine included.
class ProductBound {
 public:
  /// The plant must outlive this.
  ProductBound(const Plant& plant, int index, double effort);
  ProductBound(const ProductBound&) = delete;
  ProductBound& operator=(const ProductBound&) = delete;

  /// In the long run. Under a fill-rate target it holds for the policies that meet that.
  double long_run(const ProductPrices& prices, Detail detail, const std::function<bool()>& go_on);
  /// Over the plant's horizon.
  double over_horizon(const ProductPrices& prices, const std::function<bool()>& go_on);

  /// Under a fill-rate target, seeks the price on a short unit that gives the highest bound.
  void price_shortages(const ProductPrices& prices, Detail detail,
                       const std::function<bool()>& go_on);

  /// Whether the last bound gave much away to a coarse lattice, or had none.
  [[nodiscard]] bool weak() const { return weak_; }

 private:
  struct Solved {
    double work = 0;  ///< Multiplications per sweep.
    std::optional<PlannedRelaxation> plan;
    RelaxedValues start;
    double gain = 0;         ///< The relaxation's own, as last certified.
    bool unsettled = false;  ///< The sweeps ran out, far from certifying their gain.
  };

  [[nodiscard]] double unit_price(const ProductPrices& prices) const;
  [[nodiscard]] LoneCosts costs_at(const ProductPrices& prices) const;
  [[nodiscard]] double guessed_gain(const LoneCosts& costs) const;
  /// What the target allows to be short, at its price.
  [[nodiscard]] double allowance(const LoneCosts& costs, double unit_price) const;
  /// Of the costs that are left after the unit price. May lower the price of a short unit.
  double relaxed_bound(LoneCosts& costs, Detail detail, const std::function<bool()>& go_on);

  LoneProduct lone_;
  double shortage_price_ = 0;
  std::array<Solved, 2> solved_;  ///< By detail.
  bool weak_ = false;
  /// The last fine bound, and the prices of time and of a setup that it was for.
  std::optional<std::array<double, 3>> last_;
};

}  // namespace selsp
