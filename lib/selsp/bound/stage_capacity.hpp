#pragma once

#include "selsp/bound/lattice.hpp"
#include "selsp/bound/lone_product.hpp"

namespace selsp {

/// How much a machine that runs all through a stage makes. With this chance it is from `least` to
/// `most` steps of a lattice, whatever came before.
struct Output {
  double chance = 1;
  int least = 0;
  int most = 0;
};

/// The chance that it is in none of the classes.
inline constexpr double stray_output_chance = 3e-8;

/// In rising order; one class unless unit times are random.
std::vector<Output> outputs_in(double duration, const LoneProduct& product,
                               const StockLattice& lattice);

/// What a stage's time spent making can be expected to exceed the mean time of its units by, at
/// most.
double overrun_in(double duration, const LoneProduct& product);

}  // namespace selsp
