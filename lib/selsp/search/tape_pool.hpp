#pragma once

#include "selsp/simulation/line.hpp"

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
    bool may_divide = true;
  };

  /// A policy on its way through one window, after a warm-up. Under the plant's horizon a window is
  /// many runs from the initial state, one per tape.
  class Trial {
   public:
    /// The pool must outlive it.
    Trial(const TapePool& pool, std::unique_ptr<Policy> policy, std::uint64_t window);

    /// Goes on to this share of the window, and returns the penalised cost so far.
    double run_to(double share);

   private:
    bool run_tape(Line& line, Policy& policy);

    const TapePool& pool_;
    std::unique_ptr<Policy> policy_;
    RandomStream random_;
    int tapes_run_;  ///< Negative during the warm-up.
    int next_tape_;
    Line line_;
    Tally finished_runs_;
    bool given_up_ = false;
  };

  /// The plant must outlive the pool.
  TapePool(const Plant& plant, const Size& size, const StreamKey& key);

  /// Whether a quarter of a window says much about the whole.
  [[nodiscard]] bool windows_divide() const { return windows_divide_; }

  /// Of a window with its warm-up.
  [[nodiscard]] double simulated_time() const;

 private:
  const Plant& plant_;
  StreamKey window_key_;
  bool consecutive_ = false;
  bool windows_divide_ = false;
  double warm_up_tapes_ = 0;  ///< On average.
  int measured_tapes_ = 0;
  std::vector<DemandTape> tapes_;
};

}  // namespace selsp
