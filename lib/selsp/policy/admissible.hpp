#pragma once

#include <cmath>

#include "selsp/policy/policy.hpp"

// What an order comes to on a plant.

namespace selsp {

struct Changeover {
  double time = 0;
  double cost = 0;
};

/// The setup that an order begins with, on average, in the calendar's time.
inline Changeover changeover_for(const Order& order, const Plant& plant,
                                 const Situation& situation) {
  if (order.joint_run != alone) {
    const JointRun& run = plant.spec().joint_runs.at(order.joint_run);
    return order.joint_run == situation.joint_run
               ? Changeover{}
               : Changeover{run.setup_time * plant.time_stretch(), run.setup_cost};
  }
  if (order.product == situation.running()) return {};
  const int from = situation.joint_run == alone ? situation.setup : no_product;
  return {plant.setup_time(from, order.product), plant.setup_cost(from, order.product)};
}

/// Throws InputError if the order could not be meant for this plant.
void require_sense(const Order& order, const Plant& plant);

/// Turns an order into what it comes to, given the stock limits and setups that take no time.
/// Throws InputError if it makes no sense, as one from a user's policy may.
[[gnu::always_inline]] inline void make_admissible(Order& order, const Plant& plant,
                                                   const Situation& situation) {
  const std::size_t count = situation.stock.size();
  const bool idles = order.kind == Order::Kind::idle;
  const bool plain =
      (idles ? order.product == no_product : static_cast<std::size_t>(order.product) < count) &&
      (order.wake_levels.empty() || order.wake_levels.size() == count) &&
      order.joint_run == alone && order.slot == 0 &&
      !std::isunordered(order.up_to, order.quantity) &&
      !std::isunordered(order.wake_time, order.look_time);
  if (!plain) [[unlikely]] {
    require_sense(order, plant);
    if (idles) order = {.wake_levels = order.wake_levels, .wake_time = order.wake_time};
  }
  if (idles) return;
  const int product = order.product;
  if (order.kind == Order::Kind::set_up) {
    if (changeover_for(order, plant, situation).time > 0) return;
    order.kind = Order::Kind::make;
    order.quantity = plant.grain(product);
  }
  if (order.up_to > plant.stock_limit(product)) order.up_to = plant.stock_limit(product);
  if (!(situation.stock[product] < order.up_to && order.quantity > 0)) order = Order::idle();
}

inline Order admissible(Order order, const Plant& plant, const Situation& situation) {
  make_admissible(order, plant, situation);
  return order;
}

/// The policy's `stock_ceilings`. Throws InputError unless there is one for each product.
std::vector<double> checked_ceilings(const Policy& policy, const Plant& plant);

}  // namespace selsp
