#pragma once

#include <functional>
#include <vector>

#include "selsp/policy/policy.hpp"
#include "selsp/policy/tally.hpp"
#include "selsp/simulation/demand_tape.hpp"

namespace selsp::test {

/// The obvious simulation, to check the fast one against: one epoch at a time, with every stock's
/// integral brought up to date at every event. With `ask_every_epoch` it takes only the first epoch
/// of each order. It has every switch but random times, rests only in days, and lot rules only in
/// continuous time and without stock limits.
Tally simulate_plainly(const Plant& plant, const Policy& policy,
                       const std::vector<DemandTape>& tapes, bool ask_every_epoch,
                       const std::function<void(double, const Tally&)>& before_each_order = {});

}  // namespace selsp::test
