#include "selsp/bound/lot_sizes.hpp"

#include <algorithm>

#include "selsp/policy/policy.hpp"

namespace selsp {

NodeValues LotSizes::arrivals(const StockLattice& lattice, std::span<const double> values) const {
  NodeValues best = window_minima(values, least, most, lattice.size);
  if (lattice.open_floor)
    best[0] = std::ranges::min(values.first(std::min(most + 1, lattice.size)));
  return best;
}

void LotSizes::bar_where_too_large(const StockLattice& lattice, NodeValues& ordering) const {
  if (lattice.open_top) return;
  const int first_barred =
      std::max(lattice.open_floor ? 1 : 0, lattice.size - least + (lattice.exact ? 0 : 1));
  for (int node = first_barred; node < lattice.size; ++node) ordering[node] = unlimited;
}

void LotSizes::allow_at_once(const StockLattice& lattice, std::span<double> values,
                             double cost) const {
  WindowMinimum above(std::max(1, most));
  for (int node = lattice.top() - 1; node >= 0; --node)
    values[node] = std::min(values[node], cost + above.add(values[node + 1]));
}

void LotSizes::offer_at_once(const StockLattice& lattice, std::span<double> values, double cost,
                             NodeValues& leave) const {
  allow_at_once(lattice, values, cost);
  lower_to(std::span(leave).first(lattice.top()),
           window_minima(values, 1, std::max(1, most), lattice.size), cost);
}

std::vector<LotSizes> lot_sizes_from(const std::vector<int>& least_sizes,
                                     const StockLattice& lattice) {
  std::vector<LotSizes> classes;
  for (const int least : least_sizes) {
    if (!classes.empty()) classes.back().most = least - (lattice.exact ? 1 : 0);
    classes.push_back({least, std::max(least, lattice.size)});
  }
  return classes;
}

int next_lot_size(int size, const StockLattice& lattice) {
  const double growth = size < lattice.size / 10 ? 1.3 : 1.07;
  return std::max({size + 1, static_cast<int>(growth * size), lattice.size / 150});
}

}  // namespace selsp
