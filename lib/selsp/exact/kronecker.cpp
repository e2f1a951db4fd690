#include "selsp/exact/kronecker.hpp"

#include <algorithm>

#include "selsp/core/parallel.hpp"

namespace selsp {
namespace {

/// Cells per task: some microseconds of work, and within the first-level cache.
constexpr std::size_t task_cells = 2048;

/// How many items of `cells` each make a task; a multiple of the kernel's tiles.
std::size_t items_per_task(std::size_t cells) { return (task_cells / cells / 16 + 1) * 16; }

void expect_from(std::span<const AxisMatrix* const> axes, std::size_t outer, std::size_t cells,
                 const double* in, double* out, double* scratch) {
  // The arrays take turns, so that the last axis writes to `out`.
  for (; !axes.empty(); axes = axes.subspan(1)) {
    if (outer > 1 && cells >= task_cells / 2 && axes.size() > 1) {
      // Finishing one slice along all its axes keeps it in the cache.
      parallel_each(outer, [=](std::size_t i) {
        expect_from(axes, 1, cells, in + i * cells, out + i * cells, scratch + i * cells);
      });
      return;
    }
    double* const target = axes.size() % 2 == 1 ? out : scratch;
    cells /= axes.front()->levels();
    axes.front()->expect(in, target, outer, cells);
    outer *= axes.front()->levels();
    in = target;
  }
}

}  // namespace

AxisMatrix::AxisMatrix(const Depletion& depletion, bool adds_unit, std::ptrdiff_t most_dense)
    : levels_(std::ssize(depletion.exactly)),
      band_{.below = depletion.reach, .above = adds_unit ? 1 : 0} {
  if (levels_ <= most_dense) {
    successor_step_ = levels_;
    chances_.resize(levels_ * levels_);
    for (int from = 0; from + band_.above < levels_; ++from) {
      for (int to = std::max(0, from - depletion.reach); to <= from; ++to)
        chances_[(to + band_.above) * levels_ + from] = depletion.chance(from, to);
    }
    return;
  }
  skipped_ = adds_unit ? 1 : 0;
  origin_ = levels_;
  successor_step_ = -1;
  chances_.resize(2 * levels_);
  std::copy_n(depletion.exactly.begin(), depletion.reach + 1, chances_.begin() + origin_);
  band_.above = depletion.exactly.begin() -
                std::ranges::find_if(depletion.exactly, [](double chance) { return chance > 0; });
  for (int from = 0; from <= depletion.reach && from + skipped_ < levels_; ++from)
    run_out_.push_back(depletion.at_least[from] - depletion.exactly[from]);
}

void AxisMatrix::expect_columns(const double* in, double* out, std::size_t stride,
                                std::size_t count) const {
  const double* lowest = in + skipped_ * stride;
  multiply(MatrixProduct<double>{.rows = levels_ - skipped_,
                                 .depth = levels_ - skipped_,
                                 .columns = static_cast<std::ptrdiff_t>(count),
                                 .left = &chances_[origin_],
                                 .left_stride = 1,
                                 .left_step = successor_step_,
                                 .left_band = band_,
                                 .right = lowest,
                                 .right_stride = static_cast<std::ptrdiff_t>(stride),
                                 .out = out,
                                 .out_stride = static_cast<std::ptrdiff_t>(stride)});
  if (skipped_ > 0) std::fill_n(out + (levels_ - 1) * stride, count, 0.0);
  for (std::size_t level = 0; level < run_out_.size(); ++level) {
    for (std::size_t i = 0; i < count; ++i) out[level * stride + i] += run_out_[level] * lowest[i];
  }
}

void AxisMatrix::expect_rows(const double* in, double* out, std::size_t count) const {
  multiply(MatrixProduct<double>{.rows = static_cast<std::ptrdiff_t>(count),
                                 .depth = levels_ - skipped_,
                                 .columns = levels_ - skipped_,
                                 .left = in + skipped_,
                                 .left_stride = levels_,
                                 .right = &chances_[origin_],
                                 .right_stride = successor_step_,
                                 .right_band = {.below = band_.above, .above = band_.below},
                                 .out = out,
                                 .out_stride = levels_});
  for (std::size_t row = 0; row < count && successor_step_ < 0;
       ++row, in += levels_, out += levels_) {
    if (skipped_ > 0) out[levels_ - 1] = 0;
    const double lowest = in[skipped_];
    for (std::size_t level = 0; level < run_out_.size(); ++level)
      out[level] += run_out_[level] * lowest;
  }
}

void AxisMatrix::expect(const double* in, double* out, std::size_t outer, std::size_t inner) const {
  const auto levels = static_cast<std::size_t>(levels_);
  if (inner == 1) {
    parallel_blocks(outer, items_per_task(levels), [&](std::size_t begin, std::size_t end) {
      expect_rows(in + begin * levels, out + begin * levels, end - begin);
    });
    return;
  }
  const std::size_t slice = levels * inner;
  parallel_blocks(outer, task_cells / slice + 1, [&](std::size_t first, std::size_t last) {
    for (std::size_t at = first * slice; at < last * slice; at += slice) {
      // Whole tasks only, the last one wider, since a narrow remainder would waste the vectors.
      const std::size_t width = items_per_task(levels);
      const std::size_t tasks = std::max<std::size_t>(1, inner / width);
      parallel_each(tasks, [&](std::size_t task) {
        const std::size_t begin = task * width;
        expect_columns(in + at + begin, out + at + begin, inner,
                       task + 1 == tasks ? inner - begin : width);
      });
    }
  });
}

void expect_jointly(std::span<const AxisMatrix* const> axes, const double* in, double* out,
                    double* scratch) {
  std::size_t cells = 1;
  for (const AxisMatrix* axis : axes) cells *= axis->levels();
  if (axes.empty()) *out = *in;
  expect_from(axes, 1, cells, in, out, scratch);
}

std::vector<const AxisMatrix*> axes_but(const std::vector<AxisMatrix>& matrices, int left_out) {
  std::vector<const AxisMatrix*> axes;
  for (int axis = 0; axis < std::ssize(matrices); ++axis) {
    if (axis != left_out) axes.push_back(&matrices[axis]);
  }
  return axes;
}

SeparableSum::SeparableSum(const std::vector<std::vector<double>>& terms) {
  std::size_t cells = 1;
  for (const auto& term : terms) cells *= term.size();
  for (std::size_t axis = terms.size(); axis-- > 0;) {
    const bool inner_full = inner_.size() >= 256 && inner_.size() * inner_.size() >= cells;
    std::vector<double>& sums = inner_full ? outer_ : inner_;
    std::vector<double> extended;
    extended.reserve(sums.size() * terms[axis].size());
    for (const double value : terms[axis]) {
      for (const double sum : sums) extended.push_back(value + sum);
    }
    sums = std::move(extended);
  }
}

void SeparableSum::add_to(double* array, std::size_t begin, std::size_t end,
                          double constant) const {
  const std::size_t width = inner_.size();
  for (std::size_t row = begin / width; row * width < end; ++row) {
    const std::size_t start = row * width;
    const double base = outer_[row] + constant;
    const std::size_t stop = std::min(width, end - start);
    for (std::size_t j = std::max(begin, start) - start; j < stop; ++j) {
      array[start + j] += base + inner_[j];
    }
  }
}

}  // namespace selsp
