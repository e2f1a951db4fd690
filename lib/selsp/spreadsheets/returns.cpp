#include "selsp/spreadsheets/returns.hpp"

#include <algorithm>
#include <map>

namespace selsp {

NettedOrders net_of_returns(std::span<const OrderLine> lines, int periods) {
  NettedOrders netted{std::vector<double>(periods)};
  std::vector<double>& totals = netted.totals;
  for (const OrderLine& line : lines) totals[line.period] += line.quantity;
  if (std::ranges::min(totals) >= 0) return netted;

  std::vector<OrderLine> sorted(lines.begin(), lines.end());
  std::ranges::stable_sort(sorted, {}, &OrderLine::period);
  std::map<double, std::vector<int>> periods_by_size;
  for (const auto& [period, quantity] : sorted) {
    if (quantity > 0) periods_by_size[quantity].push_back(period);
    if (quantity >= 0 || totals[period] >= 0) continue;
    std::vector<int>& twins = periods_by_size[-quantity];
    while (!twins.empty() && totals[twins.back()] < -quantity) twins.pop_back();
    if (twins.empty()) continue;
    totals[twins.back()] += quantity;
    totals[period] -= quantity;
    netted.from_earlier -= quantity;
    twins.pop_back();
  }

  double owed = 0;
  for (int period = periods - 1; period >= 0; --period) {
    const double paid = std::min(owed, std::max(0.0, totals[period]));
    netted.from_earlier += paid;
    owed += std::max(0.0, -totals[period]) - paid;
    totals[period] = std::max(0.0, totals[period]) - paid;
  }
  netted.unmatched = owed;
  return netted;
}

}  // namespace selsp
