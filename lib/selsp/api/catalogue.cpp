#include <fmt/format.h>

#include <algorithm>

#include "selsp/core/error.hpp"
#include "selsp/report/views.hpp"
#include "selsp/selsp.hpp"
#include "selsp/study/avi_method.hpp"
#include "selsp/study/custom_methods.hpp"
#include "selsp/study/effort.hpp"
#include "selsp/study/run_methods.hpp"

namespace selsp {

struct Catalogue::Addition {
  Rule rule;
  BasisMaker basis;
  Method method;
};

struct FoundPolicy::Content {
  std::string name;
  Outcome outcome;
  Catalogue origin;  ///< Owns the rule, if that is a user's.
};

const std::string& FoundPolicy::name() const { return content_->name; }
const std::vector<CurvePoint>& FoundPolicy::curve() const { return content_->outcome.curve; }
StopReason FoundPolicy::stop_reason() const { return content_->outcome.stop_reason; }

std::optional<RuleSettings> FoundPolicy::settings(const Plant& plant) const {
  const auto* rule = std::get_if<SavedRule>(&content_->outcome.policy);
  return rule != nullptr ? std::optional(rule->settings_for(plant)) : std::nullopt;
}

std::unique_ptr<Policy> FoundPolicy::on(const Plant& plant) const {
  return make_policy(content_->outcome.policy, plant);
}

void FoundPolicy::save(const std::filesystem::path& path) const {
  save_policy(content_->outcome.policy, path);
}

namespace {

template <class Additions>
const Method& method_named(const Additions& additions, const std::string& name) {
  for (const auto& addition : additions) {
    if (addition->method.name == name) return addition->method;
  }
  return find_method(name);
}

}  // namespace

Catalogue::Catalogue() = default;

void Catalogue::add(std::shared_ptr<const Addition> addition) {
  const std::string& name = addition->method.name;
  require_free_name(name);
  if (std::ranges::any_of(additions_,
                          [&](const auto& earlier) { return earlier->method.name == name; }))
    throw InputError(fmt::format("'{}' has been added already", name));
  additions_.push_back(std::move(addition));
}

void Catalogue::add_rule(Rule rule, std::function<RuleSettings(const Plant&)> start) {
  if (!rule.make_policy)
    throw InputError(fmt::format("the rule '{}' needs make_policy", rule.name));
  if (!rule.search_space) {
    rule.search_space = [parameters = rule.parameters](const Plant& plant,
                                                       const RuleSettings& first) {
      return plain_search_space(parameters, plant, first);
    };
  }
  const auto addition = std::make_shared<Addition>(Addition{.rule = std::move(rule)});
  addition->method = rule_method(addition->rule, std::move(start));
  add(addition);
}

void Catalogue::add_basis(const std::string& name, BasisMaker make,
                          std::function<double(std::int64_t)> step_size) {
  if (!make) throw InputError(fmt::format("the basis '{}' needs a function that makes it", name));
  const auto addition = std::make_shared<Addition>(Addition{.basis = std::move(make)});
  addition->method = basis_method(name, addition->basis, std::move(step_size));
  add(addition);
}

void Catalogue::add_policy(const std::string& name, const Policy& policy) {
  add_rule(rule_of(name, policy.clone()), {});
}

FoundPolicy Catalogue::find(const Plant& plant, const std::string& name,
                            const MethodOptions& options) const {
  const Method& method = method_named(additions_, name);
  return FoundPolicy(std::make_shared<FoundPolicy::Content>(
      FoundPolicy::Content{method.name, run_method(plant, method, options), *this}));
}

Ranking Catalogue::compare(const Plant& plant, const std::vector<std::string>& names,
                           const MethodOptions& options) const {
  std::vector<const Method*> methods;
  std::vector<const Method*> more;
  methods.reserve(names.size());
  for (const std::string& name : names) methods.push_back(&method_named(additions_, name));
  for (const auto& addition : additions_) {
    if (names.empty()) more.push_back(&addition->method);
  }
  const Comparison comparison = selsp::compare(plant, methods, options, more);
  const View view = view_comparison(plant, comparison);
  Ranking ranking{.lower_is_optimal = comparison.reference.kind == Reference::Kind::optimal,
                  .stop_reason = comparison.stop_reason,
                  .text = view.text,
                  .json = view.json()};
  if (comparison.reference.kind != Reference::Kind::none)
    ranking.lower = comparison.reference.lower;
  for (const RankedPolicy& ranked : comparison.policies) {
    const FoundPolicy found(std::make_shared<FoundPolicy::Content>(
        FoundPolicy::Content{ranked.name, ranked.outcome, *this}));
    ranking.entries.push_back({found, ranked.performance, ranked.gap, ranked.above_best});
  }
  return ranking;
}

FoundPolicy Catalogue::load(const std::filesystem::path& path) const {
  const auto rule_named = [&](const std::string& name) -> const Rule& {
    const Method& method = method_named(additions_, name);
    return method.rule != nullptr ? *method.rule : find_rule(name);
  };
  const auto basis_named = [&](const std::string& name) {
    const auto found = std::ranges::find(
        additions_, name, [](const auto& addition) { return addition->method.name; });
    return found != additions_.end() ? (*found)->basis : BasisMaker();
  };
  const Outcome outcome = loaded_outcome(load_policy(path, rule_named, basis_named));
  return FoundPolicy(std::make_shared<FoundPolicy::Content>(
      FoundPolicy::Content{policy_name(outcome.policy), outcome, *this}));
}

Performance score(const Plant& plant, const Policy& policy, const MethodOptions& options) {
  const SimulationResult result =
      simulate(plant, policy, scoring_options(plant, options, StopReason::finished));
  if (!result.doubt) return result.performance;
  if (result.doubt->kind == Doubt::Kind::too_slow) throw TooLargeError(result.doubt->reason);
  throw InputError(result.doubt->reason);
}

Performance score_exactly(const Plant& plant, const Policy& policy) {
  const ExactEvaluation result = evaluate_exactly(plant, policy);
  if (!result.doubt.empty()) throw InputError(result.doubt);
  if (!result.bounds.converged()) throw std::runtime_error("the exact evaluation did not converge");
  return result.performance;
}

double cost_bound(const Plant& plant) { return lower_bound(plant).lower; }

}  // namespace selsp
