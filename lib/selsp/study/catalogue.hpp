#pragma once

#include <functional>
#include <string>
#include <vector>

#include "selsp/io/saved_policy.hpp"
#include "selsp/search/tune.hpp"
#include "selsp/study/options.hpp"

namespace selsp {

/// The policy that a method found.
struct Outcome {
  SavedPolicy policy;
  std::vector<CurvePoint> curve;
  StopReason stop_reason = StopReason::finished;
};

Outcome tuned_outcome(const Plant& plant, const Rule& rule, TuningResult tuned);
/// With the learning curve that the file has.
Outcome loaded_outcome(SavedPolicy saved);

/// The outcomes that a method starts from, in the order that it asked for them.
using Starts = std::vector<const Outcome*>;

/// One way to get a policy for a plant.
struct Method {
  /// In the order in which a comparison starts them, the cheapest first.
  enum class Kind { formula, search, exact, training };

  std::string name;
  std::string label;  ///< Its paper's; an alias.
  std::string summary;
  Kind kind = Kind::search;
  const Rule* rule = nullptr;  ///< If its policy is a rule.
  /// It takes many times longer than the others of its kind, and so starts after them.
  bool slow = false;

  /// Names the switch that keeps it off a plant; empty, or unset, if it fits. A rule's own counts
  /// too.
  std::function<std::string(const Plant&)> misfit;
  /// The names of the methods that it starts from.
  std::function<std::vector<std::string>(const Plant&, const MethodOptions&)> needs;
  /// Throws InputError if it finds that it cannot deal with the plant.
  std::function<Outcome(const Plant&, const MethodOptions&, const Starts&)> run;
  /// Why a comparison leaves it out unless it is asked for; empty if it does not.
  std::function<std::string(const Plant&, const MethodOptions&)> reason_to_skip;
};

/// Empty if the method fits the plant.
std::string misfit_of(const Method& method, const Plant& plant);

/// Every built-in method, each after those that it starts from.
const std::vector<Method>& catalogue();

/// By name or label, in any letter case. Throws InputError with the nearest name.
const Method& find_method(const std::string& name);
const Rule& find_rule(const std::string& name);

/// Throws InputError, naming the right command, unless the method is trained or else searched.
void require_command(const Method& method, bool training);
/// Throws InputError unless a user's own policy may have this name.
void require_free_name(const std::string& name);

}  // namespace selsp
