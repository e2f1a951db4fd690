#pragma once

#include "selsp/bound/lattice.hpp"
#include "selsp/bound/relaxation.hpp"

namespace selsp {

/// Time in stages of equal length, each with its demand at its end.
struct Stages {
  double duration = 1;
  Amount demand;
  /// False if a stage is one of the plant's own periods.
  bool lumped = false;
};

/// The relaxation for demand that comes stage by stage. No setup or lot counts as longer than
/// `longest_lead`.
std::unique_ptr<Relaxation> stage_model(const LoneProduct& product, const StockLattice& lattice,
                                        const Stages& stages, double longest_lead);

}  // namespace selsp
