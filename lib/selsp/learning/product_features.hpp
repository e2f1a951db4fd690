#pragma once

#include "selsp/learning/strides.hpp"
#include "selsp/policy/policy.hpp"

namespace selsp {

/// How a network sees each product, in terms that mean the same for all of them.
class ProductFeatures {
 public:
  static constexpr int count = 16;

  /// The products that the others look at: the one set up, and the next to run out.
  struct Focus {
    int running = no_product;
    int urgent = no_product;
  };

  /// Both must outlive this.
  ProductFeatures(const Plant& plant, const Strides& strides);

  /// Writes `count` numbers for each product.
  Focus encode(const Situation& situation, float* features);

 private:
  /// What each product's stock is measured against, mostly as reciprocals.
  struct Scales {
    float per_level = 0;
    float per_safety = 0;  ///< The demand while it waits for the machine.
    float per_order = 0;
    float runs_per_unit = 0;  ///< Of cover, in the time between two runs.
    float setup_runs = 0;
    float run_length = 0;
    float machine_share = 0;
    float per_run_cost = 0;
    std::array<float, 3> figures{};
  };

  const Plant* plant_;
  const Strides* strides_;
  std::vector<Scales> scales_;
  double time_price_ = 0;
  std::vector<float> covers_;
  std::vector<float> turns_;
};

}  // namespace selsp
