#pragma once

#include <cstdint>

#include "selsp/plant/plant.hpp"

namespace selsp::audit {

/// A plant from wide ranges: 1 to 30 products, rates, costs and times each over six orders of
/// magnitude, every switch, fast beside slow movers, and loads up to 0.98. About a third are small
/// enough to solve exactly.
Plant wide_plant(std::uint64_t seed);

// The same line, written down in another way.

/// Time is counted in units `factor` times as long. Not for periodic demand, which is tied to one.
Plant in_longer_time_units(const Plant& plant, double factor);
Plant in_other_currency(const Plant& plant, double rate);
/// Every product that sells starts with a large stock, or a backlog.
Plant with_initial_stocks(const Plant& plant);
Plant in_reverse_order(const Plant& plant);
/// The last product is one more, that costs nothing if it is never made. It has customers only if
/// `with_demand` and they can be turned away.
Plant with_bystander(const Plant& plant, bool with_demand);

}  // namespace selsp::audit
