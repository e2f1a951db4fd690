#pragma once

#include <optional>

#include "selsp/cyclic/schedule.hpp"
#include "selsp/policy/rule.hpp"

/// Each product is ordered every `multiplier` basic periods from `first_release` on, up to its
/// level, counting what is on order. The machine takes the orders first come, first served (Wagner
/// and Smits 2004). Under unit delivery a product waits for its turn once at most, and is then made
/// up to its level. A product has one level, where the paper has one per place in the rotation.
namespace selsp::basic_period {

enum Parameter { multiplier, first_release, order_up_to };
enum SharedParameter { period };

const Rule& rule();

/// Whether the lead-time model describes the plant: lots of any size, backorders, and no rests.
bool has_lead_time_model(const Plant& plant);

struct Planned {
  RuleSettings settings;
  Performance estimate;
};

/// Packs a plan for the plant's `cyclic_items`, and gives each product the level that its target or
/// prices call for by the lead-time model. Nothing if it does not pack or the machine cannot keep
/// up.
std::optional<Planned> plan_levels(const Plant& plant, const std::vector<CyclicItem>& items,
                                   const BasicPeriodPlan& plan, bool corrected = true);

}  // namespace selsp::basic_period
