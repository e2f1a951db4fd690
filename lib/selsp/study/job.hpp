#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "selsp/study/study.hpp"
#include "selsp/tasks/compare.hpp"

namespace selsp {

struct MethodResult {
  std::string method;
  /// "done"; "omitted" if the method does not suit the plant; "failed" if its job did.
  std::string status = "done";
  std::string note;
  std::string reference;    ///< "optimal", "bound" or "none".
  std::string policy_file;  ///< Within the study's folder.
  std::map<std::string, double> figures;
  double seconds = 0;
};

struct JobResult {
  std::vector<MethodResult> methods;
  std::string version;  ///< Of the program that ran it.
  std::string machine;
  double seconds = 0;

  [[nodiscard]] bool failed() const {
    return !methods.empty() && methods.front().status == "failed";
  }
};

/// Runs a job and saves its policies under `folder`. A failure is a result too; nothing is returned
/// only if `progress` stopped it.
std::optional<JobResult> run_job(const Study& study, const Job& job,
                                 const std::filesystem::path& folder, ReferenceMemo& memo,
                                 const ProgressCallback& progress);

}  // namespace selsp
