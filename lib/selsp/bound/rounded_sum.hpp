#pragma once

#include "selsp/bound/amount.hpp"

namespace selsp {

/// A sum of independent amounts on a lattice. Each was rounded up or down at random so as to keep
/// its mean, which makes the total error a martingale, and small (Azuma 1967).
struct RoundedSum {
  /// Quantities from `most_cells` steps on are left out.
  static RoundedSum of(const Amount& amount, double step, std::int64_t most_cells);

  [[nodiscard]] std::int64_t end() const { return first + std::ssize(chances); }
  /// The true sum is within this of the rounded one, but for a `stray_chance`.
  [[nodiscard]] double margin() const;

  /// The steps must be equal.
  [[nodiscard]] RoundedSum plus(const RoundedSum& other) const;
  /// On a lattice of twice the step.
  [[nodiscard]] RoundedSum coarser() const;
  /// Makes this a mixture, of which `other` is one more part. The steps must be equal.
  void mix_in(const RoundedSum& other, double weight);
  /// Drops ends whose chances are too small to be told from rounding.
  void trim();
  void cut_at(std::int64_t cells);

  double step = 1;
  std::int64_t first = 0;
  /// Of `first` steps, one more, and so on. What they lack of 1 has been left out.
  std::vector<double> chances;
  /// Over the roundings: the sum of their steps, and of the squares.
  double steps_rounded = 0;
  double squares_rounded = 0;
};

}  // namespace selsp
