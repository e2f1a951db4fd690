#include "selsp/bound/rounded_sum.hpp"

#include <algorithm>
#include <cmath>

#include "selsp/core/matrix_product.hpp"

namespace selsp {
namespace {

std::vector<double> convolved(const std::vector<double>& shorter,
                              const std::vector<double>& longer) {
  const std::ptrdiff_t pad = std::ssize(shorter) - 1;
  std::vector<double> padded(longer.size() + 2 * pad);
  std::ranges::copy(longer, padded.begin() + pad);
  std::vector<double> result(longer.size() + pad);
  multiply(MatrixProduct<double>{.rows = 1,
                                 .depth = std::ssize(shorter),
                                 .columns = std::ssize(result),
                                 .left = shorter.data(),
                                 .right = padded.data() + pad,
                                 .right_stride = -1,
                                 .out = result.data()});
  return result;
}

}  // namespace

RoundedSum RoundedSum::of(const Amount& amount, double step, std::int64_t most_cells) {
  const bool on_lattice = amount.whole && step == 1;
  RoundedSum sum{.step = step,
                 .steps_rounded = on_lattice ? 0 : step,
                 .squares_rounded = on_lattice ? 0 : step * step};
  double at_least = 1;
  double excess = amount.mean();
  for (std::int64_t cell = 1; cell <= most_cells && at_least > 1e-14; ++cell) {
    const double next_excess = amount.excess(static_cast<double>(cell) * step);
    const double above = std::clamp((excess - next_excess) / step, 0.0, at_least);
    sum.chances.push_back(at_least - above);
    at_least = above;
    excess = next_excess;
  }
  sum.trim();
  return sum;
}

double RoundedSum::margin() const {
  return std::min(steps_rounded, std::sqrt(squares_rounded * std::log(2 / stray_chance) / 2));
}

RoundedSum RoundedSum::plus(const RoundedSum& other) const {
  RoundedSum sum{.step = step,
                 .first = first + other.first,
                 .steps_rounded = steps_rounded + other.steps_rounded,
                 .squares_rounded = squares_rounded + other.squares_rounded};
  if (chances.empty() || other.chances.empty()) return sum;
  sum.chances = chances.size() < other.chances.size() ? convolved(chances, other.chances)
                                                      : convolved(other.chances, chances);
  sum.trim();
  return sum;
}

RoundedSum RoundedSum::coarser() const {
  RoundedSum sum{.step = 2 * step,
                 .first = first / 2,
                 .chances = std::vector<double>(chances.size() / 2 + 2),
                 .steps_rounded = steps_rounded + step,
                 .squares_rounded = squares_rounded + 4 * step * step};
  for (std::int64_t cell = first; cell < end(); ++cell) {
    sum.chances[cell / 2 - sum.first] += chances[cell - first] / 2;
    sum.chances[(cell + 1) / 2 - sum.first] += chances[cell - first] / 2;
  }
  sum.trim();
  return sum;
}

void RoundedSum::mix_in(const RoundedSum& other, double weight) {
  if (chances.empty()) first = other.first;
  if (other.first < first) {
    chances.insert(chances.begin(), first - other.first, 0.0);
    first = other.first;
  }
  chances.resize(std::max(end(), other.end()) - first);
  double* mixed = chances.data() + (other.first - first);
  for (std::size_t i = 0; i < other.chances.size(); ++i) mixed[i] += weight * other.chances[i];
  steps_rounded = std::max(steps_rounded, other.steps_rounded);
  squares_rounded = std::max(squares_rounded, other.squares_rounded);
}

void RoundedSum::trim() {
  constexpr double negligible_end = 1e-14;
  for (double dropped = 0; !chances.empty() && dropped + chances.back() < negligible_end;
       chances.pop_back())
    dropped += chances.back();
  auto start = chances.begin();
  for (double dropped = 0; start != chances.end() && dropped + *start < negligible_end; ++start)
    dropped += *start;
  first += start - chances.begin();
  chances.erase(chances.begin(), start);
}

void RoundedSum::cut_at(std::int64_t cells) {
  if (end() > cells) chances.resize(std::max<std::int64_t>(0, cells - first));
}

}  // namespace selsp
