#include "selsp/learning/environment.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "selsp/core/error.hpp"
#include "selsp/core/memory.hpp"

namespace selsp {
namespace {

void write_observation(const Plant& plant, const Situation& situation,
                       std::vector<double>& observation) {
  observation.assign(1, situation.setup + 1);
  observation.insert(observation.end(), situation.stock.begin(), situation.stock.end());
  if (plant.periodic()) observation.push_back(situation.time - std::floor(situation.time));
  if (plant.rests())
    observation.push_back(
        share_of_week(situation.time, plant.week_length(), plant.working_share()));
}

/// The action if it is allowed, and else idling.
int allowed_choice(int action, const Plant& plant, const Strides& strides,
                   const Situation& situation) {
  if (action < 0 || action >= strides.choices()) {
    throw InputError(
        fmt::format("an action must be from 0 to {}, not {}", strides.choices() - 1, action));
  }
  return action > 0 && strides.allows(plant, situation, strides.product_of(action)) ? action : 0;
}

class AgentPolicy final : public StridePolicy {
 public:
  AgentPolicy(const Plant& for_plant, const Strides& its_strides, Environment::Agent agent)
      : StridePolicy(for_plant, its_strides, nullptr), agent_(std::move(agent)) {}

  [[nodiscard]] std::unique_ptr<Policy> clone() const override {
    return std::make_unique<AgentPolicy>(*this);
  }
  /// It may draw its actions.
  [[nodiscard]] bool has_memory() const override { return true; }

 private:
  int choose(const Situation& situation) override {
    write_observation(plant(), situation, observation_);
    return allowed_choice(agent_(observation_), plant(), strides(), situation);
  }

  Environment::Agent agent_;
  std::vector<double> observation_;
};

}  // namespace

Environment::Environment(Plant plant, Strides strides, int copies, const std::vector<int>& caps)
    : plant_(std::move(plant)),
      strides_(std::move(strides)),
      source_(std::make_shared<DemandSource>(plant_, DemandDetail::exact)) {
  if (copies < 1 || copies > max_copies)
    throw InputError(fmt::format("there can be 1 to {} copies", max_copies));
  const std::size_t products = plant_.size();
  require_memory(copies * (1.4e5 + 1e3 * plant_.size()), "so many copies");
  if (!caps.empty() && caps.size() != products)
    throw InputError("caps needs one number for each product");
  for (int n = 0; n < std::ssize(caps); ++n) {
    if (caps[n] < 0) throw InputError("a cap must not be negative");
    strides_.caps[n] = std::min<double>(caps[n], plant_.stock_limit(n));
  }
  paths_.resize(copies);
  journeys_.resize(copies);
  view_ = {std::vector<double>(
               copies * (1 + products + (plant_.periodic() ? 1 : 0) + (plant_.rests() ? 1 : 0))),
           std::vector<std::int8_t>(paths_.size() * strides_.choices()),
           std::vector<double>(copies), std::vector<double>(copies),
           std::vector<double>(copies * products)};
  for (int copy = 0; copy < copies; ++copy)
    reset(copy, {.stream = static_cast<std::uint64_t>(copy)});
}

std::vector<double> Environment::highest_stocks() const {
  std::vector<double> highest = strides_.caps;
  for (int n = 0; n < plant_.size(); ++n) highest[n] += plant_[n].min_lot + plant_[n].lot_multiple;
  return highest;
}

void Environment::reset(int copy, const Episode& episode) {
  StridePosition start{plant_.initial_stocks(), plant_.spec().initial_setup};
  for (int n = 0; n < plant_.size(); ++n)
    start.stock[n] = std::min(start.stock[n], strides_.caps[n]);
  replay(copy, {episode, 0, std::move(start)});
}

void Environment::replay(int copy, const Journey& journey) {
  const auto [seed, stream, number] = journey.episode;
  const StreamKey key = StreamKey(seed, Purpose::training).child(stream).child(number);
  // A key's low children are its tapes.
  paths_.at(copy) = std::make_unique<StridePath>(
      plant_, strides_, source_, journey.leg == 0 ? key : key.child(~journey.leg), journey.start);
  journeys_[copy] = {journey.episode, journey.leg, journey.start};
  view_.costs[copy] = view_.durations[copy] = 0;
  for (const int action : journey.actions) advance(copy, action);
  observe(copy);
}

void Environment::advance(int copy, int action) {
  StridePath& path = *paths_[copy];
  view_.durations[copy] = path.step(allowed_choice(action, plant_, strides_, path.situation()));
  view_.costs[copy] = std::accumulate(path.costs().begin(), path.costs().end(), 0.0);
  journeys_[copy].actions.push_back(static_cast<std::uint16_t>(action));
}

void Environment::step(const std::vector<int>& actions) {
  if (actions.size() != paths_.size() || std::ranges::min(actions) < 0 ||
      std::ranges::max(actions) >= strides_.choices()) {
    throw InputError(fmt::format("a step needs {} action(s), from 0 to {}", paths_.size(),
                                 strides_.choices() - 1));
  }
  for (int copy = 0; copy < std::ssize(paths_); ++copy) {
    constexpr std::size_t longest_leg = 16'384;
    if (const Journey& journey = journeys_[copy]; journey.actions.size() >= longest_leg)
      replay(copy, {journey.episode, journey.leg + 1, paths_[copy]->position()});
    advance(copy, actions[copy]);
    observe(copy);
  }
}

void Environment::observe(int copy) {
  const StridePath& path = *paths_[copy];
  const std::size_t row = copy;
  write_observation(plant_, path.situation(), observation_);
  std::ranges::copy(observation_, &view_.observations[row * observation_.size()]);
  std::ranges::copy(path.shortages(), &view_.shortages[row * plant_.size()]);
  for (int action = 0; action < strides_.choices(); ++action) {
    view_.allowed[row * strides_.choices() + action] =
        allowed_choice(action, plant_, strides_, path.situation()) == action ? 1 : 0;
  }
}

std::unique_ptr<Policy> Environment::as_policy(Agent agent) const {
  return std::make_unique<AgentPolicy>(plant_, strides_, std::move(agent));
}

}  // namespace selsp
