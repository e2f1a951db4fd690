// Highway compiles this file once per instruction set and picks one at run time.

#include <algorithm>

#include "selsp/core/matrix_product.hpp"

// Highway 1.0 refuses a build for such a processor unless that target is asked for.
#ifdef __AVX512VBMI2__
#define HWY_WANT_AVX3_DL
#endif

// A tile is an array of vectors, which those without a fixed size cannot form. Arm has NEON too.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "selsp/core/matrix_product_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace selsp::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Index = std::ptrdiff_t;

/// Rows of a tile: with two vectors each they fill the registers without spilling.
constexpr int tall = HWY_MAX_BYTES >= 64 ? 8 : 6;

/// Sums `Rows` rows by `Vectors` vectors in registers. The last vector starts at `last_column`.
template <int Rows, int Vectors, class Tag, class Real>
HWY_INLINE void tile(Tag tag, const MatrixProduct<Real>& p, Index row, Index column,
                     Index last_column) {
  const auto lanes = static_cast<Index>(hn::Lanes(tag));
  const Index begin = std::max({Index{0}, row - p.left_band.below, column - p.right_band.above});
  const Index end =
      std::min({p.depth, row + Rows + p.left_band.above, last_column + lanes + p.right_band.below});
  hn::Vec<Tag> first[Rows];
  hn::Vec<Tag> last[Rows];
  for (int r = 0; r < Rows; ++r) first[r] = last[r] = hn::Zero(tag);
  for (Index k = begin; k < end; ++k) {
    const Real* left = p.left + row * p.left_stride + k * p.left_step;
    const auto right_first = hn::LoadU(tag, p.right + k * p.right_stride + column);
    const auto right_last = hn::LoadU(tag, p.right + k * p.right_stride + last_column);
#pragma GCC unroll 8
    for (int r = 0; r < Rows; ++r) {
      const auto factor = hn::Set(tag, left[r * p.left_stride]);
      first[r] = hn::MulAdd(factor, right_first, first[r]);
      if constexpr (Vectors == 2) last[r] = hn::MulAdd(factor, right_last, last[r]);
    }
  }
#pragma GCC unroll 8
  for (int r = 0; r < Rows; ++r) {
    Real* out = p.out + (row + r) * p.out_stride;
    hn::StoreU(first[r], tag, out + column);
    if constexpr (Vectors == 2) hn::StoreU(last[r], tag, out + last_column);
  }
}

template <int Vectors, class Tag, class Real>
HWY_INLINE void strip(Tag tag, const MatrixProduct<Real>& p, Index column, Index last_column) {
  Index row = 0;
  // Two rows alone would wait for their own sums, so the last eight go as four and four.
  const Index tall_rows = p.rows - (tall == 6 && p.rows % tall == 2 ? 8 : 0);
  for (; row + tall <= tall_rows; row += tall)
    tile<tall, Vectors>(tag, p, row, column, last_column);
  for (; row + 4 <= p.rows; row += 4) tile<4, Vectors>(tag, p, row, column, last_column);
  for (; row + 2 <= p.rows; row += 2) tile<2, Vectors>(tag, p, row, column, last_column);
  if (row < p.rows) tile<1, Vectors>(tag, p, row, column, last_column);
}

/// A ragged edge is covered by a vector that overlaps its neighbour, so nothing needs a mask.
template <std::size_t MaxLanes, class Real>
void multiply_with(const MatrixProduct<Real> p) {
  const hn::CappedTag<Real, MaxLanes> tag;
  const auto lanes = static_cast<Index>(hn::Lanes(tag));
  if constexpr (MaxLanes > 1) {
    if (p.columns < lanes) return multiply_with<MaxLanes / 2>(p);
  }
  const Index final_column = p.columns - lanes;
  Index column = 0;
  for (; column < final_column; column += 2 * lanes) {
    strip<2>(tag, p, column, std::min(column + lanes, final_column));
  }
  if (column < p.columns) strip<1>(tag, p, final_column, final_column);
}

void multiply_doubles(const MatrixProduct<double>& p) { multiply_with<HWY_LANES(double)>(p); }
void multiply_floats(const MatrixProduct<float>& p) { multiply_with<HWY_LANES(float)>(p); }
const char* target_name() { return hwy::TargetName(HWY_TARGET); }

}  // namespace selsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace selsp {

HWY_EXPORT(multiply_doubles);
HWY_EXPORT(multiply_floats);
HWY_EXPORT(target_name);

void multiply(const MatrixProduct<double>& product) {
  HWY_DYNAMIC_DISPATCH(multiply_doubles)(product);
}
void multiply(const MatrixProduct<float>& product) {
  HWY_DYNAMIC_DISPATCH(multiply_floats)(product);
}
std::string vector_instructions() { return HWY_DYNAMIC_DISPATCH(target_name)(); }

}  // namespace selsp
#endif
