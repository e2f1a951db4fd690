#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <utility>

#include "selsp/plant/plant.hpp"

namespace selsp {

/// The test design of Löhndorf and Minner 2013 (table 1, equation 33).
struct Design {
  struct Range {
    double low = 0;
    double high = 0;
  };

  int products = 3;
  Range holding_to_lost_sale_cost{0.001, 0.01};
  Range setup_to_unit_time{1, 100};
  Range demand_cv{0.5, 1.5};
  Range load{0.3, 0.9};
  Range diversity{0, 0.5};
  std::optional<int> max_stock;
  std::uint64_t seed = 1;  ///< Of the shuffles that deal the values to the products.
};

/// The design of the paper's table 9: three products, caps of 25, short setups, dear stock.
Design tractable_design();

/// Point `index` of the ten-dimensional Faure sequence in base 11.
std::array<double, 10> faure_point(std::uint64_t index);

/// The ten factors at a point of the design, by name.
std::array<std::pair<const char*, double>, 10> design_point(const Design& design,
                                                            std::uint64_t index);

/// The plant at a point of the design. A variance below the mean is raised to the mean.
Plant design_plant(const Design& design, std::uint64_t index);

}  // namespace selsp
