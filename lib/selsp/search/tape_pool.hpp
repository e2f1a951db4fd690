#pragma once

#include "selsp/policy/policy.hpp"
#include "selsp/simulation/demand_tape.hpp"

namespace selsp {

/// The demand that a search tunes on. Drawing demand costs more than simulating on it, so tapes are
/// drawn once and each generation reads another random succession of them, or another stretch where
/// demand has a memory: all its candidates share their demand, and no two generations do.
class TapePool {
 public:
  struct Size {
    double orders = 0;  ///< Of a window, unless that would hold too few cycles.
    int windows = 1;
    double memory_time = 0;  ///< Of the policies to be tried; see SimulationResult.
  };

  /// The plant must outlive the pool.
  TapePool(const Plant& plant, const Size& size, const StreamKey& key);

  /// The policy's penalised cost on one window, after a warm-up. Under the plant's horizon a window
  /// is many runs from the initial state, one per tape.
  [[nodiscard]] double cost(const Policy& policy, std::uint64_t window) const;

  /// Of a window with its warm-up.
  [[nodiscard]] double simulated_time() const;

 private:
  const Plant& plant_;
  StreamKey window_key_;
  bool consecutive_ = false;
  double warm_up_tapes_ = 0;  ///< On average.
  int measured_tapes_ = 0;
  std::vector<DemandTape> tapes_;
};

}  // namespace selsp
