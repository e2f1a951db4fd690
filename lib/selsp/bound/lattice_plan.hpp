#pragma once

#include <memory>
#include <optional>

#include "selsp/bound/lone_product.hpp"
#include "selsp/bound/relaxation.hpp"

namespace selsp {

/// A relaxation of a lone product, sized for costs of about `scale` per time unit.
struct PlannedRelaxation {
  /// `work` is the multiplications that a sweep may take. Nothing if no lattice can hold the
  /// stocks.
  static std::optional<PlannedRelaxation> of(const LoneProduct& lone, double scale, double work);

  std::unique_ptr<Relaxation> model;
  double scale = 0;
  /// Under lumped demand: the length of a stage, the extra stock that makes up for reacting a stage
  /// late, and the greatest that a stage's mean demand can be.
  double lump_duration = 0;
  double cushion = 0;
  double lump_demand = 0;
  /// The units that a lumped run or lot can be late for, though the true one is in time.
  double false_shortage = 0;
  /// A guess at the share of the cost that coarseness gives away.
  double loss = 0;
};

/// Gains of up to so many times its scale fit on a lattice.
inline constexpr double lattice_headroom = 1.15;

}  // namespace selsp
