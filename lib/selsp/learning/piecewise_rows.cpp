#include "selsp/learning/piecewise_rows.hpp"

#include <algorithm>
#include <iterator>

namespace selsp {
namespace {

bool barring_depends_on_stocks(const Plant& plant, const StockLimits& limits) {
  for (int n = 0; n < plant.size(); ++n) {
    if (limits.caps[n] == 0) return true;
    for (int setup = no_product; setup < plant.size(); ++setup)
      if (setup != n && plant.setup_time(setup, n) == 0) return true;
  }
  return false;
}

std::vector<double> bin_edges(const StockLimits& limits, int product, int bins) {
  std::vector<double> edges{-unlimited};
  for (std::int64_t bin = 1; bin < bins; ++bin) {
    const std::int64_t level = (bin * limits.levels(product) + bins - 1) / bins;
    edges.push_back(static_cast<double>(level - limits.backlog(product)));
  }
  edges.push_back(unlimited);
  return edges;
}

}  // namespace

bool PiecewiseRows::suits(const ValueFunction& function) {
  const auto* basis = dynamic_cast<const PiecewiseBasis*>(function.basis.get());
  return basis != nullptr && basis->limits() == function.limits;
}

PiecewiseRows::PiecewiseRows(const ValueFunction& function, const Plant& for_plant)
    : plant(for_plant),
      basis(dynamic_cast<const PiecewiseBasis&>(*function.basis)),
      size(static_cast<std::ptrdiff_t>(basis.size())),
      quads(plant.size() / 4 + 1),
      leaving(size * quads),
      making(function.weights.end() - plant.size() * size, function.weights.end()) {
  const int products = plant.size();
  for (std::ptrdiff_t i = 0; i < size; ++i) {
    for (int part = 0; part <= products; ++part)
      leaving[i * quads + part / 4].lanes[part % 4] = function.weights[part * size + i];
  }

  for (int n = 0; n < products; ++n) {
    // Half a unit of the numerator keeps rounding away from the edges of the bins.
    const double span = basis.limits().levels(n);
    const double backlog = basis.limits().backlog(n);
    scales.push_back({basis.bins() / span, basis.pair_bins() / span,
                      (backlog * basis.bins() + 0.5) / span,
                      (backlog * basis.pair_bins() + 0.5) / span});
    for (const int bins : {basis.bins(), basis.pair_bins()})
      std::ranges::copy(bin_edges(basis.limits(), n, bins), std::back_inserter(edges));
    first_functions.push_back(std::ptrdiff_t{n} * basis.bins());
  }
  first_pair_edge = basis.bins() + 1;
  if (basis.pair_bins() > 0) pairs_each = products - 1;
  pairs.resize(products * pairs_each);
  for (int first = 0; first < pairs_each; ++first) {
    for (int second = first + 1; second < products; ++second) {
      const std::ptrdiff_t slot = std::ssize(first_functions);
      first_functions.push_back(static_cast<std::ptrdiff_t>(basis.pair_start(first, second)));
      pairs[first * pairs_each + second - 1] = {slot, basis.pair_bins()};
      pairs[second * pairs_each + first] = {slot, 1};
    }
  }

  if (barring_depends_on_stocks(plant, basis.limits())) return;
  barred.resize((products + 1) * quads);
  for (int setup = no_product; setup < products; ++setup)
    find_barred(setup, std::vector<double>(products), &barred[(setup + 1) * quads]);
}

void PiecewiseRows::store(ValueFunction& function) const {
  for (std::ptrdiff_t i = 0; i < size; ++i) {
    for (int part = 0; part <= plant.size(); ++part)
      function.weights[part * size + i] = leaving[i * quads + part / 4].lanes[part % 4];
  }
  std::ranges::copy(making, function.weights.end() - std::ssize(making));
}

void PiecewiseRows::find_barred(int setup, std::span<const double> stock, Quad* row) const {
  for (int part = 0; part < 4 * quads; ++part) {
    const int n = part - 1;
    const bool open =
        n == no_product || (n < plant.size() && n != setup &&
                            may_choose(plant, setup, n, stock[n], basis.limits().caps[n]));
    row[part / 4].lanes[part % 4] = open ? 0 : unlimited;
  }
}

}  // namespace selsp
