#include "selsp/tasks/find.hpp"

#include <fmt/format.h>

#include "selsp/methods/effort.hpp"
#include "selsp/methods/optimal_method.hpp"
#include "selsp/methods/run_methods.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/policy/reordered.hpp"

namespace selsp {
namespace {

const Method& method_for(const MethodCatalogue& catalogue, const std::string& name, bool training) {
  const Method& method = catalogue.find(name);
  const bool trained = method.kind == Method::Kind::training;
  if (method.kind == Method::Kind::exact)
    throw InputError("the optimal policy comes from `selsp solve`");
  if (trained != training)
    throw InputError(
        fmt::format("{} comes from `selsp {}`", method.name, trained ? "train" : "search"));
  return method;
}

/// Saved first, so that nothing that goes wrong in scoring can lose it.
Found scored(const Plant& plant, std::string method, Outcome outcome, const MethodOptions& options,
             const std::filesystem::path& output) {
  const SharedPolicy policy = outcome.policy;
  if (!output.empty()) save_policy(*policy, output);
  SimulationResult score =
      simulate(plant, *policy->on(plant), scoring_options(plant, options, outcome.stop_reason));
  return {std::move(method), std::move(outcome), std::move(score), policy->facts(plant)};
}

void keep_checkpoints(MethodOptions& options, const std::filesystem::path& output) {
  if (!output.empty() && !is_stream(output)) options.checkpoint = output;
}

}  // namespace

Solved solve_plant(const Plant& plant, const MethodOptions& options, std::optional<int> max_sweeps,
                   const std::filesystem::path& output) {
  SolveOptions solving = solve_options(options);
  solving.iteration.max_sweeps = max_sweeps.value_or(solving.iteration.max_sweeps);
  solving.max_states = options.max_states.value_or(unlimited);
  Solution solution = solve_or_bound(plant, solving);
  Solved solved{optimal_policy(plant, std::move(solution.table)), solution.products_with_chosen_cap,
                solution.obstacle};
  if (!output.empty()) save_policy(*solved.policy, output);
  return solved;
}

LowerBound bound_plant(const Plant& plant, const MethodOptions& options) {
  return lower_bound(plant, {.progress = options.progress});
}

Found search(const MethodCatalogue& catalogue, const Plant& plant, const std::string& name,
             const MethodOptions& options, const std::filesystem::path& output) {
  const Method& method = method_for(catalogue, name, false);
  return scored(plant, method.name, run_method(catalogue, plant, method, options), options, output);
}

Found train(const MethodCatalogue& catalogue, const Plant& plant, const std::string& name,
            MethodOptions options, const std::filesystem::path& output) {
  const Method& method = method_for(catalogue, name, true);
  keep_checkpoints(options, output);
  return scored(plant, method.name, run_method(catalogue, plant, method, options), options, output);
}

Found resume(const MethodCatalogue& catalogue, const Plant& plant, const SavedPolicy& checkpoint,
             MethodOptions options, const std::filesystem::path& output) {
  const std::optional<Training> training = checkpoint.training();
  if (!training) throw InputError("it is not the checkpoint of a training");
  const Plant& original = *checkpoint.original_plant();
  indices_in_plant(original.product_names(), plant);
  if (!same_problem(original, plant))
    throw InputError(
        "it was trained on a plant with other figures, so it cannot go on with this one");
  catalogue.require_own_settings(catalogue.find(checkpoint.name()), options);
  options.seed = training->seed;
  keep_checkpoints(options, output);
  return scored(plant, checkpoint.name(), checkpoint.resume(options), options, output);
}

}  // namespace selsp
