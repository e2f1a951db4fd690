#include "selsp/plant/discrete_demand.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace selsp {

DiscreteDemand::DiscreteDemand(const Product& product) : chances_(product.demand_weights) {
  if (chances_.empty()) list_negative_binomial(product);
  while (chances_.back() == 0) chances_.pop_back();
  const auto first = std::ranges::find_if(chances_, [](double chance) { return chance > 0; });
  least_ += static_cast<int>(first - chances_.begin());
  chances_.erase(chances_.begin(), first);

  const double total = std::accumulate(chances_.begin(), chances_.end(), 0.0);
  for (double& chance : chances_) chance /= total;
  std::partial_sum(chances_.begin(), chances_.end(), std::back_inserter(at_most_));
  at_most_.back() = 1;

  guide_.resize(std::bit_ceil(2 * chances_.size()));
  int place = 0;
  for (std::size_t i = 0; i < guide_.size(); ++i) {
    while (at_most_[place] * static_cast<double>(guide_.size()) <= static_cast<double>(i)) ++place;
    guide_[i] = place;
  }
}

// Outwards from the mode, by the ratio of neighbouring chances. Poisson is the case of no excess.
void DiscreteDemand::list_negative_binomial(const Product& product) {
  constexpr double negligible_chance = 1e-18;
  const double mean = product.demand_mean;
  const double excess = product.demand_variance > mean ? 1 - mean / product.demand_variance : 0;
  const auto ratio_to_next = [&](double units) {
    return (mean * (1 - excess) + excess * units) / (units + 1);
  };
  const int mode = static_cast<int>(std::max(0.0, mean - excess / (1 - excess)));
  least_ = mode;
  chances_ = {1};
  while (least_ > 0 && chances_.back() > negligible_chance) {
    --least_;
    chances_.push_back(chances_.back() / ratio_to_next(least_));
  }
  std::ranges::reverse(chances_);
  const double cut =
      negligible_chance * std::min(1.0, ratio_to_next(0));  // rare demand keeps its digits
  for (int units = mode; chances_.back() > cut; ++units)
    chances_.push_back(chances_.back() * ratio_to_next(units));
}

double DiscreteDemand::span(const Product& product) {
  if (!product.demand_weights.empty()) return static_cast<double>(product.demand_weights.size());
  if (product.demand_mean == 0) return 1;
  return 18 * std::sqrt(product.demand_variance) +
         40 * product.demand_variance / product.demand_mean;
}

Moments moments_of_weights(const std::vector<double>& weights) {
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  Moments moments;
  for (int units = 0; units < std::ssize(weights); ++units) moments.mean += units * weights[units];
  moments.mean /= total;
  for (int units = 0; units < std::ssize(weights); ++units)
    moments.variance += std::pow(units - moments.mean, 2) * weights[units];
  moments.variance /= total;
  return moments;
}

}  // namespace selsp
