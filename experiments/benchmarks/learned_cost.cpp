#include "learned_cost.hpp"

#include "selsp/methods/saved_actor.hpp"
#include "selsp/simulation/simulate.hpp"

namespace selsp::bench {

std::optional<Estimate> per_cent_above(const Plant& plant, const SavedPolicy& trained,
                                       const Policy& rule) {
  const auto* actor = dynamic_cast<const SavedActor*>(&trained);
  const auto learned = actor != nullptr ? actor->actor() : trained.on(plant);
  const auto results = simulate(plant, {&rule, learned.get()}, {.replications = 16, .orders = 1e5});
  if (results[1].doubt) return std::nullopt;
  const Estimate above =
      estimate_difference(results[1].replication_costs, results[0].replication_costs);
  const double per_cent = results[0].performance.cost.mean / 100;
  return Estimate{above.mean / per_cent, above.half_width / per_cent};
}

}  // namespace selsp::bench
