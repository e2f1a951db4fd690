#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <type_traits>

#include "selsp/learning/piecewise_rows.hpp"

namespace selsp {

/// The value of each action in the current state. A stock that enters another bin swaps its own N
/// basis functions, and the rest stay. The sums equal plain ones bit for bit, since all weights are
/// multiples of one power of two.
///
/// `Quads` is the length of a row, which then stays in registers; 0 serves any length.
template <int Quads>
class RunningSums {
 public:
  struct Swap {
    std::ptrdiff_t from = 0;
    std::ptrdiff_t to = 0;
  };

  /// Before any choice, every stock must be noted, its functions swapped, and `arrive` called.
  explicit RunningSums(const PiecewiseRows& rows)
      : rows_(rows),
        leaving_(rows.leaving.data()),
        making_(rows.making.data()),
        active_(rows.first_functions),
        bins_(rows.plant.size()),
        swaps_(bins_.size() * bins_.size()),
        varying_barred_(rows.barred.empty() ? rows.quads : 0),
        edges_(rows.edges.data()),
        first_pair_edge_(rows.first_pair_edge),
        edges_each_(std::ssize(rows.edges) / rows.plant.size()),
        below_bins_(bins_.size(), unlimited),
        above_bins_(below_bins_) {
    if constexpr (Quads == 0) sums_ = barred_ = Row(rows.quads);
    for (const std::ptrdiff_t function : active_) {
      for (std::ptrdiff_t q = 0; q < quads(); ++q) sums_[q].lanes += row(function)[q].lanes;
    }
  }

  /// Notes whether a stock has left its bins, without a branch, which would be mispredicted.
  void note_stock(int product, double stock) {
    const bool left = std::min(stock - below_bins_[product], above_bins_[product] - stock) < 1;
    moved_ |= std::uint64_t{left} << (static_cast<unsigned>(product) % mask_bits);
  }

  /// Swaps the functions of the stocks that left their bins, and which are now in
  /// `bins_of(product)`. False if none did.
  template <class BinsOf>
  bool swap_functions(BinsOf bins_of) {
    if (moved_ == 0) return false;
    const auto products = static_cast<int>(bins_.size());
    swap_count_ = 0;
    int singles_kept = products;
    int pair_bins_kept = products;
    for (; moved_ != 0; moved_ &= moved_ - 1) {
      const int first = std::countr_zero(moved_);
      // Rows of a fixed length serve fewer products than the mask has bits.
      const int end = Quads == 0 ? products : first + 1;
      for (int n = first; n < end; n += mask_bits) {
        const Bins from = bins_[n];
        const Bins to = bins_of(n);
        enter(n, to);
        singles_kept -= to.single != from.single ? 1 : 0;
        swap_function(n, to.single - from.single);
        if (to.pair == from.pair) continue;
        --pair_bins_kept;
        const PiecewiseRows::Pair* pairs = rows_.pairs.data() + n * rows_.pairs_each;
        for (int k = 0; k < products - 1; ++k)
          swap_function(pairs[k].slot, pairs[k].stride * (to.pair - from.pair));
      }
    }
    kept_ = singles_kept + (rows_.pairs_each > 0 ? pair_bins_kept * (pair_bins_kept - 1) / 2 : 0);
    return true;
  }

  /// After `swap_functions`: finds what may be chosen.
  void arrive(int setup, std::span<const double> stock) {
    if (setup != setup_) take_setup(setup);
    note_made_stock(stock[std::max(setup_, 0)]);
    if (!varying_barred_.empty()) [[unlikely]] {
      rows_.find_barred(setup_, stock, varying_barred_.data());
      for (std::ptrdiff_t q = 0; q < quads(); ++q) barred_[q].lanes = varying_barred_[q].lanes;
    }
    find_least();
  }

  // For each product, the nearest whole stocks that lie in other bins.
  [[nodiscard]] const std::vector<double>& below_bins() const { return below_bins_; }
  [[nodiscard]] const std::vector<double>& above_bins() const { return above_bins_; }

  [[nodiscard]] bool making_is_best() const { return may_make_ && making_sum_ <= least_; }
  [[nodiscard]] bool idling_is_best() const {
    return sums_[0].lanes[0] == least_ && !making_is_best();
  }
  [[nodiscard]] double best_value() const {
    return may_make_ ? std::min(making_sum_, least_) : least_;
  }

  /// Among equals: making, then idling, then the setups in order.
  [[nodiscard]] int best_action() const {
    if (making_is_best()) return setup_;
    if (!(least_ < unlimited)) return no_product;  // the training has diverged
    Quad first{Quad::Lanes{} + unlimited};
    for (std::ptrdiff_t q = quads() - 1; q >= 0; --q) {
      const Quad::Lanes parts = Quad::Lanes{0, 1, 2, 3} + static_cast<double>(4 * q);
      first.lanes = sums_[q].lanes + barred_[q].lanes == least_ ? parts : first.lanes;
    }
    return static_cast<int>(least_lane(first)) - 1;
  }

