#pragma once

#include <cstdint>
#include <vector>

#include "selsp/policy/policy.hpp"
#include "selsp/simulation/demand_tape.hpp"

namespace selsp {

/// The demand that a search tunes on. Drawing demand costs more than simulating on it, so tapes are
/// drawn once and each generation reads another random succession of them: all its candidates share
/// their demand, and no two generations do.
class TapePool {
 public:
  /// For `windows` windows of `length` time units. The plant must outlive the pool.
  TapePool(const Plant& plant, double length, int windows, const StreamKey& key);

  /// The policy's penalised cost on one window, after a warm-up. Under the plant's horizon a window
  /// is many runs from the initial state, one per tape.
  [[nodiscard]] double cost(const Policy& policy, std::uint64_t window) const;

  /// Of a window with its warm-up.
  [[nodiscard]] double simulated_time() const;

 private:
  const Plant& plant_;
  StreamKey window_key_;
  int warm_up_tapes_ = 0;
  int measured_tapes_ = 0;
  std::vector<DemandTape> tapes_;
};

}  // namespace selsp
