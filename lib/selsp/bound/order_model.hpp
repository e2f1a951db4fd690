#pragma once

#include "selsp/bound/lattice.hpp"
#include "selsp/bound/lone_product.hpp"
#include "selsp/bound/relaxation.hpp"

namespace selsp {

/// The relaxation that follows demand order by order, in continuous time. It fits compound Poisson
/// demand, and renewal demand whose gaps have few phases unless a flow has a random pace. No setup
/// or lot counts as longer than `longest_lead`.
std::unique_ptr<Relaxation> order_model(const LoneProduct& product, const StockLattice& lattice,
                                        double longest_lead);

bool fits_order_model(const LoneProduct& product);

}  // namespace selsp
