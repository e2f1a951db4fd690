#include "selsp/learning/collapse_guard.hpp"

#include <algorithm>
#include <cmath>

namespace selsp {
namespace {

// In updates.
constexpr double recent_memory = 16;
constexpr double usual_memory = 200;

}  // namespace

void CollapseGuard::note(double cost_rate) {
  const double logged = std::log(std::max(cost_rate, 1e-300));
  if (updates == 0) last = logged;
  updates += 1;
  recent += (logged - recent) / std::min(updates, recent_memory);
  usual += (logged - usual) / std::min(updates, usual_memory);
  deviation +=
      (std::min(std::abs(logged - last), margin()) - deviation) / std::min(updates, usual_memory);
  last = logged;
  best = updates <= 2 * recent_memory ? usual : std::min(best, usual);
}

void CollapseGuard::recover() {
  constexpr double slowing = 0.8;
  constexpr double least_caution = 0.2;
  caution = std::max(least_caution, slowing * caution);
  recent = usual = last = best;
}

double CollapseGuard::margin() const {
  constexpr double least = 0.15;
  constexpr double deviations = 2;
  return least + deviations * deviation;
}

}  // namespace selsp
