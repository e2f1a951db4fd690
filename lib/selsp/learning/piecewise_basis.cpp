#include "selsp/learning/piecewise_basis.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "selsp/core/error.hpp"

namespace selsp {

PiecewiseBasis::PiecewiseBasis(StockLimits limits, int bins, int pair_bins)
    : limits_(std::move(limits)), bins_(bins), pair_bins_(pair_bins) {
  if (bins < 1 || bins > max_bins || pair_bins < 0 || pair_bins > max_bins) {
    throw InputError(fmt::format("the number of bins must be between 1 and {}", max_bins));
  }
  if (limits_.caps.empty() || std::ranges::min(limits_.caps) < 0)
    throw InputError("caps must not be negative");
}

int PiecewiseBasis::bin(int product, double stock, int count) const {
  const double levels = limits_.levels(product);
  return static_cast<int>(std::clamp(stock + limits_.backlog(product), 0.0, levels - 1) * count /
                          levels);
}

std::size_t PiecewiseBasis::pair_start(int first, int second) const {
  const std::size_t pairs_before = first * (2 * products() - first - 1) / 2 + second - first - 1;
  return limits_.caps.size() * bins_ + pairs_before * pair_bins_ * pair_bins_;
}

void PiecewiseBasis::evaluate(std::span<const double> stock, std::vector<Feature>& features) const {
  const std::size_t count = limits_.caps.size();
  features.resize(pair_bins_ > 0 ? count * (count + 1) / 2 : count);
  // The singles' slots first hold the pair bins, which saves an array.
  if (pair_bins_ > 0) {
    for (int n = 0; n < products(); ++n) features[n].index = bin(n, stock[n], pair_bins_);
    const auto width = static_cast<std::size_t>(pair_bins_);
    std::size_t start = pair_start(0, 1);
    std::size_t slot = count;
    for (std::size_t first = 0; first < count; ++first) {
      for (std::size_t second = first + 1; second < count; ++second, start += width * width) {
        features[slot++] = {start + features[first].index * width + features[second].index};
      }
    }
  }
  for (int n = 0; n < products(); ++n) {
    features[n] = {static_cast<std::size_t>(n) * bins_ + bin(n, stock[n], bins_)};
  }
}

}  // namespace selsp
