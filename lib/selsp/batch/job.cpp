#include "selsp/batch/job.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>

#include "selsp/core/error.hpp"
#include "selsp/core/machine.hpp"
#include "selsp/cyclic/deterministic.hpp"
#include "selsp/study/compare.hpp"

namespace selsp {
namespace fs = std::filesystem;
namespace {

using Figures = std::map<std::string, double>;

void add_rule_figures(const Plant& plant, const SavedRule& saved, Figures& figures) {
  const Rule& rule = *saved.rule;
  for (std::size_t i = 0; i < rule.parameters.size(); ++i) {
    const std::string& name = rule.parameters[i].name;
    const std::vector<double>& values = saved.settings.values[i];
    if (name == "reorder_point" || name == "order_up_to")
      figures["mean_" + name] = std::accumulate(values.begin(), values.end(), 0.0) / plant.size();
  }
  for (std::size_t i = 0; i < rule.shared_parameters.size(); ++i)
    figures[rule.shared_parameters[i]] = saved.settings.shared[i];
  if (!rule.facts) return;
  const RuleFacts facts = rule.facts(plant, saved.settings);
  figures.insert(facts.figures.begin(), facts.figures.end());
  if (facts.estimate) figures["estimated_cost"] = facts.estimate->cost.mean;
}

Figures figures_of(const Plant& plant, const Comparison& comparison, const RankedPolicy& ranked) {
  const Performance& performance = ranked.performance;
  Figures figures{{"cost", performance.cost.mean},
                  {"half_width", performance.cost.half_width},
                  {"cost_of_setups", performance.split.setup},
                  {"cost_of_holding", performance.split.holding},
                  {"cost_of_shortage", performance.split.shortage},
                  {"setup_share", performance.machine.setup}};
  if (ranked.gap) figures.insert({{"gap", *ranked.gap}, {"lower", comparison.reference.lower}});
  Estimate lowest{.mean = 1};
  for (int n = 0; n < plant.size(); ++n) {
    const Estimate service = performance.products[n].targeted(plant[n]);
    if (plant[n].demand_mean > 0 && service.mean < lowest.mean) lowest = service;
  }
  figures["lowest_service"] = lowest.mean;
  if (plant.has_targets()) {
    figures["lowest_service_half_width"] = lowest.half_width;
    figures["meets_targets"] = ranked.targets == TargetVerdict::met ? 1 : 0;
  }
  if (const auto* rule = std::get_if<SavedRule>(&ranked.outcome.policy))
    add_rule_figures(plant, *rule, figures);
  if (const auto* table = std::get_if<SavedTable>(&ranked.outcome.policy))
    figures["states"] = static_cast<double>(table->content->grid.states());
  std::erase_if(figures, [](const auto& figure) { return !std::isfinite(figure.second); });
  return figures;
}

MethodResult schedule_result(const Plant& plant) {
  const double start = thread_seconds();
  const CyclicSolution solution = solve_cyclic(plant);
  return {.method = cyclic_schedule,
          .reference = "none",
          .figures = {{"cost", solution.basic_period.cost},
                      {"half_width", 0},
                      {"period", solution.basic_period.period},
                      {"common_cycle_cost", solution.common_cycle.cost},
                      {"cyclic_lower", solution.lower}},
          .seconds = thread_seconds() - start};
}

std::vector<MethodResult> compare_methods(const Study& study, const Job& job,
                                          const fs::path& folder,
                                          const ProgressCallback& progress) {
  const StudyPlant& entry = study.plants[job.plant];
  if (!entry.plant) throw InputError(entry.fault);
  const Plant& plant = *entry.plant;
  const MethodSet& set = study.method_sets[job.methods];
  std::vector<MethodResult> results;
  std::vector<const Method*> methods;
  for (const std::string& name : set.names) {
    if (name == cyclic_schedule) {
      results.push_back(schedule_result(plant));
    } else {
      methods.push_back(&find_method(name));
    }
  }
  if (methods.empty() && !results.empty()) return results;

  MethodOptions options = set.options;
  options.seed = job.seed;
  options.progress = progress;
  const Comparison comparison = compare(plant, methods, options);
  if (comparison.stop_reason == StopReason::interrupted) return {};
  for (const Method& method : catalogue()) {
    const auto ranked = std::ranges::find(comparison.policies, method.name, &RankedPolicy::name);
    if (ranked == comparison.policies.end()) continue;
    MethodResult& result =
        results.emplace_back(MethodResult{.method = method.name,
                                          .reference = comparison.reference.word(),
                                          .figures = figures_of(plant, comparison, *ranked),
                                          .seconds = ranked->seconds});
    if (!study.keep_policies) continue;
    const SavedPolicy& policy = ranked->outcome.policy;
    result.policy_file = "policies/" + job.id + "/" + method.name + file_extension(policy);
    fs::create_directories((folder / result.policy_file).parent_path());
    save_policy(policy, folder / result.policy_file);
  }
  for (const auto& [name, reason] : comparison.omitted)
    results.push_back({.method = name, .status = "omitted", .note = reason});
  return results;
}

}  // namespace

std::optional<JobResult> run_job(const Study& study, const Job& job, const fs::path& folder,
                                 const ProgressCallback& progress) {
  const double start = thread_seconds();
  JobResult result{.version = version(), .machine = describe_machine()};
  std::atomic<bool> stopped = false;
  try {
    result.methods = compare_methods(study, job, folder, [&](const Progress& step) {
      if (progress && !progress(step)) stopped = true;
      return !stopped;
    });
  } catch (const std::system_error&) {
    throw;  // a full disk is no fault of this job, and would fail all the others
  } catch (const std::exception& error) {
    const std::vector<std::string>& names = study.method_sets[job.methods].names;
    for (const std::string& name : names.empty() ? std::vector<std::string>(1) : names)
      result.methods.push_back({.method = name, .status = "failed", .note = error.what()});
  }
  if (stopped) return std::nullopt;
  result.seconds = thread_seconds() - start;
  return result;
}

}  // namespace selsp
