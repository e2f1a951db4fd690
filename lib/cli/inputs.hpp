#pragma once

#include <memory>
#include <string>

#include "cli/console.hpp"
#include "selsp/core/error.hpp"
#include "selsp/study/catalogue.hpp"

// Steps that several commands share.

namespace selsp::cli {

/// Runs `step`, putting `subject` (a file or a flag) in front of any complaint about the input.
template <class Step>
auto about(const std::string& subject, Step step) {
  try {
    return step();
  } catch (const InputError& error) {
    throw InputError(subject + ": " + error.what());
  }
}

/// The options for tables, with warnings going to the console.
TableOptions table_options(const Arguments& arguments, Console& console);
/// The PLANT argument, with its tables.
Plant plant_of(const Arguments& arguments, Console& console);

struct LoadedPolicy {
  std::unique_ptr<SavedPolicy> saved;  ///< Stays in its place, since the policy may point into it.
  std::unique_ptr<Policy> policy;
};

/// The FILE argument, for `plant`; a CSV table is read as the base-stock rule. Warns if it was
/// computed for other figures.
LoadedPolicy load_policy_for(const Plant& plant, const Arguments& arguments, Console& console);

/// Refuses, before any work, an output file that cannot be written or that is one of the inputs.
void check_output_file(const Arguments& arguments, const Console& console);
/// The same for these files in the output folder, which is not created yet.
void check_output_folder(const Arguments& arguments, const Console& console,
                         const std::vector<std::string>& file_names);

/// The --policy argument. Throws InputError, naming the right command, unless `training` matches
/// it.
const Method& chosen_method(const Arguments& arguments, bool training);

MethodOptions method_options(const Arguments& arguments, Console& console);
IterationOptions iteration_options(const Arguments& arguments, Console& console,
                                   const IterationOptions& defaults);

/// Saves the outcome if asked to, scores it on fresh demand and shows it.
StopReason finish(const Plant& plant, const std::string& method, const Outcome& outcome,
                  const MethodOptions& options, const Arguments& arguments, Console& console);

}  // namespace selsp::cli
