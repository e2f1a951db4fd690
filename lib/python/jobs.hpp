#pragma once

#include "python/interruptible.hpp"
#include "selsp/exact/solve.hpp"
#include "selsp/methods/catalogue.hpp"
#include "selsp/report/pages.hpp"
#include "selsp/report/view.hpp"
#include "selsp/tasks/compare.hpp"
#include "selsp/tasks/evaluate.hpp"
#include "selsp/tasks/find.hpp"

#include "selsp/tasks/strides_for.hpp"

namespace selsp::python {

struct Compared {
  View view;
  std::map<std::string, SharedPolicy> policies;
  std::string page;
};

/// The tasks, run without the interpreter lock and with their results rendered.
class Job {
 public:
  using Viewed = std::pair<View, SharedPolicy>;
  using OwnPolicies = std::vector<std::pair<std::string, SharedPolicy>>;

  Job(const std::string& settings_toml, std::uint64_t seed, int threads, double seconds);

  [[nodiscard]] Viewed find(const Plant& plant, const std::string& name, bool training) const;
  [[nodiscard]] Viewed resume(const Plant& plant, const SavedPolicy& checkpoint) const;
  [[nodiscard]] Viewed solve(const Plant& plant, int max_sweeps) const;
  [[nodiscard]] View bound(const Plant& plant) const;
  [[nodiscard]] View evaluate(const Plant& plant, const SavedPolicy& policy, bool exact,
                              std::optional<double> horizon) const;
  [[nodiscard]] Compared compare(const Plant& plant,
                                 const std::optional<std::vector<std::string>>& names,
                                 const OwnPolicies& own, const InputNotes* for_page) const;
  [[nodiscard]] View study(const std::string& spec, const std::string& folder,
                           const OwnPolicies& own, bool update) const;
  [[nodiscard]] Decisions decisions(const Plant& plant, const SavedPolicy& policy) const;

  [[nodiscard]] Strides strides(const Plant& plant, StepLength length) const;

 private:
  template <class Work>
  auto run(const Work& work) const;

  MethodCatalogue catalogue_;
  MethodOptions options_;
  RunLimits limits_;
};

}  // namespace selsp::python
