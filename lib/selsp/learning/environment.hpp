#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "selsp/learning/stride_path.hpp"

namespace selsp {

/// Copies of a plant, for an agent outside the library to step through. An action is a choice of
/// the Strides. An observation is the setup (0 for idle, and else 1 + the product's index), the
/// stocks, under periodic demand the time since the period began, and where the machine rests the
/// share of the working week that has gone.
class Environment {
 public:
  static constexpr int max_copies = 100'000;

  /// Each member has the copies one after the other.
  struct View {
    std::vector<double> observations;
    std::vector<std::int8_t> allowed;  ///< Per action.
    // Of the last step.
    std::vector<double> costs;
    std::vector<double> durations;
    std::vector<double> shortages;  ///< Per product, the units that were not served at once.
  };

  using Agent = std::function<int(const std::vector<double>& observation)>;

  /// Nothing is made beyond `caps`, if there are any.
  Environment(Plant plant, Strides strides, int copies, const std::vector<int>& caps);
  Environment(const Environment&) = delete;
  Environment& operator=(const Environment&) = delete;
  ~Environment() = default;

  [[nodiscard]] const Plant& plant() const { return plant_; }
  [[nodiscard]] const Strides& strides() const { return strides_; }
  [[nodiscard]] const View& view() const { return view_; }

  /// The caps, and what a lot rule may add to a run that reaches them.
  [[nodiscard]] std::vector<double> highest_stocks() const;

  /// Names a path of demand that no scoring uses.
  struct Episode {
    std::uint64_t seed = 0;
    std::uint64_t stream = 0;
    std::uint64_t number = 0;
  };

  /// All that it takes to bring a copy to where it is. To keep this short, a copy starts a new leg
  /// now and then, from its position and on fresh demand.
  struct Journey {
    Episode episode;
    std::uint64_t leg = 0;
    StridePosition start;
    std::vector<std::uint16_t> actions;
  };

  /// Puts a copy into the initial state.
  void reset(int copy, const Episode& episode);
  [[nodiscard]] const std::vector<Journey>& journeys() const { return journeys_; }
  void replay(int copy, const Journey& journey);
  /// One action for each copy. One that is not allowed idles.
  void step(const std::vector<int>& actions);

  /// The agent as a policy for the simulator, whose actions mean the same as here.
  [[nodiscard]] std::unique_ptr<Policy> as_policy(Agent agent) const;

 private:
  void advance(int copy, int action);
  void observe(int copy);

  Plant plant_;
  Strides strides_;
  std::shared_ptr<const DemandSource> source_;
  std::vector<std::unique_ptr<StridePath>> paths_;
  std::vector<Journey> journeys_;
  std::vector<double> observation_;
  View view_;
};

}  // namespace selsp
