#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "selsp/core/random.hpp"
#include "selsp/plant/demand.hpp"

namespace selsp::bench {

/// The baselines' simulation, one epoch at a time: each product draws its next customer when the
/// last has come. For setups that depend on the product alone and take time but cost nothing.
class PlainPath {
 public:
  PlainPath(const Plant& plant, std::vector<double> first_stock, const StreamKey& key)
      : stock(std::move(first_stock)), plant_(plant), random_(key) {
    for (const Product& product : plant.products()) {
      const CompoundPoisson demand(product);
      mean_gaps_.push_back(1 / demand.order_rate);
      size_scales_.push_back(-1 / std::log1p(-demand.single_unit_chance));
      arrivals_.push_back(mean_gaps_.back() * random_.exponential());
    }
  }

  /// Returns the epoch's cost.
  double step(int action) {
    const bool makes = action != no_product && action == setup;
    const double end = action == no_product
                           ? std::ranges::min(arrivals_)
                           : now + (makes ? plant_[action].unit_time : plant_[action].setup_time);
    double cost = 0;
    for (int n = 0; n < std::ssize(stock); ++n) {
      cost += plant_[n].holding_cost * stock[n] * (end - now);
      for (double& time = arrivals_[n]; time <= end;
           time += mean_gaps_[n] * random_.exponential()) {
        const double size = 1 + static_cast<int>(size_scales_[n] * random_.exponential());
        const double served = std::min(size, stock[n]);
        stock[n] -= served;
        cost += plant_[n].lost_sale_cost * (size - served) -
                plant_[n].holding_cost * served * (end - time);
      }
    }
    if (makes) stock[action] += 1;
    setup = action;
    now = end;
    return cost;
  }

  std::vector<double> stock;
  int setup = no_product;
  double now = 0;

 private:
  const Plant& plant_;
  RandomStream random_;
  std::vector<double> mean_gaps_;
  std::vector<double> size_scales_;
  std::vector<double> arrivals_;
};

}  // namespace selsp::bench
