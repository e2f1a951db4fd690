#pragma once

#include <functional>
#include <vector>

#include "selsp/bound/block.hpp"
#include "selsp/bound/bound.hpp"

// A price on the machine that depends on the products' stocks. docs/bound.md gives the argument.
// `pairs` are all the pairs of some products, each solved once. `singles` is the plant's bound from
// single products.

namespace selsp {

/// Whether such prices are likely to gain more than a split of the products into pairs and triples.
bool stock_prices_pay(const Plant& plant, const std::vector<Block>& pairs,
                      const LowerBound& singles, double effort);

/// A bound on those products' costs. `go_on` is told the share of the search that is done, and can
/// end it with the best so far.
LowerBound bound_by_stock_prices(const Plant& plant, std::vector<Block> pairs,
                                 const LowerBound& singles, double effort,
                                 const std::function<bool(double)>& go_on);

}  // namespace selsp
