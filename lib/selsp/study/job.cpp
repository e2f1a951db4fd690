#include "selsp/study/job.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <atomic>
#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/core/machine.hpp"
#include "selsp/cyclic/deterministic.hpp"
#include "selsp/tasks/compare.hpp"

namespace selsp {
namespace fs = std::filesystem;
namespace {

using Figures = std::map<std::string, double>;

Figures figures_of(const Plant& plant, const Comparison& comparison, const RankedPolicy& ranked) {
  const Performance& performance = ranked.performance;
  Figures figures{{"cost", performance.cost.mean},
                  {"half_width", performance.cost.half_width},
                  {"above_best", ranked.above_best.mean},
                  {"above_best_half_width", ranked.above_best.half_width},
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
  figures.merge(ranked.outcome.policy->figures(plant));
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
                                          const fs::path& folder, ReferenceMemo& memo,
                                          const ProgressCallback& progress) {
  const StudyPlant& entry = study.plants[job.plant];
  if (!entry.plant) throw InputError(entry.fault);
  const Plant& plant = *entry.plant;
  const MethodSet& set = study.method_sets[job.methods];
  std::vector<MethodResult> results;
  std::vector<std::string> methods = set.names;
  if (std::erase(methods, cyclic_schedule) > 0) results.push_back(schedule_result(plant));
  if (methods.empty() && !results.empty()) return results;

  MethodOptions options = set.options;
  options.seed = job.seed;
  options.progress = progress;
  if (entry.designed) options.own_settings[of_paper_design] = true;
  ComparisonRequest request = ComparisonRequest::of(methods);
  request.memo = &memo;
  const Comparison comparison = compare(study.catalogue, plant, request, options);
  if (comparison.stop_reason == StopReason::interrupted) return {};
  const std::string own_folder = "policies/" + job.id + "/";
  const auto files = study.keep_policies ? save_policies(comparison, folder / own_folder)
                                         : std::vector<std::string>(comparison.policies.size());
  for (const Method& method : study.catalogue.methods()) {
    const auto ranked = std::ranges::find(comparison.policies, method.name, &RankedPolicy::name);
    if (ranked == comparison.policies.end()) continue;
    MethodResult& result = results.emplace_back(
        MethodResult{.method = method.name,
                     .note = fmt::format("{}", fmt::join(ranked->outcome.warnings, " ")),
                     .reference = comparison.reference.word(),
                     .figures = figures_of(plant, comparison, *ranked),
                     .seconds = ranked->seconds});
    const std::string& file = files[ranked - comparison.policies.begin()];
    if (!file.empty()) result.policy_file = own_folder + file;
  }
  for (const auto& [name, reason, exact] : comparison.omitted)
    results.push_back({.method = name, .status = "omitted", .note = reason});
  return results;
}

}  // namespace

std::optional<JobResult> run_job(const Study& study, const Job& job, const fs::path& folder,
                                 ReferenceMemo& memo, const ProgressCallback& progress) {
  const double start = thread_seconds();
  JobResult result{.version = version(), .machine = describe_machine()};
  std::atomic<bool> stopped = false;
  try {
    result.methods = compare_methods(study, job, folder, memo, [&](const Progress& step) {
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
