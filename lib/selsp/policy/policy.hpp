#pragma once

#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "selsp/plant/plant.hpp"

namespace selsp {

inline constexpr double unlimited = std::numeric_limits<double>::infinity();

/// What a policy sees when the machine is free.
struct Situation {
  int setup = no_product;
  std::span<const double> stock;  ///< Negative for backorders.
  double time = 0;
  int joint_run = alone;    ///< What else the setup is for.
  bool lot_closed = false;  ///< Under lot delivery: more of the product would be another lot.

  /// The product whose run could simply go on, or no_product.
  [[nodiscard]] int running() const {
    return lot_closed || joint_run != alone ? no_product : setup;
  }
};

/// What the machine should do, and when to ask the policy again. A setup or a unit in progress is
/// always finished first. A setup that takes no time comes with one unit, so time always advances;
/// an order for a product that has no room left idles until the next epoch.
struct Order {
  enum class Kind { idle, set_up, make };

  Kind kind = Kind::idle;
  int product = no_product;
  /// `make` sets up if it must, then runs until the first of these two is reached. A lot's size is
  /// fixed when it is ordered.
  double up_to = unlimited;
  double quantity = unlimited;
  /// Ask again once a customer leaves another product at or below its level; one per product, owned
  /// by the policy. Without levels and a time, any customer wakes an idle machine; where it keeps a
  /// setup that it could go on with, a customer for that product always does.
  std::span<const double> wake_levels;
  double wake_time = unlimited;
  /// Makes the other product of this joint run meanwhile.
  int joint_run = alone;
  // A lot cannot be interrupted, so it ignores the levels and the time above, and has these.
  double slot = 0;               ///< If not 0, the lot arrives exactly this long after the order.
  double look_time = unlimited;  ///< When to call Policy::look, if the lot is not done by then.

  static Order idle(std::span<const double> wake_levels = {}) {
    return {.wake_levels = wake_levels};
  }
  static Order set_up(int product) { return {.kind = Kind::set_up, .product = product}; }
  static Order make_up_to(int product, double level, std::span<const double> wake_levels = {}) {
    return {.kind = Kind::make, .product = product, .up_to = level, .wake_levels = wake_levels};
  }
  static Order make(int product, double quantity) {
    return {.kind = Kind::make, .product = product, .quantity = quantity};
  }
  /// One decision epoch of the semi-Markov model: idle, set up, or make one unit.
  static Order one_epoch(int product, int setup) {
    if (product == no_product) return idle();
    return product == setup ? make(product, 1) : set_up(product);
  }
};

class Policy {
 public:
  virtual ~Policy() = default;

  /// A copy for one replication, whose memory is its own.
  [[nodiscard]] virtual std::unique_ptr<Policy> clone() const = 0;

  virtual Order decide(const Situation& situation) = 0;

  /// Shows the policy the stocks during a lot, as its order asked. Returns the next time to look.
  virtual double look(const Situation& /*situation*/) { return unlimited; }

  /// False promises that the first epoch of each order depends on the setup and the stocks alone,
  /// and that asking at every epoch would change nothing. Such a policy can be evaluated exactly.
  [[nodiscard]] virtual bool has_memory() const = 0;

  /// Per product, a stock that the policy never produces beyond.
  [[nodiscard]] virtual std::vector<double> stock_ceilings() const = 0;
};

/// Supplies `clone` from the copy constructor.
template <class Derived>
class CopyablePolicy : public Policy {
 public:
  [[nodiscard]] std::unique_ptr<Policy> clone() const final {
    return std::make_unique<Derived>(static_cast<const Derived&>(*this));
  }
};

}  // namespace selsp
