#include "selsp/methods/run_methods.hpp"

#include <fmt/format.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <atomic>
#include <deque>
#include <mutex>

#include "selsp/core/error.hpp"
#include "selsp/core/keep_going.hpp"
#include "selsp/core/machine.hpp"
#include "selsp/plant/switches.hpp"

namespace selsp {
namespace {

class Scheduler {
 public:
  /// With `skips_after_stop` false, a method that begins after a stop gives what it starts from.
  Scheduler(const MethodCatalogue& catalogue, const Plant& plant, const MethodOptions& options,
            bool skips_after_stop)
      : catalogue_(catalogue),
        plant_(plant),
        options_(options),
        skips_after_stop_(skips_after_stop) {}

  struct Job {
    Method method;
    std::vector<Job*> needs;
    std::vector<Job*> followers;
    int waiting = 0;
    std::atomic<double> fraction = 0;
    MethodRun run;
  };

  Job& add(const Method& method) {
    for (Job& job : jobs_) {
      if (job.method.name == method.name) return job;
    }
    Job& job = jobs_.emplace_back();
    job.method = method;
    job.run.refusal = misfit_of(method, plant_);
    if (!method.needs || !job.run.refusal.empty()) return job;
    for (const Method& start : method.needs(plant_, options_)) {
      Job& needed = add(start);
      job.needs.push_back(&needed);
      needed.followers.push_back(&job);
      ++job.waiting;
    }
    return job;
  }

  std::map<std::string, MethodRun> run_all() {
    for (Job& job : jobs_) {
      if (job.needs.empty()) ready_.push_back(&job);
    }
    for (std::size_t count = ready_.size(); count > 0; --count) start_one();
    group_.wait();
    std::map<std::string, MethodRun> runs;
    for (Job& job : jobs_) runs.emplace(job.method.name, std::move(job.run));
    return runs;
  }

 private:
  /// Which job a task takes is settled only when a thread is free for it.
  void start_one() {
    group_.run([this] {
      Job& job = take_cheapest();
      run(job);
      job.fraction = 1;
      const std::lock_guard lock(mutex_);
      for (Job* follower : job.followers) {
        --follower->waiting;
        if (follower->waiting > 0) continue;
        ready_.push_back(follower);
        start_one();
      }
    });
  }

  Job& take_cheapest() {
    const std::lock_guard lock(mutex_);
    const auto cheapest = std::ranges::min_element(
        ready_, {}, [](const Job* job) { return std::pair(job->method.kind, job->method.slow); });
    Job& job = **cheapest;
    ready_.erase(cheapest);
    return job;
  }

  void run(Job& job) {
    if (!job.run.refusal.empty()) return;
    Starts starts;
    for (const Job* needed : job.needs) {
      if (!needed->run.outcome) {
        job.run = needed->run;
        return;
      }
      starts.push_back(&*needed->run.outcome);
    }
    MethodOptions options = options_;
    options.progress = [&](const Progress& progress) {
      job.fraction = progress.fraction;
      double done = 0;
      for (const Job& any : jobs_) done += any.fraction;
      return keep_going(options_.progress, job.method.name,
                        done / static_cast<double>(jobs_.size()));
    };
    const MethodRun not_started{.refusal = "the work was stopped before it began",
                                .stopped_before_start = true};
    const bool may_skip = skips_after_stop_ && job.method.kind != Method::Kind::formula;
    if (may_skip && !keep_going(options.progress, "", 0)) {
      job.run = not_started;
      return;
    }
    const double begin = thread_seconds();
    try {
      catalogue_.require_own_settings(job.method, options);
      job.run.outcome = job.method.run(plant_, options, starts);
    } catch (const InputError& error) {
      job.run.refusal = error.what();
    }
    job.run.seconds = thread_seconds() - begin;
    const std::optional<Outcome>& outcome = job.run.outcome;
    if (may_skip && job.method.kind != Method::Kind::exact && outcome &&
        outcome->stop_reason == StopReason::interrupted && outcome->curve.empty())
      job.run = not_started;
  }

  const MethodCatalogue& catalogue_;
  const Plant& plant_;
  const MethodOptions& options_;
  bool skips_after_stop_;
  std::deque<Job> jobs_;
  std::mutex mutex_;
  std::vector<Job*> ready_;
  tbb::task_group group_;
};

}  // namespace

std::map<std::string, MethodRun> run_methods(const MethodCatalogue& catalogue, const Plant& plant,
                                             const std::vector<Method>& methods,
                                             const MethodOptions& options) {
  Scheduler scheduler(catalogue, plant, options, true);
  for (const Method& method : methods) scheduler.add(method);
  return scheduler.run_all();
}

Outcome run_method(const MethodCatalogue& catalogue, const Plant& plant, const Method& method,
                   const MethodOptions& options) {
  require_fit(method.name, misfit_of(method, plant));
  Scheduler scheduler(catalogue, plant, options, false);
  scheduler.add(method);
  MethodRun run = std::move(scheduler.run_all().at(method.name));
  if (!run.outcome) throw InputError(fmt::format("{}: {}", method.name, run.refusal));
  return std::move(*run.outcome);
}

}  // namespace selsp
