#pragma once

#include "selsp/policy/policy.hpp"

// What an order comes to on a plant.

namespace selsp {

struct Changeover {
  double time = 0;
  double cost = 0;
};

/// The setup that an order begins with, on average.
inline Changeover changeover_for(const Order& order, const Plant& plant,
                                 const Situation& situation) {
  if (order.joint_run != alone) {
    const JointRun& run = plant.spec().joint_runs.at(order.joint_run);
    return order.joint_run == situation.joint_run ? Changeover{}
                                                  : Changeover{run.setup_time, run.setup_cost};
  }
  if (order.product == situation.running()) return {};
  const int from = situation.joint_run == alone ? situation.setup : no_product;
  return {plant.setup_time(from, order.product), plant.setup_cost(from, order.product)};
}

/// Turns an order into what it comes to, given the stock limits and setups that take no time.
inline void make_admissible(Order& order, const Plant& plant, const Situation& situation) {
  if (order.kind == Order::Kind::idle) return;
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

}  // namespace selsp
