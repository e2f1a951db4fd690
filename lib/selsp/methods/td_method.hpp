#pragma once

#include "selsp/learning/basis.hpp"
#include "selsp/methods/method.hpp"

namespace selsp {

// An actor and a critic that are linear in basis functions, trained by temporal differences.

Method td_pairwise_method();

/// The same on a user's basis.
Method td_basis_method(const std::string& name, const BasisMaker& make);

}  // namespace selsp
