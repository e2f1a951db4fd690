#pragma once

#include "selsp/policy/policy.hpp"

namespace selsp {

/// For a policy that decides one epoch at a time, and knows over which stocks its choice stays the
/// same. Where whole units are made at fixed times, the simulator then asks it far less often.
class LastingChoices {
 public:
  virtual ~LastingChoices() = default;

  /// An order that comes to the same as asking `decide` at each of its epochs. Its wake levels
  /// hold for the product being made as well.
  virtual Order decide_for_longer(const Situation& situation) = 0;
};

}  // namespace selsp
