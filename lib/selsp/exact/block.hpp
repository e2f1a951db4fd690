#pragma once

#include <optional>
#include <vector>

#include "selsp/exact/markov_model.hpp"

namespace selsp {

/// Some products with a machine to themselves, who pay a price for each time unit that it is busy.
/// They may do whatever the plant's machine could seem to them to do (docs/bound.md).
class Block {
 public:
  /// The plant must outlive the block.
  Block(const Plant& plant, std::vector<int> products);

  [[nodiscard]] const std::vector<int>& products() const { return products_; }

  /// A certified lower bound on their cost at this price, with no stock limits but the plant's. It
  /// starts from the last call's values. If their model is too large, it is the cheaper of making
  /// and losing each unit, which is weak.
  double lower_bound(double price, const ProgressCallback& progress);

  /// Whether the last bound came from the model.
  [[nodiscard]] bool modelled() const { return modelled_; }

 private:
  [[nodiscard]] Plant priced_plant(double price) const;
  [[nodiscard]] std::vector<MarkovModel::Entry> entries(double price) const;
  [[nodiscard]] std::optional<double> model_bound(double price, const ProgressCallback& progress);

  const Plant* plant_;
  std::vector<int> products_;
  std::vector<int> caps_;
  std::vector<double> values_;
  double cost_ = 0;
  bool modelled_ = false;
};

}  // namespace selsp
