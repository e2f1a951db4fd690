#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "selsp/learning/training_path.hpp"

namespace selsp {

/// Copies of the Markov model, for an agent outside the library to step through an epoch at a time.
/// An action or a setup is 0 for idle, and else 1 + the product's index.
class Environment {
 public:
  static constexpr int max_copies = 100'000;

  /// Each member has the copies one after the other.
  struct View {
    std::vector<double> observations;  ///< The setup, then the stocks.
    std::vector<std::int8_t> allowed;  ///< Per action.
    std::vector<double> costs;         ///< Of the last step.
    std::vector<double> durations;
  };

  /// Nothing is made beyond `caps`; without them, beyond `max_stock` or a stock that is amply high.
  /// Throws InputError if the plant has no Markov model.
  Environment(Plant plant, int copies, std::vector<int> caps);

  [[nodiscard]] const StockLimits& limits() const { return limits_; }
  [[nodiscard]] const View& view() const { return view_; }

  /// Puts a copy into the initial state, with demand that no scoring uses.
  void reset(int copy, std::uint64_t seed, std::uint64_t episode);
  /// One action for each copy. One that is not allowed idles.
  void step(const std::vector<int>& actions);

 private:
  void observe(int copy);

  Plant plant_;
  StockLimits limits_;
  std::vector<std::unique_ptr<TrainingPath>> paths_;
  View view_;
};

}  // namespace selsp
