#include "selsp/exact/sparse_smdp.hpp"

#include <fmt/format.h>

#include <Eigen/SparseCore>
#include <algorithm>
#include <cmath>
#include <limits>

#include "selsp/core/error.hpp"
#include "selsp/core/keep_going.hpp"

namespace selsp {
namespace {

constexpr std::size_t largest_index = std::numeric_limits<int>::max();
/// A step short of the least sojourn time leaves every state a self-loop, so no chain is periodic.
constexpr double step_share = 0.95;

}  // namespace

SparseSmdp::SparseSmdp(std::size_t states) : states_(states) {
  if (states == 0 || states > largest_index) {
    throw InputError(fmt::format("an explicit model needs 1 to {} states", largest_index));
  }
}

void SparseSmdp::add(std::size_t state, int action, Transition transition) {
  const auto require = [&](bool holds, const char* cause) {
    if (!holds) throw InputError(fmt::format("state {}, action {}: {}", state, action, cause));
  };
  require(state < states_, "there is no such state");
  require(std::isfinite(transition.cost), "the cost must be finite");
  require(transition.sojourn_time > 0 && std::isfinite(transition.sojourn_time),
          "the sojourn time must be positive and finite");
  double total = 0;
  for (const auto& [successor, probability] : transition.successors) {
    require(successor < states_, "a successor is no state");
    require(probability >= 0, "a probability is negative or no number");
    total += probability;
  }
  require(std::abs(total - 1) <= 1e-9, "the probabilities must sum to 1");
  require(successors_.size() + transition.successors.size() <= largest_index,
          "the model has too many transitions");

  std::ranges::sort(transition.successors, {}, &Transition::Successor::state);
  for (const auto& [successor, probability] : transition.successors) {
    const bool in_row = std::ssize(successors_) > row_starts_.back();
    if (in_row && successors_.back() == static_cast<int>(successor)) {
      probabilities_.back() += probability;
    } else {
      successors_.push_back(static_cast<int>(successor));
      probabilities_.push_back(probability);
    }
  }
  row_starts_.push_back(static_cast<int>(successors_.size()));
  choices_.push_back({state, action, transition.cost, transition.sojourn_time});
}

SmdpSolution relative_value_iteration(const SparseSmdp& model, const IterationOptions& options) {
  const auto& choices = model.choices();
  const auto states = static_cast<Eigen::Index>(model.states());
  std::vector<bool> has_action(states);
  double step = std::numeric_limits<double>::infinity();
  for (const auto& choice : choices) {
    has_action[choice.state] = true;
    step = std::min(step, step_share * choice.sojourn_time);
  }
  if (const auto bare = std::find(has_action.begin(), has_action.end(), false);
      bare != has_action.end()) {
    throw InputError(fmt::format("state {} has no action", bare - has_action.begin()));
  }
  const Eigen::Map<const Eigen::SparseMatrix<double, Eigen::RowMajor>> transitions(
      std::ssize(choices), states, std::ssize(model.successors()), model.row_starts().data(),
      model.successors().data(), model.probabilities().data());

  SmdpSolution solution{.actions = std::vector<int>(states), .values = std::vector<double>(states)};
  Eigen::Map<Eigen::VectorXd> values(solution.values.data(), states);
  Eigen::VectorXd expected(choices.size());
  Eigen::VectorXd rates(states);
  for (CostBounds& bounds = solution.bounds;;) {
    expected.noalias() = transitions * values;
    rates.setConstant(std::numeric_limits<double>::infinity());
    for (Eigen::Index row = 0; row < expected.size(); ++row) {
      const auto& [state, action, cost, sojourn_time] = choices[row];
      const double rate = (cost + expected[row] - solution.values[state]) / sojourn_time;
      if (rate >= rates.data()[state]) continue;
      rates.data()[state] = rate;
      solution.actions[state] = action;
    }
    bounds = {.lower = rates.minCoeff(), .upper = rates.maxCoeff(), .sweeps = bounds.sweeps + 1};
    if (bounds.upper - bounds.lower <= options.tolerance * std::abs(bounds.cost())) break;
    if (bounds.sweeps >= options.max_sweeps) {
      bounds.stop_reason = StopReason::step_limit;
      break;
    }
    if (!keep_going(options.progress, "value iteration",
                    1.0 * bounds.sweeps / options.max_sweeps)) {
      bounds.stop_reason = StopReason::interrupted;
      break;
    }
    values.array() += step * (rates.array() - rates[0]);
  }
  return solution;
}

}  // namespace selsp
