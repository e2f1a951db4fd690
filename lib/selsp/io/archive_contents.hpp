#pragma once

#include "selsp/exact/policy_table.hpp"
#include "selsp/io/archive.hpp"
#include "selsp/learning/actor_critic.hpp"
#include "selsp/learning/avi.hpp"

// The fields of each kind of archive. A checksum shows that a file is as it was written, not that
// selsp wrote it, so reading checks everything that is later used as an index.

namespace selsp {

void write_content(Archive& archive, const PolicyTable& table);
PolicyTable read_policy_table(Archive& archive, const Plant& plant);

/// Throws InputError for a basis other than the piecewise-constant one.
void write_content(Archive& archive, const AviState& state);
/// On the built-in basis, unless `make` is set.
AviState read_avi_state(Archive& archive, const Plant& plant, const BasisMaker& make);

void write_content(Archive& archive, const ActorCriticState& state);
ActorCriticState read_actor_critic_state(Archive& archive, const Plant& plant);

}  // namespace selsp
