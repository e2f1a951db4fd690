#include "selsp/study/estimate.hpp"

#include <tbb/task_arena.h>

#include <map>

#include "selsp/bound/bound.hpp"
#include "selsp/core/error.hpp"
#include "selsp/core/machine.hpp"
#include "selsp/core/parallel.hpp"
#include "selsp/methods/effort.hpp"
#include "selsp/methods/optimal_method.hpp"
#include "selsp/study/extrapolation.hpp"
#include "selsp/study/observations.hpp"
#include "selsp/tasks/compare.hpp"

namespace selsp {
namespace {

constexpr std::size_t most_pilots = 12;

/// Runs a task for a moment, and returns the time that all of it would take.
double extrapolated(const std::function<void(const ProgressCallback&)>& task) {
  const double start = thread_seconds();
  Extrapolation guess;
  task([&](const Progress& progress) {
    return guess.note(progress.fraction, thread_seconds() - start);
  });
  return guess.total(thread_seconds() - start);
}

/// The steps of one comparison, each cut short.
class Pilot {
 public:
  Pilot(const Plant& plant, MethodOptions options) : plant_(plant), options_(std::move(options)) {}

  const Outcome* run(const Method& method) {
    if (!outcomes_.contains(method.name)) outcomes_[method.name] = try_out(method);
    const std::optional<Outcome>& outcome = outcomes_.at(method.name);
    return outcome ? &*outcome : nullptr;
  }

  void score(const Outcome& outcome) {
    seconds += extrapolated([&](const ProgressCallback& progress) {
      options_.progress = progress;
      simulate(plant_, *outcome.policy->on(plant_),
               scoring_options(plant_, options_, StopReason::finished));
    });
  }

  void find_reference() {
    if (options_.reference == ReferenceChoice::none) return;
    if (options_.reference == ReferenceChoice::optimal && run(optimal_method()) != nullptr) return;
    if (!bound_misfit(plant_).empty()) return;
    seconds +=
        extrapolated([&](const ProgressCallback& progress) { lower_bound(plant_, {progress}); });
  }

  double seconds = 0;

 private:
  std::optional<Outcome> try_out(const Method& method) {
    if (!misfit_of(method, plant_).empty()) return std::nullopt;
    Starts starts;
    for (const Method& start :
         method.needs ? method.needs(plant_, options_) : std::vector<Method>()) {
      starts.push_back(run(start));
      if (starts.back() == nullptr) return std::nullopt;
    }
    std::optional<Outcome> outcome;
    try {
      seconds += extrapolated([&](const ProgressCallback& progress) {
        options_.progress = progress;
        outcome = method.run(plant_, options_, starts);
      });
    } catch (const InputError&) {
      return std::nullopt;
    }
    return outcome;
  }

  const Plant& plant_;
  MethodOptions options_;
  std::map<std::string, std::optional<Outcome>> outcomes_;
};

double pilot_job(const Study& study, const Job& job) try {
  const std::optional<Plant>& plant = study.plants[job.plant].plant;
  const MethodSet& set = study.method_sets[job.methods];
  if (!plant) return 0;
  Pilot pilot(*plant, set.options);
  for (const Method& method : study.catalogue.methods()) {
    const bool wanted = set.names.empty() ? reason_to_omit(method, *plant, set.options).empty()
                                          : std::ranges::count(set.names, method.name) > 0;
    if (const Outcome* outcome = wanted ? pilot.run(method) : nullptr) pilot.score(*outcome);
  }
  pilot.find_reference();
  return pilot.seconds;
} catch (const InputError&) {
  return 0;  // the job will fail as quickly
}

}  // namespace

double estimate_seconds(const Study& study, const StudyFolder& folder,
                        const std::vector<std::size_t>& jobs) {
  struct Kind {
    std::vector<const Job*> pending;
    std::vector<double> seconds;
  };
  std::map<std::pair<std::size_t, int>, Kind> kinds;
  const auto kind_of = [&](const Job& job) -> Kind& {
    const std::optional<Plant>& plant = study.plants[job.plant].plant;
    return kinds[{job.methods, plant ? plant->size() : 0}];
  };
  for (const std::size_t i : jobs) kind_of(study.jobs[i]).pending.push_back(&study.jobs[i]);
  for (const Job& job : study.jobs) {
    if (const auto result = folder.load(job)) kind_of(job).seconds.push_back(result->seconds);
  }
  std::vector<Kind*> unknown;
  for (auto& [key, kind] : kinds) {
    if (kind.seconds.empty() && !kind.pending.empty()) unknown.push_back(&kind);
  }
  std::vector<double> pilots(std::min(unknown.size(), most_pilots));
  parallel_each(pilots.size(), [&](std::size_t i) {
    const auto& pending = unknown[i * unknown.size() / pilots.size()]->pending;
    pilots[i] =
        tbb::task_arena(1).execute([&] { return pilot_job(study, *pending[pending.size() / 2]); });
  });
  for (std::size_t i = 0; i < unknown.size(); ++i)
    unknown[i]->seconds = {pilots[i * pilots.size() / unknown.size()]};
  double total = 0;
  for (const auto& [key, kind] : kinds) {
    if (!kind.pending.empty())
      total += static_cast<double>(kind.pending.size()) * mean_of(kind.seconds);
  }
  return total;
}

}  // namespace selsp
