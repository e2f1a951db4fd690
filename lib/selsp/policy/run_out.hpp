#pragma once

#include <span>
#include <vector>

#include "selsp/policy/policy.hpp"

namespace selsp {

/// Ranks products by run-out time: the stock's cover less the setup time (Löhndorf and Minner 2013,
/// equation 30). The plant must outlive it.
class RunOutRanking {
 public:
  explicit RunOutRanking(const Plant& plant) : plant_(&plant) {
    for (const Product& product : plant.products()) {
      cover_per_unit_.push_back(product.demand_mean > 0 ? 1 / product.demand_mean : 0);
    }
  }

  /// The first to run out of the products at or below their levels, or no_product.
  [[nodiscard]] int most_urgent(const Situation& situation, std::span<const double> levels) const {
    int urgent = no_product;
    double earliest = unlimited;
    for (int n = 0; n < std::ssize(levels); ++n) {
      const double stock = situation.stock[n];
      const double run_out = stock * cover_per_unit_[n] - plant_->setup_time(situation.setup, n);
      // Arithmetic in place of a branch, which would be mispredicted for every other product.
      const double rank = run_out + 1e200 * static_cast<double>(stock > levels[n]);
      urgent = rank < earliest ? n : urgent;
      earliest = rank < earliest ? rank : earliest;
    }
    return earliest < 1e199 ? urgent : no_product;
  }

 private:
  const Plant* plant_;
  std::vector<double> cover_per_unit_;
};

}  // namespace selsp
