#include "selsp/plant/design.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "selsp/core/random.hpp"

namespace selsp {
namespace {

constexpr int faure_base = 11;

/// Evenly spaced values around an average, in random order.
std::vector<double> descriptive_sample(double average, double diversity, int count,
                                       RandomStream& random) {
  std::vector<double> values(count, average);
  for (int j = 0; j < count && count > 1; ++j) {
    values[j] += std::sqrt(6.0) * (j / (count - 1.0) - 0.5) * average * diversity;
    std::swap(values[j], values[random.below(j + 1)]);
  }
  return values;
}

}  // namespace

Design tractable_design() {
  return {.holding_to_lost_sale_cost = {0.01, 0.1}, .setup_to_unit_time = {1, 20}, .max_stock = 25};
}

std::array<double, 10> faure_point(std::uint64_t index) {
  std::vector<std::uint64_t> digits;
  for (; index > 0; index /= faure_base) digits.push_back(index % faure_base);
  std::array<double, 10> point{};
  for (double& coordinate : point) {
    for (auto i = std::ssize(digits) - 1; i >= 0; --i) {
      coordinate = (coordinate + static_cast<double>(digits[i])) / faure_base;
    }
    // Multiplies the digits by Pascal's matrix, as repeated synthetic division.
    for (std::ptrdiff_t i = 0; i < std::ssize(digits); ++i) {
      for (auto j = std::ssize(digits) - 2; j >= i; --j) {
        digits[j] = (digits[j] + digits[j + 1]) % faure_base;
      }
    }
  }
  return point;
}

std::array<std::pair<const char*, double>, 10> design_point(const Design& design,
                                                            std::uint64_t index) {
  const auto point = faure_point(index);
  int axis = 0;
  const auto next = [&](const char* name, const Design::Range& range) {
    return std::pair(name, range.low + (range.high - range.low) * point[axis++]);
  };
  return {next("demand_diversity", design.diversity),
          next("lost_sale_cost_diversity", design.diversity),
          next("holding_to_lost_sale_cost", design.holding_to_lost_sale_cost),
          next("holding_diversity", design.diversity),
          next("setup_to_unit_time", design.setup_to_unit_time),
          next("setup_diversity", design.diversity),
          next("demand_cv", design.demand_cv),
          next("cv_diversity", design.diversity),
          next("load", design.load),
          next("load_diversity", design.diversity)};
}

Plant design_plant(const Design& design, std::uint64_t index) {
  const auto point = design_point(design, index);
  RandomStream random(StreamKey(design.seed, Purpose::design).child(index));
  int axis = 0;
  const auto next = [&] { return point[axis++].second; };
  const auto spread = [&](double average) {
    return descriptive_sample(average, next(), design.products, random);
  };
  const auto means = spread(5);
  const auto lost_sale_costs = spread(100);
  const auto holding_ratios = spread(next());
  const auto setup_ratios = spread(next());
  const auto cvs = spread(next());
  const auto loads = spread(next());

  PlantSpec spec{.name = fmt::format("{} products, design point {}", design.products, index)};
  for (int n = 0; n < design.products; ++n) {
    const double unit_time = loads[n] / (design.products * means[n]);
    const double deviation = cvs[n] * means[n];
    spec.products.push_back({.name = fmt::format("P{}", n + 1),
                             .demand_mean = means[n],
                             .demand_variance = std::max(means[n], deviation * deviation),
                             .unit_time = unit_time,
                             .setup_time = setup_ratios[n] * unit_time,
                             .holding_cost = holding_ratios[n] * lost_sale_costs[n],
                             .lost_sale_cost = lost_sale_costs[n],
                             .max_stock = design.max_stock});
  }
  return Plant(std::move(spec));
}

}  // namespace selsp
