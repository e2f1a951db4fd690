#include "selsp/plant/traps.hpp"

#include <fmt/format.h>

namespace selsp {
namespace {

/// An idle machine forgets what it made last, so a moment's idling can replace a changeover.
std::optional<std::string> idle_undercuts_changeover(const Plant& plant) {
  if (plant.spec().idle_keeps_setup) return std::nullopt;
  for (const int to : plant.by_name()) {
    for (const int from : plant.by_name()) {
      if (from == to || plant[from].demand_mean == 0 || plant[to].demand_mean == 0) continue;
      const Product& product = plant[to];
      const double cost = plant.setup_cost(from, to);
      const double time = plant.setup_time(from, to);
      if (product.setup_cost >= cost && product.setup_time >= time) continue;
      const bool cheaper = product.setup_cost < cost;
      return fmt::format(
          "setting up '{}' from an idle machine {} {:.4g}, and changing over to it from '{}' "
          "{:.4g}, "
          "so a policy can dodge the changeover by idling for a moment. If the line cannot, set "
          "idle_keeps_setup = true, or raise each product's setup_cost and setup_time to those of "
          "its dearest changeover",
          product.name, cheaper ? "costs" : "takes",
          cheaper ? product.setup_cost : product.setup_time * plant.working_share(),
          plant[from].name, cheaper ? cost : time * plant.working_share());
    }
  }
  return std::nullopt;
}

/// Cutting off the negative draws raises the mean.
std::optional<std::string> normal_demand_is_cut(const Plant& plant) {
  constexpr double noticeable = 1.01;
  for (const int n : plant.by_name()) {
    const double given = plant.spec().products[n].demand_mean;
    if (plant[n].demand_mean <= noticeable * given) continue;
    return fmt::format(
        "negative draws of normal demand count as 0, which raises the mean demand of '{}' from "
        "{:.4g} to {:.4g}. To keep the mean, set demand = \"lognormal\"",
        plant[n].name, given, plant[n].demand_mean);
  }
  return std::nullopt;
}

}  // namespace

std::vector<std::string> model_traps(const Plant& plant) {
  std::vector<std::string> traps;
  for (const auto& trap : {idle_undercuts_changeover(plant), normal_demand_is_cut(plant)}) {
    if (trap) traps.push_back(*trap);
  }
  return traps;
}

}  // namespace selsp
