#pragma once

#include <functional>

#include "selsp/policy/policy.hpp"
#include "selsp/policy/tally.hpp"
#include "selsp/simulation/demand_tape.hpp"

namespace selsp {

/// The part of a demand path that a replication measures, in tapes.
struct Window {
  /// The least. Each replication takes from one to three times this, at random, so that a regular
  /// cycle is not always cut at the same point.
  std::int64_t warm_up = 0;
  std::int64_t length = 1;

  bool operator==(const Window&) const = default;
};

/// How one product's net stock moved in one replication.
struct StockPath {
  double after_least_warm_up = 0;
  double start = 0;
  double middle = 0;
  double end = 0;
  // At the ends of the replication's segments.
  double lowest = unlimited;
  double highest = -unlimited;
  // Of the segments' means about their own mean: the sums of squares and of neighbours' products.
  double squares = 0;
  double lag_products = 0;
};

struct Replication {
  Tally tally;
  /// Per product, and then of all stocks together in machine time, in which the products' cycles
  /// cancel and a slow change stands out. Empty under a horizon.
  std::vector<StockPath> stocks;
  double first_half_cost = 0;  ///< Per time unit.
  double work = 0;             ///< In customer orders' worth, warm-up included.
  /// The policy was asked so often that the replication was given up.
  bool abandoned = false;
};

/// What all replications of one pass share.
struct ReplicationPlan {
  const Plant& plant;
  const DemandSource& source;
  double tape_duration = 0;
  std::optional<double> horizon;  ///< Cuts the last tape short.
  std::vector<const Policy*> policies;
  std::vector<Window> windows;  ///< One for each policy.
  double most_work = unlimited;

  /// Of the longest window, with a mean warm-up.
  [[nodiscard]] double mean_tapes() const;
};

/// One replication of each policy, all reading one demand path. `go_on` is called before each tape;
/// if it says no, nothing is returned.
std::vector<Replication> replicate(const ReplicationPlan& plan, const StreamKey& key,
                                   const std::function<bool()>& go_on);

}  // namespace selsp
