#pragma once

#include <functional>

namespace selsp {

/// Near where a concave function of a price is highest. It goes from `start`, which is above 0, by
/// `factor` until the function falls, and then tries `refinements` more prices. Below `least` it
/// tries 0.
double best_price(const std::function<double(double)>& function, double start, double factor,
                  double least, int refinements);

/// The same between two ends, with so many tries.
double best_between(const std::function<double(double)>& function, double low, double high,
                    int tries);

}  // namespace selsp
