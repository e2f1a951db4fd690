#pragma once

#include "selsp/bound/bound.hpp"
#include "selsp/methods/catalogue.hpp"
#include "selsp/simulation/simulate.hpp"

// The tasks that find one policy. Each saves it as `output`, unless that is empty.

namespace selsp {

struct Solved {
  SharedPolicy policy;
  std::vector<int> products_with_chosen_cap;
  std::string obstacle;  ///< See Solution.

  [[nodiscard]] const PolicyTable& table() const { return *policy->table(); }
};

/// Limited by memory alone, unless the options have `max_states`.
Solved solve_plant(const Plant& plant, const MethodOptions& options, std::optional<int> max_sweeps,
                   const std::filesystem::path& output = {});

LowerBound bound_plant(const Plant& plant, const MethodOptions& options);

/// A tuned or trained policy, with its score on fresh demand.
struct Found {
  std::string method;
  Outcome outcome;
  SimulationResult score;
  RuleFacts facts;

  [[nodiscard]] StopReason status() const { return std::max(outcome.stop_reason, score.status()); }
};

/// Throws InputError, naming the right command, if the method is solved or trained.
Found search(const MethodCatalogue& catalogue, const Plant& plant, const std::string& name,
             const MethodOptions& options, const std::filesystem::path& output = {});
/// `output` is also the checkpoint.
Found train(const MethodCatalogue& catalogue, const Plant& plant, const std::string& name,
            MethodOptions options, const std::filesystem::path& output = {});
/// Trains on, with the checkpoint's seed and settings. Throws InputError if it is none, or is for
/// another plant, or if `options` contradict it.
Found resume(const MethodCatalogue& catalogue, const Plant& plant, const SavedPolicy& checkpoint,
             MethodOptions options, const std::filesystem::path& output = {});

}  // namespace selsp
