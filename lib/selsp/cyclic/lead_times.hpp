#pragma once

#include <optional>
#include <vector>

#include "selsp/plant/plant.hpp"
#include "selsp/plant/two_moment_fit.hpp"

namespace selsp {

/// A product that is ordered up to a level at planned times. The machine takes the orders first
/// come, first served, and delivers each whole.
struct Release {
  int product = 0;
  int multiplier = 1;  ///< Basic periods between orders.
  double first_time = 0;
};

/// What a schedule of releases is expected to give under backorders, without simulation (Wagner and
/// Smits 2004, section 2). Waiting times come from de Kok's moment iteration.
class LeadTimeModel {
 public:
  struct Service {
    double fill_rate = 0;
    double cycle_service = 0;
    double mean_stock = 0;
    double mean_backlog = 0;
  };

  /// Nothing if the waiting times do not settle. The paper takes a lot's size to be independent of
  /// the demand before it, though it is that demand; `corrected` adds their covariance.
  static std::optional<LeadTimeModel> of(const Plant& plant, double period,
                                         const std::vector<Release>& releases,
                                         bool corrected = true);

  // Both take an index into the releases.
  [[nodiscard]] Service service(std::size_t release, double order_up_to) const;
  /// The level that meets the product's target, or balances its holding and backorder costs.
  [[nodiscard]] double best_level(std::size_t release) const;

 private:
  /// The demand that one order's level has to cover.
  struct Exposure {
    TwoMomentFit until_arrival;
    TwoMomentFit until_next_arrival;
  };
  struct Item {
    Product product;
    double cycle = 0;
    std::vector<Exposure> orders;
  };

  LeadTimeModel() = default;

  std::vector<Item> items_;
};

}  // namespace selsp
