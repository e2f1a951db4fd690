#pragma once

#include "selsp/formats/archive.hpp"
#include "selsp/methods/saved_policy.hpp"

namespace selsp {

inline constexpr const char* learned_name = "learned";

/// The `learned` policy of archive format 1; see learning/actor_critic.hpp.
SharedPolicy read_networks(Archive& archive, const Plant& plant);

}  // namespace selsp
