#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <variant>

#include "selsp/core/progress.hpp"

namespace selsp {

enum class Effort { quick, normal, paper };
enum class JointChoice { best, all, none };
enum class ReferenceChoice { optimal, bound, none };

/// How hard the methods work. Budgets are counts, not times, so results do not depend on the
/// machine. docs/commands.md describes each under its flag.
struct MethodOptions {
  std::uint64_t seed = 1;
  Effort effort = Effort::normal;
  ProgressCallback progress;
  /// If given, a training saves its state there this often. That does not change the result.
  std::filesystem::path checkpoint;
  double checkpoint_seconds = 60;

  /// Multiplies the effort's evaluations and steps. Step sizes keep in proportion.
  double budget = 1;

  // Each of these overrides what the effort or the paper's table 2 would give.
  std::optional<int> evaluations;
  std::optional<double> evaluation_orders;
  std::optional<int> population;
  std::optional<std::int64_t> steps;
  std::optional<double> discount_rate;
  std::optional<double> step_size;
  std::optional<double> step_size_decay;
  std::optional<int> bins;
  std::optional<int> pair_bins;
  bool sampled_costs = false;
  /// For the two (s, S) rules: one pair of levels for all products.
  bool shared_levels = false;
  /// For the rules that can make products together.
  JointChoice joint = JointChoice::best;

  // For the gaps and the scoring.
  ReferenceChoice reference = ReferenceChoice::optimal;
  std::optional<double> max_states;
  std::optional<double> tolerance;
  std::optional<int> replications;
  std::optional<double> scoring_orders;
  /// Decides these where they are not given, if it is another than `effort`.
  std::optional<Effort> scoring_effort;

  /// Any other setting of a method, by its key.
  std::map<std::string, std::variant<bool, std::int64_t, double, std::string>> own_settings;
};

}  // namespace selsp
