#pragma once

#include <vector>

#include "selsp/policy/policy.hpp"

namespace selsp {

/// What a policy would have the machine do now.
struct Advice {
  int setup = no_product;    ///< The product that needs no setup.
  int product = no_product;  ///< no_product: idle.
  int partner = no_product;  ///< The product made along with it.
  /// The units that it would make in this run if no customer came meanwhile.
  double quantity = 0;
  std::vector<double> stock;  ///< As it was given.
};

/// A policy with a cycle takes it up at the first place of `setup`, or at its beginning.
/// Throws InputError if a stock is impossible.
Advice advise(const Plant& plant, const Policy& policy, std::vector<double> stock, int setup);

}  // namespace selsp
