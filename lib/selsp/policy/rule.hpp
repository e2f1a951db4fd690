#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "selsp/policy/performance.hpp"
#include "selsp/policy/policy.hpp"

namespace selsp {

/// A number that a rule takes for each product, under this key in its file.
struct RuleParameter {
  std::string name;
  /// A point of stock may be lower under backorders.
  double minimum = 0;
  /// A point or level of stock, which is whole where units are.
  bool counts_units = true;
  /// A file may then leave it out, and it is 0.
  bool optional = false;
};

struct RuleSettings {
  /// values[parameter][product], in the order of Rule::parameters and of the plant.
  std::vector<std::vector<double>> values;
  /// The production cycle, for rules that have one.
  std::vector<int> sequence;

  /// The numbers that are not per product, in the order of Rule::shared_parameters.
  std::vector<double> shared;

  bool operator==(const RuleSettings&) const = default;
};

/// The settings that a search may try, as points of a continuous space. The origin is the start,
/// and a step of 1 is a sensible first move along any axis.
struct SearchSpace {
  /// Per axis, the least step that still changes a whole-numbered setting now and then.
  std::vector<double> least_steps;
  std::function<RuleSettings(std::span<const double>)> decode;

  /// Appends an axis and returns its index.
  std::size_t add_axis(double least_step = 0) {
    least_steps.push_back(least_step);
    return least_steps.size() - 1;
  }
};

/// What is known of a policy by formula.
struct RuleFacts {
  std::vector<std::pair<std::string, double>> figures;
  std::optional<Performance> estimate;
};

/// A family of policies that a few readable numbers describe.
struct Rule {
  std::string name;
  std::vector<RuleParameter> parameters;
  bool has_sequence = false;
  std::vector<std::string> shared_parameters;  ///< Each above 0.

  /// Throws InputError if the settings contradict each other.
  std::function<std::unique_ptr<Policy>(const Plant&, const RuleSettings&)> make_policy;
  std::function<SearchSpace(const Plant&, const RuleSettings& start)> search_space;
  /// Changes the settings so that the product is never made. May be unset.
  std::function<void(RuleSettings&, int product)> drop_product;
  /// Names the switch that keeps the rule off a plant; empty, or unset, if it fits.
  std::function<std::string(const Plant&)> misfit;
  std::function<RuleFacts(const Plant&, const RuleSettings&)> facts;  ///< May be unset.
};

}  // namespace selsp
