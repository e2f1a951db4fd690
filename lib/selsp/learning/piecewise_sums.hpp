#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "selsp/learning/piecewise_basis.hpp"
#include "selsp/learning/value_function.hpp"

// The trainer's views of a value function at the current state. Each offers:
//   choose()              the greedy choice there;
//   begin(part)           the part that the coming step will update;
//   moved(product, stock) a stock may have changed;
//   arrive(setup)         the step is over; returns the best value at the new state;
//   update(change)        add to that part's weights at the state that the step left;
//   store()               write the weights back.
// They agree with plain summation bit for bit, since all changes are multiples of one power of two.

namespace selsp {

/// What the views of a piecewise-constant function share. A decision needs only idling, the setups
/// and making the current product, so the first two lie side by side for each basis function.
class PiecewiseWeights {
 public:
  PiecewiseWeights(ValueFunction& function, const PiecewiseBasis& basis, const Plant& plant,
                   const std::vector<double>& stock);

  void store();

 protected:
  struct Bins {
    std::uint32_t single = 0;
    std::uint32_t pair = 0;
  };

  [[nodiscard]] Bins bins_of(int product, double stock) const {
    // Half a unit of the numerator keeps rounding away from the edges of the bins.
    const Scale& scale = scales_[product];
    return {
        static_cast<std::uint32_t>(static_cast<int>(stock * scale.single + scale.single_offset)),
        static_cast<std::uint32_t>(static_cast<int>(stock * scale.pair + scale.pair_offset))};
  }

  /// Finds the least of the open sums in `leaving`: those for idling and the setups.
  template <class Sums>
  void find_least(const Sums& leaving) {
    if (barring_varies_) [[unlikely]]
      find_barred();
    // Two chains, since each step waits for this one.
    double even = leaving[0];
    double odd = leaving[1] + barred_[1];
    for (std::size_t part = 2; part < leaving.size(); ++part) {
      double& least = part % 2 == 0 ? even : odd;
      least = std::min(least, leaving[part] + barred_[part]);
    }
    least_ = std::min(even, odd);
  }

  [[nodiscard]] double best_value(double making) const {
    return *made_stock_ < made_cap_ ? std::min(making, least_) : least_;
  }

  template <class Sums>
  [[nodiscard]] GreedyChoice best(const Sums& leaving, double making) const {
    if (*made_stock_ < made_cap_ && making <= least_) return {setup_, making};
    int found = 0;
    for (int part = static_cast<int>(leaving.size()) - 1; part >= 0; --part) {
      found = leaving[part] + barred_[part] == least_ ? part : found;
    }
    return {found - 1, least_};
  }

  void take_setup(int setup);
  /// Points `updated_` and `updated_stride_` at the weights of a part.
  void select(int part) {
    const bool leaves = part < static_cast<int>(width_);
    updated_ = leaves ? &leaving_[part] : &function_.weights[part * size_];
    updated_stride_ = leaves ? width_ : 1;
  }

  const PiecewiseBasis& basis_;
  const std::vector<double>& stock_;
  std::size_t size_;
  std::size_t width_;
  std::vector<double> leaving_;
  const double* making_ = nullptr;
  int setup_ = no_product;
  double* updated_ = nullptr;
  std::size_t updated_stride_ = 1;

 private:
  struct Scale {
    double single = 0;
    double pair = 0;
    double single_offset = 0;
    double pair_offset = 0;
  };

  void find_barred();

  ValueFunction& function_;
  const Plant& plant_;
  std::vector<Scale> scales_;
  std::vector<double> barred_;  ///< Infinite for the setups that may not be chosen, else 0.
  bool barring_varies_ = false;
  const double* made_stock_ = nullptr;
  double made_cap_ = 0;
  double least_ = 0;
};

/// For a few products: sums everything anew at each step, in straight code without a branch.
template <int Products, bool Pairs>
class UnrolledSums : public PiecewiseWeights {
 public:
  UnrolledSums(ValueFunction& function, const PiecewiseBasis& basis, const Plant& plant,
               const std::vector<double>& stock, int setup)
      : PiecewiseWeights(function, basis, plant, stock),
        bins_(basis.bins()),
        pair_bins_(basis.pair_bins()) {
    take_setup(setup);
    arrive(setup);
  }

  GreedyChoice choose() { return best(sums_, making_sum_); }
  void begin(int part) { select(part_ = part); }
  void moved(int /*product*/, double /*stock*/) {}

