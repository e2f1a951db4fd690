#pragma once

#include <span>
#include <vector>

namespace selsp {

struct OrderLine {
  int period = 0;
  double quantity = 0;  ///< Negative for a return or a cancellation.
};

struct NettedOrders {
  std::vector<double> totals;  ///< Per period.
  double from_earlier = 0;     ///< The returns that were set against orders of earlier periods.
  double unmatched = 0;        ///< Those that exceed all earlier orders, and are left out.
};

/// One product's totals. A return goes against its own period if that covers it, else against an
/// earlier order of just its size, else against the latest orders before it.
NettedOrders net_of_returns(std::span<const OrderLine> lines, int periods);

}  // namespace selsp
