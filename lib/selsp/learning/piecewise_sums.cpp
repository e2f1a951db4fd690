#include "selsp/learning/piecewise_sums.hpp"

#include "selsp/exact/choice.hpp"

#include "selsp/learning/piecewise_basis.hpp"

namespace selsp {

PiecewiseWeights::PiecewiseWeights(ValueFunction& function, const PiecewiseBasis& basis,
                                   const Plant& plant, const std::vector<double>& stock)
    : basis_(basis),
      stock_(stock),
      size_(basis.size()),
      width_(plant.size() + 1),
      leaving_(size_ * width_),
      function_(function),
      plant_(plant),
      barred_(width_) {
  for (std::size_t i = 0; i < size_; ++i) {
    for (std::size_t part = 0; part < width_; ++part) {
      leaving_[i * width_ + part] = function.weights[part * size_ + i];
    }
  }
  for (int n = 0; n < plant.size(); ++n) {
    const double span = basis.limits().levels(n);
    const double backlog = basis.limits().backlog(n);
    scales_.push_back({basis.bins() / span, basis.pair_bins() / span,
                       (backlog * basis.bins() + 0.5) / span,
                       (backlog * basis.pair_bins() + 0.5) / span});
    barring_varies_ |= basis.limits().caps[n] == 0 && backlog > 0;
    for (int setup = no_product; setup < plant.size(); ++setup) {
      barring_varies_ |= setup != n && plant.setup_time(setup, n) == 0;
    }
  }
  find_barred();
}

void PiecewiseWeights::store() {
  for (std::size_t i = 0; i < size_; ++i) {
    for (std::size_t part = 0; part < width_; ++part) {
      function_.weights[part * size_ + i] = leaving_[i * width_ + part];
    }
  }
}

void PiecewiseWeights::take_setup(int setup) {
  if (setup_ != no_product && function_.limits.caps[setup_] > 0) barred_[setup_ + 1] = 0;
  setup_ = setup;
  // An idle machine makes nothing: any product's weights will do, with a cap that is never met.
  const int made = std::max(setup, 0);
  making_ = &function_.weights[function_.part(made, made) * size_];
  made_stock_ = &stock_[made];
  made_cap_ = setup == no_product ? -infinity : function_.limits.caps[made];
  if (setup != no_product) barred_[setup + 1] = infinity;
}

void PiecewiseWeights::find_barred() {
  for (int n = 0; n < plant_.size(); ++n) {
    const bool open =
        n != setup_ && may_choose(plant_, setup_, n, stock_[n], function_.limits.caps[n]);
    barred_[n + 1] = open ? 0 : std::numeric_limits<double>::infinity();
  }
}

template <class Visit>
void RunningSums::for_each_active(Visit visit) const {
  const std::size_t width = basis_.pair_bins();
  for (int n = 0; n < products_; ++n) {
    visit(static_cast<std::size_t>(n) * basis_.bins() + bins_[n].single);
    for (int other = n + 1; other < products_ && width > 0; ++other) {
      visit(pair_starts_[n * products_ + other] + bins_[n].pair * width + bins_[other].pair);
    }
  }
}

RunningSums::RunningSums(ValueFunction& function, const PiecewiseBasis& basis, const Plant& plant,
                         const std::vector<double>& stock, int setup)
    : PiecewiseWeights(function, basis, plant, stock),
      products_(plant.size()),
      pair_starts_(width_ * width_),
      sums_(width_),
      moved_(width_),
      listed_(width_),
      swaps_(width_ * width_) {
  for (int n = 0; n < products_; ++n) {
    bins_.push_back(bins_of(n, stock[n]));
    for (int other = 0; other < n; ++other) {
      pair_starts_[n * products_ + other] = pair_starts_[other * products_ + n] =
          basis.pair_start(other, n);
    }
  }
  for_each_active([&](std::size_t index) {
    slots_ += 1;
    for (std::size_t part = 0; part < width_; ++part)
      sums_[part] += leaving_[index * width_ + part];
  });
  select(part_);
  change_setup(setup);
  find_least(sums_);
}

void RunningSums::swap_functions() {
  const std::size_t width = basis_.pair_bins();
  Swap* swap = swaps_.data();
  int singles_changed = 0;
  int pair_bins_kept = products_;
  for (int i = 0; i < moved_count_; ++i) {
    const int n = moved_[i];
    listed_[n] = 0;
    const Bins from = bins_[n];
    const Bins to = bins_[n] = bins_of(n, stock_[n]);
    if (from.single != to.single) {
      const std::size_t start = static_cast<std::size_t>(n) * basis_.bins();
      *swap++ = {start + from.single, start + to.single};
      ++singles_changed;
    }
    if (from.pair == to.pair) continue;
    --pair_bins_kept;
    for (int other = 0; other < products_; ++other) {
      const bool second = other < n;
      const std::size_t start =
          pair_starts_[n * products_ + other] + bins_[other].pair * (second ? width : 1);
      const std::size_t step = second ? 1 : width;
      *swap = {start + from.pair * step, start + to.pair * step};
      swap += other != n ? 1 : 0;
    }
  }
  moved_count_ = 0;
  swap_count_ = swap - swaps_.data();
  const int shared_pairs = width > 0 ? pair_bins_kept * (pair_bins_kept - 1) / 2 : 0;
  shared_ = products_ - singles_changed + shared_pairs;

  // Several parts at a time, so that their sums stay in registers over all the swaps.
  const auto add = [&]<std::size_t Count>(std::size_t part) {
    std::array<double, Count> change{};
    for (const Swap* at = swaps_.data(); at != swap; ++at) {
      const double* from = &leaving_[at->from * width_ + part];
      const double* to = &leaving_[at->to * width_ + part];
      for (std::size_t k = 0; k < Count; ++k) change[k] += to[k] - from[k];
    }
    for (std::size_t k = 0; k < Count; ++k) sums_[part + k] += change[k];
  };
  std::size_t part = 0;
  for (; part + 8 <= width_; part += 8) add.operator()<8>(part);
  for (; part + 4 <= width_; part += 4) add.operator()<4>(part);
  for (; part + 2 <= width_; part += 2) add.operator()<2>(part);
  if (part < width_) add.operator()<1>(part);
  double making = 0;
  for (const Swap* at = swaps_.data(); at != swap; ++at)
    making += making_[at->to] - making_[at->from];
  making_sum_ += making;
  updated_sum() -= owed_ * (slots_ - shared_);
}

// A function that left is paid. One that came is charged, since the debt now counts for it too.
void RunningSums::settle_swaps() {
  const double owed = owed_;
  for (std::size_t i = 0; i < swap_count_; ++i) {
    updated_[swaps_[i].from * updated_stride_] += owed;
    updated_[swaps_[i].to * updated_stride_] -= owed;
  }
  swap_count_ = 0;
}

void RunningSums::change_setup(int setup) {
  take_setup(setup);
  if (setup == no_product) return;
  double sum = 0;
  for_each_active([&](std::size_t index) { sum += making_[index]; });
  making_sum_ = sum;
}

void RunningSums::pay_all() {
  const double owed = owed_;
  for_each_active([&](std::size_t index) { updated_[index * updated_stride_] += owed; });
  owed_ = 0;
}

}  // namespace selsp
