#include "python/jobs.hpp"

#include "selsp/methods/custom_methods.hpp"
#include "selsp/report/pages.hpp"
#include "selsp/report/views.hpp"

namespace selsp::python {

Job::Job(const std::string& settings_toml, std::uint64_t seed, int threads, double seconds)
    : options_{.seed = seed}, limits_{threads, seconds} {
  std::vector<Setting> settings = catalogue_.settings();
  std::ranges::move(scoring_settings(), std::back_inserter(settings));
  std::vector<std::string> keys(settings.size());
  std::ranges::transform(settings, keys.begin(), &Setting::key);
  const TomlTable parsed = TomlTable::parse(settings_toml, "options");
  TomlTable table = TomlTable::blank("options");
  for (const std::string& key : parsed.keys()) {
    const std::vector<TomlValue> values = parsed.values(key);
    if (values.size() != 1) table.fail(key, key + " takes one value");
    table.set(key, values.front().toml);
    read_setting(table, settings[place_of_word(key, keys, "setting")], options_);
  }
  table.allow_only(keys);  // in other letter cases too
}

template <class Work>
auto Job::run(const Work& work) const {
  std::optional<decltype(work(options_))> result;
  run_interruptibly(limits_, [&](const ProgressCallback& progress) {
    MethodOptions watched = options_;
    watched.progress = progress;
    result.emplace(work(watched));
  });
  return std::move(result.value());
}

Job::Viewed Job::find(const Plant& plant, const std::string& name, bool training) const {
  const Found found = run([&](const MethodOptions& options) {
    return training ? train(catalogue_, plant, name, options)
                    : search(catalogue_, plant, name, options);
  });
  return {view_found(plant, found), found.outcome.policy};
}

Job::Viewed Job::resume(const Plant& plant, const SavedPolicy& checkpoint) const {
  const Found found = run([&](const MethodOptions& options) {
    return selsp::resume(catalogue_, plant, checkpoint, options);
  });
  return {view_found(plant, found), found.outcome.policy};
}

Job::Viewed Job::solve(const Plant& plant, int max_sweeps) const {
  const Solved solved =
      run([&](const MethodOptions& options) { return solve_plant(plant, options, max_sweeps); });
  return {view_solution(plant, solved), solved.policy};
}

View Job::bound(const Plant& plant) const {
  return view_bound(plant,
                    run([&](const MethodOptions& options) { return bound_plant(plant, options); }));
}

View Job::evaluate(const Plant& plant, const SavedPolicy& policy, bool exact,
                   std::optional<double> horizon) const {
  const EvaluationRequest request{
      exact ? EvaluationRequest::Way::exact : EvaluationRequest::Way::simulated, horizon};
  return view_evaluation(plant, policy, run([&](const MethodOptions& options) {
                           return selsp::evaluate(plant, policy, request, options);
                         }));
}

Compared Job::compare(const Plant& plant, const std::optional<std::vector<std::string>>& names,
                      const OwnPolicies& own, const InputNotes* for_page) const {
  return run([&](const MethodOptions& options) {
    const Comparison comparison = selsp::compare(catalogue_, plant, {names, own}, options);
    Compared compared{view_comparison(plant, comparison), {own.begin(), own.end()}};
    for (const RankedPolicy& ranked : comparison.policies)
      compared.policies.emplace(ranked.name, ranked.outcome.policy);
    if (for_page == nullptr || !comparison.recommendation) return compared;
    const PlanRequest plan{.days = 0, .start = plan_start("", ""), .seed = options.seed};
    compared.page =
        comparison_page(plant, comparison, illustrate(plant, comparison, plan),
                        {for_page->tables, compared.view.after(for_page->warnings).warnings});
    return compared;
  });
}

View Job::study(const std::string& spec, const std::string& folder, const OwnPolicies& own,
                bool update) const {
  MethodCatalogue with_own = catalogue_;
  for (const auto& [name, policy] : own) with_own.add(given_method(name, policy));
  return run([&](const MethodOptions& options) {
    const Study loaded = load_study(with_own, spec, folder);
    return view_study(
        loaded,
        run_study(
            loaded,
            {.folder = folder, .update = update, .progress = options.progress, .page = study_page}),
        folder);
  });
}

Strides Job::strides(const Plant& plant, StepLength length) const {
  return run([&](const MethodOptions& options) {
    return strides_for(catalogue_, plant, length, options.progress);
  });
}

Decisions Job::decisions(const Plant& plant, const SavedPolicy& policy) const {
  return run([&](const MethodOptions&) { return decisions_of(plant, policy); });
}

}  // namespace selsp::python
