#include "selsp/study/extrapolation.hpp"

namespace selsp {
namespace {

constexpr double watched_seconds = 0.15;
constexpr double patience_seconds = 5;

}  // namespace

bool Extrapolation::note(double fraction, double seconds) {
  if (stopped_) return false;
  last_ = {fraction, seconds};
  if (fraction > 0 && (!first_ || fraction < first_->fraction)) first_ = last_;
  const bool has_pace =
      first_ && fraction > first_->fraction && seconds - first_->seconds > watched_seconds;
  stopped_ = has_pace || seconds > patience_seconds;
  return !stopped_;
}

double Extrapolation::total(double seconds) const {
  if (!stopped_ || !first_ || last_.fraction <= first_->fraction) return seconds;
  const double pace = (last_.seconds - first_->seconds) / (last_.fraction - first_->fraction);
  return seconds + (1 - last_.fraction) * pace;
}

}  // namespace selsp
