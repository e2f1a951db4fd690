#include "selsp/learning/environment.hpp"

#include <fmt/format.h>

#include "selsp/core/error.hpp"
#include "selsp/core/memory.hpp"
#include "selsp/exact/solve.hpp"
#include "selsp/learning/value_function.hpp"
#include "selsp/plant/switches.hpp"

namespace selsp {

Environment::Environment(Plant plant, int copies, std::vector<int> caps)
    : plant_(std::move(plant)) {
  require_fit("the environment", fixed_time_markov_misfit(plant_));
  if (copies < 1 || copies > max_copies)
    throw InputError(fmt::format("there can be 1 to {} copies", max_copies));
  const std::size_t width = plant_.size() + 1;
  require_memory(copies * (1e5 + 32.0 * static_cast<double>(width * width)), "so many copies");
  if (!caps.empty() && std::ssize(caps) != plant_.size())
    throw InputError("caps needs one number for each product");
  constexpr double backlog_scales = 20;  // so deep that a sensible policy never gets there
  limits_.backlogs = backlog_limits(plant_, backlog_scales);
  for (int n = 0; n < plant_.size(); ++n) {
    const double limit = plant_.stock_limit(n);
    const double cap = !caps.empty()       ? caps[n]
                       : std::isinf(limit) ? raised_cap(ample_cap(plant_, n))
                                           : limit;
    if (cap < 0) throw InputError("a cap must not be negative");
    limits_.caps.push_back(static_cast<int>(std::min(cap, limit)));
  }
  paths_.resize(copies);
  view_ = {std::vector<double>(copies * width), std::vector<std::int8_t>(copies * width),
           std::vector<double>(copies), std::vector<double>(copies)};
  for (int copy = 0; copy < copies; ++copy) reset(copy, 0, 0);
}

void Environment::reset(int copy, std::uint64_t seed, std::uint64_t episode) {
  paths_.at(copy) = std::make_unique<TrainingPath>(
      plant_, limits_, StreamKey(seed, Purpose::training).child(copy).child(episode), 0,
      first_position(plant_, plant_.initial_stocks(), limits_));
  view_.costs[copy] = view_.durations[copy] = 0;
  observe(copy);
}

void Environment::step(const std::vector<int>& actions) {
  const int width = plant_.size() + 1;
  if (actions.size() != paths_.size() || std::ranges::min(actions) < 0 ||
      std::ranges::max(actions) >= width)
    throw InputError(
        fmt::format("a step needs {} action(s), from 0 to {}", paths_.size(), width - 1));
  for (int copy = 0; copy < std::ssize(paths_); ++copy) {
    const int product =
        view_.allowed[copy * width + actions[copy]] != 0 ? actions[copy] - 1 : no_product;
    const TrainingPath::Epoch epoch = paths_[copy]->step(product, [](int, double) {});
    view_.costs[copy] = epoch.cost;
    view_.durations[copy] = epoch.duration;
    observe(copy);
  }
}

void Environment::observe(int copy) {
  const TrainingPath& path = *paths_[copy];
  const int start = copy * (plant_.size() + 1);
  view_.observations[start] = path.setup() + 1;
  view_.allowed[start] = 1;
  for (int n = 0; n < plant_.size(); ++n) {
    view_.observations[start + 1 + n] = path.stock()[n];
    view_.allowed[start + 1 + n] =
        may_choose(plant_, path.setup(), n, path.stock()[n], limits_.caps[n]) ? 1 : 0;
  }
}

}  // namespace selsp
