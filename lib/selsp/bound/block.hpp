#pragma once

#include "selsp/bound/block_use.hpp"
#include "selsp/exact/markov_model.hpp"

namespace selsp {

/// Some products of a Markov plant with a machine to themselves, who pay a price for each time unit
/// that it is busy. They may do whatever the plant's machine could seem to them to do
/// (docs/bound.md).
class Block {
 public:
  static bool can_hold(const Product& product) {
    return product.demand_mean > 0 && (product.holding_cost > 0 || product.max_stock);
  }

  /// The plant must outlive the block. `most_work` limits the multiplications of a sweep.
  Block(const Plant& plant, std::vector<int> products, double most_work);

  [[nodiscard]] const std::vector<int>& products() const { return products_; }
  /// The multiplications of all its sweeps so far.
  [[nodiscard]] double work_done() const { return work_done_; }
  /// Those of its last sweep; 0 if it has had none.
  [[nodiscard]] double sweep_work() const { return sweep_work_; }

  /// A certified lower bound on the sum of their costs at this price, each times its share, with no
  /// stock limits but the plant's; 0 if their model is too large. It starts from the last call's
  /// values.
  double lower_bound(double price, const std::vector<double>& shares,
                     const ProgressCallback& progress);
  /// The same with a surcharge for each product in place of the price. They may be negative, and
  /// the bound is -infinity if the model is too large.
  double lower_bound(std::vector<Surcharge> surcharges, const std::vector<double>& shares,
                     const ProgressCallback& progress);
  /// Per product, at the last surcharges, if they gave a bound.
  [[nodiscard]] const std::vector<ProductUse>& use() const { return use_; }

 private:
  /// At the present price, shares and surcharges; nothing if the model is too large.
  std::optional<double> solve(const ProgressCallback& progress);
  [[nodiscard]] Plant priced_plant() const;
  [[nodiscard]] std::vector<MarkovModel::Entry> entries() const;
  /// Within `limits`, which it widens where they keep the bound down.
  double bound_within(const Plant& priced, const std::vector<MarkovModel::Entry>& extra,
                      StockLimits& limits, const ProgressCallback& progress);

  const Plant* plant_;
  std::vector<int> products_;
  double most_work_;
  double work_done_ = 0;
  double sweep_work_ = 0;
  // Of the last solution.
  StockLimits limits_;
  std::vector<double> values_;
  double cost_ = 0;
  double price_ = 0;
  std::vector<double> shares_;
  std::vector<Surcharge> surcharges_;
  double bound_ = 0;
  std::vector<ProductUse> use_;
};

}  // namespace selsp
