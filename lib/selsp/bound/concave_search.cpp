#include "selsp/bound/concave_search.hpp"

#include <numbers>
#include <utility>

namespace selsp {
namespace {

struct Tried {
  double place = 0;
  double value = 0;
};

/// Golden section, which a little noise in the values cannot lead far astray.
double refined(const std::function<double(double)>& function, double low, Tried best, double high,
               int tries) {
  constexpr double golden = 2 - std::numbers::phi;
  for (; tries > 0; --tries) {
    const bool upward = high - best.place > best.place - low;
    const double place = std::lerp(best.place, upward ? high : low, golden);
    const Tried next{place, function(place)};
    if (next.value > best.value) {
      (upward ? low : high) = std::exchange(best, next).place;
    } else {
      (upward ? high : low) = place;
    }
  }
  return best.place;
}

}  // namespace

double best_price(const std::function<double(double)>& function, double start, double factor,
                  double least, int refinements) {
  constexpr int most_steps = 16;
  Tried best{start, function(start)};
  double above = best.place * factor;
  double below = best.place / factor;
  int steps = 0;
  for (; steps < most_steps; ++steps, above *= factor) {
    const Tried next{above, function(above)};
    if (!(next.value > best.value)) break;
    below = std::exchange(best, next).place;
  }
  for (const bool rose = steps > 0; !rose && steps < most_steps; ++steps, below /= factor) {
    if (below < least) below = 0;
    const Tried next{below, function(below)};
    if (next.value < best.value) break;
    if (below == 0) return 0;
    above = std::exchange(best, next).place;
  }
  return refined(function, below, best, above, refinements);
}

double best_between(const std::function<double(double)>& function, double low, double high,
                    int tries) {
  const double start = std::lerp(low, high, std::numbers::phi - 1);
  return refined(function, low, {start, function(start)}, high, tries - 1);
}

}  // namespace selsp
