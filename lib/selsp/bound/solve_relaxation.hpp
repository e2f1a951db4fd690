#pragma once

#include "selsp/bound/relaxation.hpp"

namespace selsp {

/// Where the last solution ended, for the next to start from.
struct RelaxedValues {
  std::vector<double> values;
  double gain = 0;
};

struct RelaxedBound {
  double lower = 0;
  /// It reached the highest gain allowed, so a wider lattice might give more.
  bool at_limit = false;
};

struct RelaxationLimits {
  double scale = 0;  ///< About the gain expected.
  double most_gain = unlimited;
  double work = 1e10;  ///< Multiplications in all.
};

/// A certified lower bound on the long-run cost. It is within a few parts in ten thousand of the
/// scale of the best that the relaxation gives, unless the work runs out or `go_on` says no.
RelaxedBound solve_relaxation(const Relaxation& model, RelaxedValues& start,
                              const RelaxationLimits& limits, const std::function<bool()>& go_on);

/// Where a line starts, on a relaxation's lattice.
struct HorizonStart {
  double stock = 0;
  bool set_up = false;
};

/// A lower bound on the cost over `horizon`, and on `unit_price` times the stock left then. The
/// horizon is relaxed to a price on stopping early, which the long-run `gain` limits.
double bound_over_horizon(Relaxation& model, double horizon, const HorizonStart& start,
                          double unit_price, double gain, const std::function<bool()>& go_on);

}  // namespace selsp
