#pragma once

#include <optional>

namespace selsp {

/// Guesses a task's time from its first moments. The pace is taken from the first progress on, so
/// that what a task does to prepare counts once.
class Extrapolation {
 public:
  /// Notes that `fraction` of the work is done after `seconds`. False once enough is seen.
  bool note(double fraction, double seconds);
  /// The time of the whole task, where the part that was run took `seconds`.
  double total(double seconds) const;

 private:
  struct Moment {
    double fraction;
    double seconds;
  };
  std::optional<Moment> first_;
  Moment last_{};
  bool stopped_ = false;
};

}  // namespace selsp
