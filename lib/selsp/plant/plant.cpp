#include "selsp/plant/plant.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include "selsp/core/text.hpp"

namespace selsp {
namespace {

/// Products and squares of numbers in this range cannot overflow or vanish.
constexpr double largest_number = 1e15;
constexpr double smallest_number = 1e-15;

/// What is wrong with a rate, time or cost, or nothing.
std::string number_fault(double value) {
  if (!std::isfinite(value)) return fmt::format("must be a finite number, not {}", value);
  if (value < 0) return fmt::format("must not be negative, but is {}", value);
  if (value > largest_number || (value > 0 && value < smallest_number)) {
    return fmt::format("must be 0 or between {:g} and {:g}, but is {:g}", smallest_number,
                       largest_number, value);
  }
  return {};
}

void check_product(const Product& product, int index) {
  const auto require = [&](bool holds, const std::string& key, const std::string& cause) {
    if (holds) return;
    throw PlantError(index, key, fmt::format("product '{}': {} {}", product.name, key, cause));
  };
  require(!product.name.empty(), "name", "must not be empty");
  for (const auto& [key, value] : {std::pair{"demand_mean", product.demand_mean},
                                   {"demand_variance", product.demand_variance},
                                   {"unit_time", product.unit_time},
                                   {"setup_time", product.setup_time},
                                   {"setup_cost", product.setup_cost},
                                   {"unit_cost", product.unit_cost},
                                   {"holding_cost", product.holding_cost},
                                   {"lost_sale_cost", product.lost_sale_cost},
                                   {"initial_stock", product.initial_stock}}) {
    const std::string fault = number_fault(value);
    require(fault.empty(), key, fault);
  }
  require(product.unit_time > 0, "unit_time", "must be above 0");
  // The slack admits a Poisson variance that was given as a rounded standard deviation.
  require(product.demand_variance >= product.demand_mean * (1 - 1e-6), "demand_variance",
          fmt::format("{:g} is below the mean {:g}, which compound Poisson demand cannot be. "
                      "Leave it out for Poisson demand, or count in smaller units",
                      product.demand_variance, product.demand_mean));
  require(product.demand_mean == 0 ||
              product.demand_variance <= Plant::max_quantity * product.demand_mean,
          "demand_variance", "means orders of about a billion units; count in larger units");
  const double limit = product.max_stock.value_or(Plant::max_quantity);
  require(limit >= 0 && limit <= Plant::max_quantity, "max_stock",
          fmt::format("must be between 0 and {:g}, but is {}", Plant::max_quantity, limit));
  require(product.initial_stock == std::floor(product.initial_stock), "initial_stock",
          "must be a whole number");
  require(product.initial_stock <= limit, "initial_stock",
          fmt::format("{} is above the stock limit {}", product.initial_stock, limit));
}

void check_changeovers(const ChangeoverMatrix& matrix, const std::string& key,
                       const std::vector<Product>& products) {
  if (matrix.empty()) return;
  const auto fail = [&](const std::string& cause) {
    throw PlantError(no_product, key, fmt::format("{} {}", key, cause));
  };
  const std::size_t count = products.size();
  if (matrix.size() != count)
    fail(fmt::format("has {} rows for {} products", matrix.size(), count));
  for (std::size_t from = 0; from < count; ++from) {
    if (matrix[from].size() != count) {
      fail(fmt::format("row {} has {} entries for {} products", from + 1, matrix[from].size(),
                       count));
    }
    for (std::size_t to = 0; to < count; ++to) {
      const std::string fault = number_fault(matrix[from][to]);
      if (fault.empty()) continue;
      fail(fmt::format("from '{}' to '{}' {}", products[from].name, products[to].name, fault));
    }
  }
}

void check_products(const std::vector<Product>& products) {
  if (products.empty() || products.size() > Plant::max_products) {
    throw PlantError(no_product, "product",
                     fmt::format("a plant needs 1 to {} products, but has {}", Plant::max_products,
                                 products.size()));
  }
  std::set<std::string> names;
  for (int n = 0; n < std::ssize(products); ++n) {
    check_product(products[n], n);
    if (names.insert(products[n].name).second) continue;
    throw PlantError(n, "name", fmt::format("duplicate product name '{}'", products[n].name));
  }
  if (std::ranges::all_of(products, [](const Product& p) { return p.demand_mean == 0; })) {
    throw PlantError(0, "demand_mean", "no product has demand, so there is nothing to schedule");
  }
}

}  // namespace

Plant::Plant(PlantSpec spec) : spec_(std::move(spec)) {
  check_products(spec_.products);
  check_changeovers(spec_.changeover_time, "changeover.time", spec_.products);
  check_changeovers(spec_.changeover_cost, "changeover.cost", spec_.products);
  for (const Product& product : spec_.products) {
    const double cap =
        product.max_stock ? *product.max_stock : std::numeric_limits<double>::infinity();
    stock_limits_.push_back(product.demand_mean > 0 ? cap : 0);
    by_name_.push_back(static_cast<int>(by_name_.size()));
  }
  std::ranges::sort(by_name_, {},
                    [&](int n) -> const std::string& { return spec_.products[n].name; });
}

std::vector<std::string> Plant::product_names() const {
  std::vector<std::string> names;
  for (const Product& product : products()) names.push_back(product.name);
  return names;
}

std::vector<double> Plant::initial_stocks() const {
  std::vector<double> stocks;
  for (const Product& product : products()) stocks.push_back(product.initial_stock);
  return stocks;
}

int Plant::index_of(const std::string& name) const {
  const auto found = std::ranges::find(products(), name, &Product::name);
  if (found != products().end()) return static_cast<int>(found - products().begin());
  throw InputError(
      fmt::format("the plant has no product '{}'; {}", name, suggestion(name, product_names())));
}

double Plant::load() const {
  double load = 0;
  for (const Product& product : products()) load += product.demand_mean * product.unit_time;
  return load;
}

bool same_problem(const Plant& first, const Plant& second) {
  if (!std::ranges::is_permutation(first.products(), second.products())) return false;
  std::vector<int> place;
  for (const Product& product : first.products()) place.push_back(second.index_of(product.name));
  for (int from = 0; from < first.size(); ++from) {
    for (int to = 0; to < first.size(); ++to) {
      if (from == to) continue;
      if (first.setup_time(from, to) != second.setup_time(place[from], place[to]) ||
          first.setup_cost(from, to) != second.setup_cost(place[from], place[to])) {
        return false;
      }
    }
  }
  return true;
}

}  // namespace selsp
