#include "selsp/bound/stage_capacity.hpp"

#include <algorithm>
#include <numbers>

#include <boost/math/special_functions/gamma.hpp>

#include "selsp/plant/periods.hpp"

namespace selsp {
namespace {

Output in_steps(double chance, double least, double most, const StockLattice& lattice) {
  const auto steps = [&](double count) {
    return static_cast<int>(std::clamp<double>(count, 0, lattice.size));
  };
  return {chance, steps(std::floor(least / lattice.step + 1e-9)),
          steps(std::ceil(most / lattice.step - 1e-9))};
}

/// The shape at which a gamma variable of scale 1 is above `time` with the chance of this score.
double shape_at(double time, double score) {
  if (time > 1e5) return time + score * std::sqrt(time) + (score * score + 2) / 6;
  const double tail = std::erfc(std::abs(score) / std::numbers::sqrt2) / 2;
  return score < 0 ? boost::math::gamma_q_inva(time, tail) : boost::math::gamma_p_inva(time, tail);
}

}  // namespace

std::vector<Output> outputs_in(double duration, const LoneProduct& product,
                               const StockLattice& lattice) {
  const Plant& plant = product.plant();
  const double unit_time = product.figures().unit_time;
  const double cv = product.figures().unit_time_cv;
  if (plant.planned_in_periods()) {
    const double room = duration >= 1
                            ? duration * room_in_period(0, unit_time, plant.whole_units())
                            : room_in_period(1 - duration, unit_time, plant.whole_units());
    return {in_steps(1, room, room, lattice)};
  }
  const double units = duration / unit_time;
  if (cv == 0) {
    return {plant.whole_units()
                ? in_steps(1, std::floor(units + 1e-7), std::ceil(units - 1e-7), lattice)
                : in_steps(1, units, units, lattice)};
  }

  // The unit in progress at the start may end at once, or take a whole unit's time, or if its tail
  // is heavier than that, an exponential one. Part of one more may be made at the end.
  const double shape = 1 / (cv * cv);
  const auto fresh_units = [&](double score) {
    return shape_at(std::max(1e-9, units * shape), score) / shape;
  };
  const auto chance_below = [](double score) {
    return std::erfc(-score / std::numbers::sqrt2) / 2;
  };
  constexpr std::array scores{-5.6, -3.4, -2.4, -1.6, -0.9, -0.3, 0.3, 0.9, 1.6, 2.4, 3.4, 5.6};
  const double part = plant.whole_units() ? 0 : 1;
  std::vector<Output> outputs;
  for (std::size_t i = 1; i < scores.size(); ++i) {
    outputs.push_back(in_steps(
        (chance_below(scores[i]) - chance_below(scores[i - 1])) / (1 - 2 * chance_below(scores[0])),
        fresh_units(scores[i - 1]) - std::max(1.0, 1 / shape) - part,
        fresh_units(scores[i]) + 1 + part, lattice));
  }
  return outputs;
}

double overrun_in(double duration, const LoneProduct& product) {
  const double unit_time = product.figures().unit_time;
  const double cv = product.figures().unit_time_cv;
  if (cv > 0)
    return cv * std::sqrt(unit_time * (duration + 2 * unit_time * (1 + cv * cv))) +
           2 * unit_time * (1 + cv * cv);
  return product.plant().whole_units() && !product.plant().planned_in_periods() ? unit_time : 0;
}

}  // namespace selsp
