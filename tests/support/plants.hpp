#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "selsp/plant/plant.hpp"
#include "selsp/policy/rule.hpp"

namespace selsp::test {

/// A file in experiments/plants.
std::filesystem::path bundled(const std::string& file_name);
Plant bundled_plant(const std::string& name);

/// A figure that an independent program gave for a bundled plant, from the CSV file `table`.
double reference_cost(const std::string& table, const std::string& plant, int column);

/// One to `most_products` products with small caps. Some have changeover matrices, setups that take
/// no time, a load above 1, or a product without demand.
Plant random_plant(std::uint64_t seed, int most_products = 3, int highest_cap = 6);

/// A `random_plant` with random switches: with `markov`, only those that the Markov model has.
Plant random_switched_plant(std::uint64_t seed, bool markov, int most_products, int highest_cap);

/// A `random_switched_plant` under Timing::periods, with discrete demand or, unless `whole_units`,
/// lognormal demand.
Plant random_period_plant(std::uint64_t seed, bool whole_units, int most_products, int highest_cap);

/// The plant with random lot rules, or with days of rest, or both. Times shrink by as much as the
/// week does. Unless `with_limits`, a product with a lot rule loses its stock limit.
Plant on_shop_floor(const Plant& plant, std::uint64_t seed, bool with_limits);

/// A random point of the rule's search space.
RuleSettings random_settings(const Plant& plant, const Rule& rule, const RuleSettings& start,
                             std::uint64_t seed);

/// The plant with `change` applied to each product.
template <class Change>
Plant with_each_product(const Plant& plant, Change change) {
  PlantSpec spec = plant.spec();
  for (Product& product : spec.products) change(product);
  return Plant(std::move(spec));
}

/// The plant with its products in reverse order.
Plant reversed(const Plant& plant);

}  // namespace selsp::test
