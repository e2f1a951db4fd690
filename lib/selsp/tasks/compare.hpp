#pragma once

#include <mutex>

#include "selsp/bound/bound.hpp"
#include "selsp/methods/catalogue.hpp"
#include "selsp/tasks/comparison.hpp"

namespace selsp {

/// The optimum or the bound of one plant, for comparisons that share both it and their scoring
/// settings.
struct ReferenceMemo {
  std::mutex mutex;
  std::optional<Outcome> optimum;
  std::optional<LowerBound> bound;
};

struct ComparisonRequest {
  /// Nothing: all that suit the plant.
  std::optional<std::vector<std::string>> names;
  /// Policies that are there already, under names of the user's choice.
  std::vector<std::pair<std::string, SharedPolicy>> given;
  ReferenceMemo* memo = nullptr;

  /// From a list that is empty to mean all.
  static ComparisonRequest of(const std::vector<std::string>& names) {
    return {names.empty() ? std::nullopt : std::optional(names)};
  }
};

/// Why a comparison of all that suit the plant leaves the method out; empty if it does not.
std::string reason_to_omit(const Method& method, const Plant& plant, const MethodOptions& options);

/// Runs the methods and scores their policies on the same fresh demand. Where the optimum is known,
/// the optimal policy serves as a control variate. A policy whose cost cannot be vouched for is
/// left out. Throws std::logic_error if one clearly costs less than the reference.
Comparison compare(const MethodCatalogue& catalogue, const Plant& plant,
                   const ComparisonRequest& request, const MethodOptions& options);

/// The names of the policy files that `save_policies` may write for this request.
std::vector<std::string> policy_file_names(const MethodCatalogue& catalogue,
                                           const ComparisonRequest& request);
/// Returns each policy's file name; empty for one that cannot be saved.
std::vector<std::string> save_policies(const Comparison& comparison,
                                       const std::filesystem::path& folder);

}  // namespace selsp
