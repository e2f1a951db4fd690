#pragma once

#include "selsp/methods/method.hpp"
#include "selsp/methods/saved_actor.hpp"

namespace selsp {

/// Completes a method that trains an actor, from the cheapest of the rules that it needs.
Method by_policy_gradient(Method method, const Learner& learner);

/// For `Method::reason_to_skip`: the most products at normal and at the paper's effort.
std::function<std::string(const Plant&, const MethodOptions&)> too_long_beyond(int normal,
                                                                               int paper);

}  // namespace selsp
