#include "selsp/policy/reordered.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "selsp/core/error.hpp"

namespace selsp {
namespace {

class Reordered final : public Policy {
 public:
  Reordered(std::unique_ptr<Policy> inner, std::vector<int> outer_index)
      : inner_(std::move(inner)),
        outer_index_(std::move(outer_index)),
        stock_(outer_index_.size()),
        wake_levels_(outer_index_.size()) {}

  [[nodiscard]] std::unique_ptr<Policy> clone() const override {
    return std::make_unique<Reordered>(inner_->clone(), outer_index_);
  }

  Order decide(const Situation& situation) override {
    int setup = no_product;
    for (int n = 0; n < std::ssize(outer_index_); ++n) {
      stock_[n] = situation.stock[outer_index_[n]];
      if (outer_index_[n] == situation.setup) setup = n;
    }
    Order order = inner_->decide({.setup = setup,
                                  .stock = stock_,
                                  .time = situation.time,
                                  .lot_closed = situation.lot_closed});
    if (order.product != no_product) order.product = outer_index_[order.product];
    if (!order.wake_levels.empty()) {
      scatter(order.wake_levels, wake_levels_);
      order.wake_levels = wake_levels_;
    }
    return order;
  }

  [[nodiscard]] bool has_memory() const override { return inner_->has_memory(); }

  [[nodiscard]] std::vector<double> stock_ceilings() const override {
    std::vector<double> ceilings(outer_index_.size());
    scatter(inner_->stock_ceilings(), ceilings);
    return ceilings;
  }

 private:
  void scatter(std::span<const double> inner, std::vector<double>& outer) const {
    for (std::size_t n = 0; n < inner.size(); ++n) outer[outer_index_[n]] = inner[n];
  }

  std::unique_ptr<Policy> inner_;
  std::vector<int> outer_index_;
  std::vector<double> stock_;
  std::vector<double> wake_levels_;
};

}  // namespace

std::vector<int> indices_in_plant(const std::vector<std::string>& names, const Plant& plant) {
  const std::vector<std::string> expected = plant.product_names();
  if (!std::ranges::is_permutation(names, expected)) {
    throw InputError(fmt::format("it is for other products ({}) than the plant's ({})",
                                 fmt::join(names, ", "), fmt::join(expected, ", ")));
  }
  std::vector<int> indices;
  indices.reserve(names.size());
  for (const std::string& name : names) indices.push_back(plant.index_of(name));
  return indices;
}

std::unique_ptr<Policy> match_by_name(std::unique_ptr<Policy> policy,
                                      const std::vector<std::string>& names, const Plant& plant) {
  std::vector<int> indices = indices_in_plant(names, plant);
  if (std::ranges::is_sorted(indices)) return policy;
  return std::make_unique<Reordered>(std::move(policy), std::move(indices));
}

}  // namespace selsp
