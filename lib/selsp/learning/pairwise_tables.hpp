#pragma once

#include "selsp/learning/approximator.hpp"
#include "selsp/learning/strides.hpp"

namespace selsp {

/// Estimates as sums of piecewise-constant functions of single stocks and of pairs of stocks, the
/// basis of Löhndorf and Minner 2013.
///
/// A product's estimates sum one cell from the table of its own stock and one from its table with
/// each other product. Each table has three layers, for what the machine is set up for. Each stock
/// is also paired with the total stock, which no sum of pairs can stand in for under a high load,
/// and with the time in the period or the week where that matters.
///
/// The cells are not learned one by one. They are interpolated between a few knots, and each table
/// is the sum of its own and one that all products share. So what is learned in one place carries
/// over, and the values have no jumps that the actor could take for real.
class PairwiseTables final : public Approximator {
 public:
  static constexpr int layers = 3;

  /// A place between two knots.
  struct Between {
    int low = 0;
    float high_share = 0;

    /// Of the low knot (0) or the high one (1).
    [[nodiscard]] float share(int knot) const { return knot == 0 ? 1 - high_share : high_share; }
  };

  /// Throws TooLargeError if the tables would not fit in memory.
  PairwiseTables(const Plant& plant, Strides strides, int bins, int pair_bins);

  [[nodiscard]] std::size_t weight_count() const override;
  [[nodiscard]] std::vector<float> first_weights(RandomStream& /*random*/) const override {
    return std::vector<float>(weight_count());
  }
  /// The cells of single stocks, the knots of pairs, and then a slope for each of the first.
  void prepare(std::span<const float> weights, AlignedVector<float>& prepared) const override;
  void descend(AdamWeights& weights, std::span<const float> gradient, const Step& step,
               std::vector<float>& scratch) const override;
  [[nodiscard]] std::unique_ptr<Pass> pass(int steps, int rows) const override;

  /// The layer is 1 if the machine is set up for this product, 2 if for none, and else 0.
  [[nodiscard]] int own_cell(int product, int layer, int bin) const {
    return (product * layers + layer) * bins_ + bin;
  }
  /// The layer is 1 if the machine is set up for `product`, 2 if for `other`, and else 0. If the
  /// two are the same, the table is that with the time. It and that with the total stock have the
  /// layers of `own_cell`.
  [[nodiscard]] int pair_knot(int product, int other, int layer, int knot, int other_knot) const {
    const int table = (product * partners() + other) * layers + layer;
    return own_cells() + (table * knots_ + other_knot) * knots_ + knot;
  }
  [[nodiscard]] int total_partner() const { return strides_.products(); }
  [[nodiscard]] int partners() const { return total_partner() + 1; }
  [[nodiscard]] int own_cells() const { return own_cell(strides_.products(), 0, 0); }
  [[nodiscard]] int cells() const { return pair_knot(strides_.products(), 0, 0, 0, 0); }

  /// Where a stock lies, from 0 to below 1. It moves fastest near an empty stock, where most is at
  /// stake.
  [[nodiscard]] float height(int product, double stock) const;
  /// The same for all stocks together, as the machine time that they took.
  [[nodiscard]] float total_height(std::span<const double> stock) const;
  /// The same for the time: within the week where the machine rests, and else within the period.
  [[nodiscard]] float time_height(double time) const;
  [[nodiscard]] bool heeds_time() const { return strides_.heeds_periods || week_length_ > 0; }
  [[nodiscard]] double stock_at(int product, double height) const;
  [[nodiscard]] double total_at(double height) const;
  [[nodiscard]] Between pair_place(int bin) const { return pair_places_[bin]; }

  [[nodiscard]] const Strides& strides() const { return strides_; }
  [[nodiscard]] int bins() const { return bins_; }
  [[nodiscard]] int pair_bins() const { return pair_bins_; }
  [[nodiscard]] int knots() const { return knots_; }

 private:
  /// A cell of weights' part in a prepared one.
  struct Share {
    int prepared = 0;
    int weights = 0;
    float factor = 1;
  };

  void share_out_singles();
  void share_out_pairs();

  Strides strides_;
  int bins_;
  int pair_bins_;
  int knots_;
  double week_length_;
  double working_share_;
  std::vector<float> floors_;
  std::vector<double> unit_times_;
  double full_total_ = 1e-300;  ///< With each stock at its level.
  std::vector<float> per_height_;
  std::vector<Between> pair_places_;
  std::vector<Share> shares_;
  int weight_cells_ = 0;
  float overlap_ = 0;
};

}  // namespace selsp
