#pragma once

#include "selsp/plant/plant.hpp"
#include "selsp/plant/two_moment_fit.hpp"

namespace selsp {

/// One period's demand under DemandLaw::discrete, without the chances that are below rounding.
class DiscreteDemand {
 public:
  /// Of the quantities that have a chance.
  static constexpr double widest_span = 2e6;

  explicit DiscreteDemand(const Product& product);

  /// About how many quantities have a chance, found without listing them.
  static double span(const Product& product);

  [[nodiscard]] int least() const { return least_; }
  [[nodiscard]] int greatest() const { return least_ + static_cast<int>(chances_.size()) - 1; }
  /// Of `least()` units, one more, and so on.
  [[nodiscard]] const std::vector<double>& chances() const { return chances_; }

  /// The demand that falls at this share of the distribution, from 0 to below 1.
  [[nodiscard]] int quantile(double share) const {
    int place = guide_[static_cast<std::size_t>(share * static_cast<double>(guide_.size()))];
    while (at_most_[place] <= share) ++place;
    return least_ + place;
  }

 private:
  void list_negative_binomial(const Product& product);

  int least_ = 0;
  std::vector<double> chances_;
  std::vector<double> at_most_;
  /// Where to start the search for a share, which makes a draw take constant time.
  std::vector<int> guide_;
};

/// Of the distribution with these relative chances of 0, 1, ...
Moments moments_of_weights(const std::vector<double>& weights);

}  // namespace selsp
