#pragma once

#include "selsp/policy/rule.hpp"

/// Time is cut into pitches, each of which makes one lot, setup included, or idles (Cunha Neto,
/// Ferreira Filho and Arruda). The lot goes to the product with the least cover among those at or
/// below their `reorder_point`. A `lot_size` need not be whole: in whole units, lots then alternate
/// around it.
namespace selsp::fixed_pitch {

enum Parameter { reorder_point, lot_size };
enum SharedParameter { pitch };

const Rule& rule();

/// The pitch at which the machine has just enough time, and every lot holds a grain.
double shortest_pitch(const Plant& plant);

/// Lots that fill the pitch, and reorder points that all cover the same time.
RuleSettings settings_for(const Plant& plant, double pitch_length, double cover);

/// The paper's objective: the time that reorder point and lot cover, summed over the products.
double total_cover(const Plant& plant, const RuleSettings& settings);

}  // namespace selsp::fixed_pitch
