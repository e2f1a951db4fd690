#include "selsp/policy/admissible.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "selsp/core/error.hpp"

namespace selsp {

void require_sense(const Order& order, const Plant& plant) {
  const auto fail = [](const std::string& cause) {
    throw InputError("the policy gave an order that " + cause);
  };
  if (!order.wake_levels.empty() && std::ssize(order.wake_levels) != plant.size())
    fail(fmt::format("has {} wake levels for {} products", order.wake_levels.size(), plant.size()));
  for (const double number : {order.up_to, order.quantity, order.wake_time, order.look_time}) {
    if (std::isnan(number)) fail("has a level, quantity or time that is no number");
  }
  if (order.kind == Order::Kind::idle) return;
  if (order.product < 0 || order.product >= plant.size())
    fail(fmt::format("names no product: {} is not from 0 to {}", order.product, plant.size() - 1));
  if (!(order.slot >= 0 && order.slot < unlimited)) fail("has a slot that is no length of time");
  if (order.joint_run == alone) return;
  const std::vector<JointRun>& runs = plant.spec().joint_runs;
  if (order.joint_run < 0 || order.joint_run >= std::ssize(runs) ||
      std::ranges::count(runs[order.joint_run].products, order.product) == 0)
    fail(fmt::format("names joint run {}, which does not make '{}'", order.joint_run,
                     plant[order.product].name));
}

std::vector<double> checked_ceilings(const Policy& policy, const Plant& plant) {
  std::vector<double> ceilings = policy.stock_ceilings();
  if (std::ssize(ceilings) != plant.size() ||
      std::ranges::any_of(ceilings, [](double ceiling) { return std::isnan(ceiling); }))
    throw InputError("the policy's stock_ceilings needs one number for each product");
  return ceilings;
}

}  // namespace selsp
