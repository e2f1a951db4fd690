#pragma once

#include "selsp/formats/archive.hpp"
#include "selsp/methods/options.hpp"
#include "selsp/methods/saved_policy.hpp"
#include "selsp/methods/settings.hpp"
#include "selsp/plant/plant.hpp"

namespace selsp {

struct ExplainedRule;

/// The outcomes that a method starts from, in the order that it asked for them.
using Starts = std::vector<const Outcome*>;

/// One way to get a policy for a plant, with all that is particular to it.
struct Method {
  /// In the order in which a comparison starts them, the cheapest first.
  enum class Kind { formula, search, exact, training };

  std::string name;
  std::string label;  ///< Its paper's; an alias.
  std::string summary;
  Kind kind = Kind::search;
  /// It takes many times longer than the others of its kind, and so starts after them.
  bool slow = false;
  /// Those that it reads beyond the general ones.
  std::vector<Setting> settings;

  /// Names the switch that keeps it off a plant; empty, or unset, if it fits.
  std::function<std::string(const Plant&)> misfit;
  /// The methods that it starts from.
  std::function<std::vector<Method>(const Plant&, const MethodOptions&)> needs;
  /// Throws InputError if it finds that it cannot deal with the plant.
  std::function<Outcome(const Plant&, const MethodOptions&, const Starts&)> run;
  /// Why a comparison leaves it out unless it is asked for; empty if it does not.
  std::function<std::string(const Plant&, const MethodOptions&)> reason_to_skip;

  // Its saved form: a rule's settings, or the fields of an archive after the name and the plant.
  std::shared_ptr<const ExplainedRule> rule;
  std::function<SharedPolicy(Archive&, const Plant&)> read;
};

/// Empty if the method fits the plant.
std::string misfit_of(const Method& method, const Plant& plant);

/// For `Method::needs`, where they are always the same.
inline auto always(std::vector<Method> methods) {
  return [methods = std::move(methods)](const Plant&, const MethodOptions&) { return methods; };
}

}  // namespace selsp
