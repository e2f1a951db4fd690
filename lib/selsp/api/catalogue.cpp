#include <fmt/format.h>

#include "selsp/methods/avi_method.hpp"
#include "selsp/methods/custom_methods.hpp"
#include "selsp/methods/run_methods.hpp"
#include "selsp/methods/td_method.hpp"
#include "selsp/plant/traps.hpp"
#include "selsp/report/pages.hpp"
#include "selsp/report/views.hpp"
#include "selsp/selsp.hpp"

namespace selsp {
namespace {

void require_maker(const std::string& name, const BasisMaker& make) {
  if (!make) throw InputError(fmt::format("the basis '{}' needs a function that makes it", name));
}

}  // namespace

struct FoundPolicy::Content {
  std::string name;
  Outcome outcome;
};

const std::string& FoundPolicy::name() const { return content_->name; }
const std::vector<CurvePoint>& FoundPolicy::curve() const { return content_->outcome.curve; }
StopReason FoundPolicy::stop_reason() const { return content_->outcome.stop_reason; }

const std::vector<std::string>& FoundPolicy::warnings() const { return content_->outcome.warnings; }

std::optional<RuleSettings> FoundPolicy::settings(const Plant& plant) const {
  const SavedRule* rule = content_->outcome.policy->as_rule();
  return rule != nullptr ? std::optional(rule->settings_for(plant)) : std::nullopt;
}

std::unique_ptr<Policy> FoundPolicy::on(const Plant& plant) const {
  return content_->outcome.policy->on(plant);
}

void FoundPolicy::save(const std::filesystem::path& path) const {
  save_policy(*content_->outcome.policy, path);
}

Catalogue::Catalogue() : methods_(std::make_shared<MethodCatalogue>()) {}

MethodCatalogue& Catalogue::to_change() {
  methods_ = std::make_shared<MethodCatalogue>(*methods_);
  return *methods_;
}

void Catalogue::add_rule(Rule rule, std::function<RuleSettings(const Plant&)> start) {
  to_change().add(rule_method(std::move(rule), std::move(start)));
}

void Catalogue::add_basis(const std::string& name, const BasisMaker& make,
                          const std::function<double(std::int64_t)>& step_size) {
  require_maker(name, make);
  to_change().add(basis_method(name, make, step_size));
}

void Catalogue::add_td_basis(const std::string& name, const BasisMaker& make) {
  require_maker(name, make);
  to_change().add(td_basis_method(name, make));
}

void Catalogue::add_policy(const std::string& name, const Policy& policy) {
  const std::shared_ptr<const Policy> kept = policy.clone();
  add_rule({.name = name,
            .make_policy = [kept](const Plant&, const RuleSettings&) { return kept->clone(); }},
           {});
}

FoundPolicy Catalogue::find(const Plant& plant, const std::string& name,
                            const MethodOptions& options) const {
  const Method& method = methods_->find(name);
  return FoundPolicy(std::make_shared<FoundPolicy::Content>(
      FoundPolicy::Content{method.name, run_method(*methods_, plant, method, options)}));
}

Ranking Catalogue::compare(const Plant& plant, const std::vector<std::string>& names,
                           const MethodOptions& options) const {
  const Comparison comparison =
      selsp::compare(*methods_, plant, ComparisonRequest::of(names), options);
  const View view = view_comparison(plant, comparison).after(model_traps(plant));
  Ranking ranking{.lower_is_optimal = comparison.reference.kind == Reference::Kind::optimal,
                  .stop_reason = comparison.stop_reason,
                  .text = view.text,
                  .json = view.json()};
  if (comparison.reference.kind != Reference::Kind::none)
    ranking.lower = comparison.reference.lower;
  for (const RankedPolicy& ranked : comparison.policies) {
    const FoundPolicy found(
        std::make_shared<FoundPolicy::Content>(FoundPolicy::Content{ranked.name, ranked.outcome}));
    ranking.entries.push_back({found, ranked.performance, ranked.gap, ranked.above_best});
  }
  return ranking;
}

StudySummary Catalogue::study(const std::filesystem::path& spec,
                              const std::filesystem::path& folder,
                              const ProgressCallback& progress) const {
  const Study loaded = load_study(*methods_, spec, folder);
  const StudyResults results =
      run_study(loaded, {.folder = folder, .progress = progress, .page = study_page});
  const View view = view_study(loaded, results, folder);
  return {loaded.jobs.size(),  results.finished, results.failures.size(),
          results.stop_reason, view.text,        view.json()};
}

FoundPolicy Catalogue::load(const std::filesystem::path& path) const {
  const SharedPolicy policy = methods_->load(path);
  return FoundPolicy(std::make_shared<FoundPolicy::Content>(FoundPolicy::Content{
      policy->name(), {policy, policy->training().value_or(Training{}).curve}}));
}

namespace {

Evaluation evaluate_own(const Plant& plant, const Policy& policy, EvaluationRequest::Way way,
                        const MethodOptions& options) {
  return evaluate(plant, *live_policy("own", [&](const Plant&) { return policy.clone(); }), {way},
                  options);
}

}  // namespace

Performance score(const Plant& plant, const Policy& policy, const MethodOptions& options) {
  const auto result = std::get<SimulationResult>(
      evaluate_own(plant, policy, EvaluationRequest::Way::simulated, options).result);
  if (!result.doubt) return result.performance;
  if (result.doubt->kind == Doubt::Kind::too_slow) throw TooLargeError(result.doubt->reason);
  throw InputError(result.doubt->reason);
}

Performance score_exactly(const Plant& plant, const Policy& policy) {
  const auto result = std::get<ExactEvaluation>(
      evaluate_own(plant, policy, EvaluationRequest::Way::exact, {}).result);
  if (!result.doubt.empty()) throw InputError(result.doubt);
  if (!result.bounds.converged()) throw std::runtime_error("the exact evaluation did not converge");
  return result.performance;
}

double cost_bound(const Plant& plant) { return bound_plant(plant, {}).lower; }

}  // namespace selsp
