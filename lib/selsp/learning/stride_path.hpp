#pragma once

#include "selsp/learning/strides.hpp"
#include "selsp/simulation/stepped_line.hpp"

namespace selsp {

/// Where a path is, as far as a checkpoint keeps it. Its demand is drawn afresh from there.
struct StridePosition {
  std::vector<double> stock;
  int setup = no_product;
  double time = 0;  ///< Within the period, or within the week where the machine rests.
  /// The recent size of its temporal differences, in run costs.
  float noise = 0;
};

/// A learner's sample path: the stepped simulator, a choice at a time.
class StridePath {
 public:
  /// All arguments must outlive the path.
  StridePath(const Plant& plant, const Strides& strides,
             const std::shared_ptr<const DemandSource>& source, const StreamKey& key,
             const StridePosition& start);

  [[nodiscard]] Situation situation() const { return line_.situation(); }
  [[nodiscard]] StridePosition position() const;

  /// Returns the duration.
  double step(int choice);

  // Per product, of the last step.
  [[nodiscard]] const std::vector<double>& costs() const { return costs_; }
  [[nodiscard]] const std::vector<double>& shortages() const { return shortages_; }
  /// The demand beyond its mean. That has a mean of 0 whatever the choice, and explains most of the
  /// noise in a step's result.
  [[nodiscard]] const std::vector<double>& excess_demands() const { return excess_demands_; }

 private:
  const Plant* plant_;
  const Strides* strides_;
  SteppedLine line_;
  std::vector<double> wake_levels_;
  std::vector<double> costs_;
  std::vector<double> shortages_;
  std::vector<double> excess_demands_;
};

/// A start that a good policy seldom comes to, and must still find its way from: empty stocks, or
/// random ones that are mostly low.
StridePosition unusual_start(const Plant& plant, const Strides& strides, RandomStream& random);

/// Stocks spread over their cycles.
StridePosition usual_start(const Plant& plant, const Strides& strides, RandomStream& random);

}  // namespace selsp
