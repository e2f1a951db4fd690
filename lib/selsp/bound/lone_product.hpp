#pragma once

#include "selsp/bound/order_phases.hpp"
#include "selsp/policy/policy.hpp"

namespace selsp {

/// What a product pays for its use of the machine. Neither can be used for more than all of the
/// time.
struct MachinePrices {
  /// Per time unit in which it has the machine: setting up, making, or keeping its setup.
  double time = 0;
  /// Under periodic demand, for having it at a period's end.
  double period_end = 0;
};

/// What one product is charged.
struct ProductPrices {
  MachinePrices machine;
  double setup = 0;  ///< Its time included.
};

/// A product's costs at some prices. Making is free, since each unit of demand is charged for it
/// beforehand; a unit that is lost gets that back.
struct LoneCosts {
  double setup = 0;
  double short_unit = 0;
  double backlog = 0;  ///< Per unit and time unit.
  MachinePrices machine;
};

/// One product with a machine to itself, which does whatever the plant's machine could seem to do.
class LoneProduct {
 public:
  /// The plant must outlive this.
  LoneProduct(const Plant& plant, int index);

  [[nodiscard]] const Plant& plant() const { return *plant_; }
  [[nodiscard]] int index() const { return index_; }
  [[nodiscard]] const Product& figures() const { return (*plant_)[index_]; }
  /// Whether it can keep its setup without making anything.
  [[nodiscard]] bool may_pause() const {
    return plant_->spec().idle_keeps_setup && !plant_->lots();
  }

  /// The quickest setup, and then so many units.
  [[nodiscard]] MachineTime time_for(double units) const;

 private:
  const Plant* plant_;
  int index_;
  double quickest_setup_ = unlimited;
};

/// What the machine can be set up for just before the product, no_product included.
std::vector<int> predecessors_of(const Plant& plant, int product);

}  // namespace selsp