 protected:
  using Row = std::conditional_t<Quads == 0, std::vector<Quad>, std::array<Quad, Quads>>;

  [[nodiscard]] std::ptrdiff_t quads() const { return std::ssize(sums_); }

  void note_made_stock(double stock) { may_make_ = stock < made_cap_; }

  void find_least() {
    Quad least{sums_[0].lanes + barred_[0].lanes};
    for (std::ptrdiff_t q = 1; q < quads(); ++q) {
      const Quad::Lanes open = sums_[q].lanes + barred_[q].lanes;
      least.lanes = open < least.lanes ? open : least.lanes;
    }
    least_ = least_lane(least);
  }

  const PiecewiseRows& rows_;
  const Quad* leaving_;
  const double* making_;
  std::vector<std::ptrdiff_t> active_;  ///< By slot.
  std::vector<Bins> bins_;
  // Of the last `swap_functions`.
  std::vector<Swap> swaps_;
  std::ptrdiff_t swap_count_ = 0;
  int kept_ = 0;  ///< How many functions stayed active.

  Row sums_{};
  double making_sum_ = 0;

 private:
  static constexpr int mask_bits = 64;

  static double least_lane(const Quad& quad) {
    return std::min(std::min(quad.lanes[0], quad.lanes[2]), std::min(quad.lanes[1], quad.lanes[3]));
  }

  [[nodiscard]] const Quad* row(std::ptrdiff_t function) const {
    return leaving_ + function * quads();
  }

  void enter(int product, Bins bins) {
    bins_[product] = bins;
    const double* edges = edges_ + product * edges_each_;
    const double* single = edges + bins.single;
    const double* pair = edges + first_pair_edge_ + bins.pair;
    below_bins_[product] = std::max(single[0], pair[0]) - 1;
    above_bins_[product] = std::min(single[1], pair[1]);
  }

  void swap_function(std::ptrdiff_t slot, std::ptrdiff_t shift) {
    const std::ptrdiff_t from = active_[slot];
    const std::ptrdiff_t to = active_[slot] = from + shift;
    const Quad* const left = row(from);
    const Quad* const entered = row(to);
    for (std::ptrdiff_t q = 0; q < quads(); ++q) sums_[q].lanes += entered[q].lanes - left[q].lanes;
    making_sum_ += making_[to] - making_[from];
    swaps_[swap_count_++] = {from, to};
  }

  void take_setup(int setup) {
    setup_ = setup;
    for (std::ptrdiff_t q = 0; q < quads() && varying_barred_.empty(); ++q)
      barred_[q].lanes = rows_.barred[(setup + 1) * quads() + q].lanes;
    made_cap_ = setup == no_product ? -unlimited : rows_.basis.limits().caps[setup];
    if (setup == no_product) return;
    making_ = &rows_.making[setup * rows_.size];
    making_sum_ = sum_of_active(making_);
  }

  /// In four parts, so that no addition waits for the last.
  [[nodiscard]] double sum_of_active(const double* weights) const {
    const std::ptrdiff_t* function = active_.data();
    const std::ptrdiff_t* const end = function + active_.size();
    Quad::Lanes parts{};
    for (; end - function >= 4; function += 4) {
      parts += Quad::Lanes{weights[function[0]], weights[function[1]], weights[function[2]],
                           weights[function[3]]};
    }
    double rest = 0;
    for (; function != end; ++function) rest += weights[*function];
    return (parts[0] + parts[2]) + (parts[1] + parts[3]) + rest;
  }

  std::vector<Quad> varying_barred_;
  const double* edges_;
  std::ptrdiff_t first_pair_edge_;
  std::ptrdiff_t edges_each_;
  std::vector<double> below_bins_;
  std::vector<double> above_bins_;
  Row barred_{};
  std::uint64_t moved_ = 0;  ///< A bit for each product, or for every 64th.
  int setup_ = no_product - 1;
  double made_cap_ = 0;
  bool may_make_ = false;
  double least_ = 0;  ///< Of the ways to leave that are open.
};

/// Returns `use` of the rows' length as a `Quads` parameter.
template <class Use>
auto with_row_length(const PiecewiseRows& rows, Use use) {
  switch (rows.quads) {
    case 1:
      return use(std::integral_constant<int, 1>());
    case 2:
      return use(std::integral_constant<int, 2>());
    case 3:
      return use(std::integral_constant<int, 3>());
    default:
      return use(std::integral_constant<int, 0>());
  }
}

}  // namespace selsp
