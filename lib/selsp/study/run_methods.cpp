#include "selsp/study/run_methods.hpp"

#include <fmt/format.h>
#include <tbb/task_group.h>

#include <atomic>

#include <deque>

#include "selsp/core/keep_going.hpp"
#include "selsp/core/machine.hpp"
#include "selsp/plant/switches.hpp"

namespace selsp {
namespace {

class Scheduler {
 public:
  Scheduler(const Plant& plant, const MethodOptions& options) : plant_(plant), options_(options) {}

  struct Job {
    const Method* method = nullptr;
    std::vector<Job*> needs;
    std::vector<Job*> followers;
    std::atomic<int> waiting = 0;
    std::atomic<double> fraction = 0;
    MethodRun run;
  };

  Job& add(const Method& method) {
    for (Job& job : jobs_) {
      if (job.method->name == method.name) return job;
    }
    Job& job = jobs_.emplace_back();
    job.method = &method;
    job.run.refusal = misfit_of(method, plant_);
    if (!method.needs || !job.run.refusal.empty()) return job;
    for (const std::string& name : method.needs(plant_)) {
      Job& needed = add(find_method(name));
      job.needs.push_back(&needed);
      needed.followers.push_back(&job);
      ++job.waiting;
    }
    return job;
  }

  std::map<std::string, MethodRun> run_all() {
    for (Job& job : jobs_) {
      if (job.needs.empty()) start(job);
    }
    group_.wait();
    std::map<std::string, MethodRun> runs;
    for (Job& job : jobs_) runs.emplace(job.method->name, std::move(job.run));
    return runs;
  }

 private:
  void start(Job& job) {
    group_.run([this, &job] {
      run(job);
      job.fraction = 1;
      for (Job* follower : job.followers) {
        if (--follower->waiting == 0) start(*follower);
      }
    });
  }

  void run(Job& job) {
    if (!job.run.refusal.empty()) return;
    Starts starts;
    for (const Job* needed : job.needs) {
      if (!needed->run.outcome) {
        job.run.refusal = needed->run.refusal;
        return;
      }
      starts.push_back(&*needed->run.outcome);
    }
    MethodOptions options = options_;
    options.progress = [&](const Progress& progress) {
      job.fraction = progress.fraction;
      double done = 0;
      for (const Job& any : jobs_) done += any.fraction;
      return keep_going(options_.progress, job.method->name,
                        done / static_cast<double>(jobs_.size()));
    };
    const double begin = thread_seconds();
    try {
      job.run.outcome = job.method->run(plant_, options, starts);
    } catch (const InputError& error) {
      job.run.refusal = error.what();
    }
    job.run.seconds = thread_seconds() - begin;
  }

  const Plant& plant_;
  const MethodOptions& options_;
  std::deque<Job> jobs_;
  tbb::task_group group_;
};

}  // namespace

std::map<std::string, MethodRun> run_methods(const Plant& plant,
                                             const std::vector<const Method*>& methods,
                                             const MethodOptions& options) {
  Scheduler scheduler(plant, options);
  for (const Method* method : methods) scheduler.add(*method);
  return scheduler.run_all();
}

Outcome run_method(const Plant& plant, const Method& method, const MethodOptions& options) {
  require_fit(method.name, misfit_of(method, plant));
  MethodRun run = std::move(run_methods(plant, {&method}, options).at(method.name));
  if (!run.outcome) throw InputError(fmt::format("{}: {}", method.name, run.refusal));
  return std::move(*run.outcome);
}

}  // namespace selsp