  double arrive(int setup) {
    if (setup != setup_) take_setup(setup);
    std::array<std::size_t, Products> pair_bin{};
    for (int n = 0; n < Products; ++n) {
      const Bins bins = bins_of(n, stock_[n]);
      left_[n] = std::exchange(active_[n], n * bins_ + bins.single);
      pair_bin[n] = bins.pair;
    }
    if constexpr (Pairs) {
      int slot = Products;
      for (int first = 0; first < Products; ++first) {
        for (int second = first + 1; second < Products; ++second, ++slot) {
          const std::size_t row = (slot - Products) * pair_bins_ + pair_bin[first];
          left_[slot] =
              std::exchange(active_[slot], Products * bins_ + row * pair_bins_ + pair_bin[second]);
        }
      }
    }
    for (int part = 0; part <= Products; ++part)
      sums_[part] = sum<0, slots>(&leaving_[part], Products + 1);
    making_sum_ = sum<0, slots>(making_, 1);
    find_least(sums_);
    return best_value(making_sum_);
  }

  void update(double change) {
    int shared = 0;
    for (int slot = 0; slot < slots; ++slot) {
      updated_[left_[slot] * updated_stride_] += change;
      shared += left_[slot] == active_[slot] ? 1 : 0;
    }
    if (part_ > Products) {
      making_sum_ += shared * change;
    } else {
      sums_[part_] += shared * change;
      find_least(sums_);
    }
  }

 private:
  static constexpr int slots = Pairs ? Products * (Products + 1) / 2 : Products;

  /// As a tree, which is shallower than a chain.
  template <int Begin, int End>
  [[nodiscard]] double sum(const double* weights, std::size_t stride) const {
    if constexpr (End - Begin == 1) {
      return weights[active_[Begin] * stride];
    } else {
      return sum<Begin, (Begin + End) / 2>(weights, stride) +
             sum<(Begin + End) / 2, End>(weights, stride);
    }
  }

  std::size_t bins_;
  std::size_t pair_bins_;
  std::array<std::size_t, slots> active_{};
  std::array<std::size_t, slots> left_{};
  std::array<double, Products + 1> sums_{};
  double making_sum_ = 0;
  int part_ = 0;
};

/// For any number of products: a stock that enters another bin swaps its own N basis functions, and
/// the rest stay. A run updates one part many times, so those changes are owed in one number, and
/// paid to a basis function only when it stops being active.
class RunningSums : public PiecewiseWeights {
 public:
  RunningSums(ValueFunction& function, const PiecewiseBasis& basis, const Plant& plant,
              const std::vector<double>& stock, int setup);

  GreedyChoice choose() { return best(sums_, making_sum_); }
  void begin(int part) {
    if (part == part_) return;
    pay_all();
    select(part_ = part);
  }
  void moved(int product, double stock) {
    const Bins bins = bins_of(product, stock);
    // Appended without a branch, and kept only if a bin changed and the product is not yet listed.
    moved_[moved_count_] = product;
    const std::uint32_t differs =
        (bins.single ^ bins_[product].single) | (bins.pair ^ bins_[product].pair);
    const std::uint8_t added = static_cast<std::uint8_t>(differs != 0) & (listed_[product] ^ 1U);
    listed_[product] |= added;
    moved_count_ += added;
  }
  double arrive(int setup) {
    shared_ = slots_;
    if (moved_count_ > 0) swap_functions();
    if (setup != setup_) change_setup(setup);
    find_least(sums_);
    return best_value(making_sum_);
  }
  void update(double change) {
    owed_ += change;
    updated_sum() += shared_ * change;
    if (swap_count_ > 0) settle_swaps();
    if (part_ <= products_) find_least(sums_);
  }
  void store() {
    pay_all();
    PiecewiseWeights::store();
  }

 private:
  struct Swap {
    std::size_t from = 0;
    std::size_t to = 0;
  };

  double& updated_sum() { return part_ < std::ssize(sums_) ? sums_[part_] : making_sum_; }
  template <class Visit>
  void for_each_active(Visit visit) const;
  void swap_functions();
  void settle_swaps();
  void change_setup(int setup);
  void pay_all();

  int products_;
  double slots_ = 0;
  std::vector<Bins> bins_;
  std::vector<std::size_t> pair_starts_;
  std::vector<double> sums_;
  double making_sum_ = 0;
  int part_ = 0;
  double owed_ = 0;
  double shared_ = 0;  ///< How many functions are active both before and after this step.
  std::vector<int> moved_;
  std::vector<std::uint8_t> listed_;
  int moved_count_ = 0;
  std::vector<Swap> swaps_;
  std::size_t swap_count_ = 0;
};

}  // namespace selsp
