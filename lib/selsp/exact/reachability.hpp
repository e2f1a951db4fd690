#pragma once

#include <span>
#include <vector>

#include "selsp/exact/markov_model.hpp"

namespace selsp {

/// The closed classes that a policy can end up in from empty stocks, each as a flag
/// per state. There can be several: a policy may, say, never leave the product that it makes first.
std::vector<std::vector<bool>> closed_classes(const MarkovModel& model,
                                              std::span<const Action> policy);

}  // namespace selsp
