#pragma once

#include <span>
#include <vector>

#include "selsp/policy/policy.hpp"

namespace selsp {

/// Ranks products by run-out time: the time that the stock covers, less a head start.
class RunOutRanking {
 public:
  /// By mean demand and each product's own setup time (Löhndorf and Minner 2013, equation 30).
  explicit RunOutRanking(const Plant& plant) : order_(plant.by_name()) {
    for (const Product& product : plant.products()) {
      cover_per_unit_.push_back(product.demand_mean > 0 ? 1 / product.demand_mean : 0);
      head_starts_.push_back(product.setup_time);
    }
  }
  RunOutRanking(const Plant& plant, std::vector<double> cover_per_unit,
                std::vector<double> head_starts)
      : order_(plant.by_name()),
        cover_per_unit_(std::move(cover_per_unit)),
        head_starts_(std::move(head_starts)) {}

  static RunOutRanking by_cover(const Plant& plant) {
    return {plant, RunOutRanking(plant).cover_per_unit(), std::vector<double>(plant.size())};
  }

  [[nodiscard]] const std::vector<double>& cover_per_unit() const { return cover_per_unit_; }
  [[nodiscard]] const std::vector<double>& head_starts() const { return head_starts_; }

  /// The first to run out of the products at or below their levels, or no_product.
  [[nodiscard]] int most_urgent(const Situation& situation, std::span<const double> levels) const {
    int urgent = no_product;
    double earliest = unlimited;
    for (const int n : order_) {
      const double stock = situation.stock[n];
      const double run_out = stock * cover_per_unit_[n] - head_starts_[n];
      // Arithmetic in place of a branch, which would be mispredicted for every other product.
      const double rank = run_out + 1e200 * static_cast<double>(stock > levels[n]);
      urgent = rank < earliest ? n : urgent;
      earliest = rank < earliest ? rank : earliest;
    }
    return earliest < 1e199 ? urgent : no_product;
  }

 private:
  std::vector<int> order_;
  std::vector<double> cover_per_unit_;
  std::vector<double> head_starts_;
};

}  // namespace selsp
