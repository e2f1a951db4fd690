#pragma once

#include "selsp/core/statistics.hpp"
#include "selsp/simulation/replication.hpp"
#include "selsp/simulation/simulate.hpp"

namespace selsp {

/// Gathers one policy's replications.
class Sample {
 public:
  /// What the replications together say of one of their stock paths.
  struct StockSample {
    StockPath sums;  ///< But for the lowest and the highest.
    ChangeSample whole_change;
    ChangeSample late_change;  ///< From the middle to the end.
  };

  explicit Sample(const Plant& plant)
      : plant_(&plant), total_(plant.size()), products_(plant.size()), stocks_(plant.size() + 1) {}

  void add(const Replication& replication);

  [[nodiscard]] bool abandoned() const { return abandoned_; }
  [[nodiscard]] double count() const { return static_cast<double>(costs_.size()); }
  [[nodiscard]] double mean_work() const { return work_ / count(); }
  [[nodiscard]] const Tally& total() const { return total_; }
  /// Of the cost per time unit, from the first half to the whole.
  [[nodiscard]] const ChangeSample& cost_change() const { return cost_change_; }
  [[nodiscard]] const StockSample& stock(int product) const { return stocks_[product]; }
  [[nodiscard]] const StockSample& stock_in_machine_time() const { return stocks_.back(); }

  /// Of two or more replications.
  [[nodiscard]] SimulationResult result() const;

 private:
  struct ProductSample {
    RatioSample shortages;
    RatioSample late_lots;
    int replications_short = 0;
  };
  void allow_for_unseen_shortages(int index, SimulationResult& result) const;

  const Plant* plant_;
  Tally total_;
  std::vector<double> costs_;
  std::vector<ProductSample> products_;
  std::vector<StockSample> stocks_;
  ChangeSample cost_change_;
  double work_ = 0;
  bool abandoned_ = false;
};

}  // namespace selsp
