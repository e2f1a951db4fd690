#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "selsp/study/job.hpp"

namespace selsp {

/// Where a study keeps its work (docs/studies.md). A job is finished once its record is there, and
/// records are written whole or not at all, so any number of processes can share a folder and be
/// killed at any moment.
class StudyFolder {
 public:
  static constexpr int format_version = 1;

  StudyFolder(const Study& study, std::filesystem::path path)
      : study_(study), path_(std::move(path)) {}

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Throws InputError if the folder holds other files, or, unless `update`, another study.
  void check(bool update) const;
  /// Creates it, with the specification and the plants.
  void prepare() const;

  [[nodiscard]] bool has(const Job& job) const;
  /// Nothing if the job is not finished, or its record is damaged.
  [[nodiscard]] std::optional<JobResult> load(const Job& job) const;
  void save(const Job& job, const JobResult& result) const;

  /// Notes the versions and machines that ran the finished jobs.
  void write_record(const std::vector<std::optional<JobResult>>& results) const;
  /// Removes what killed processes left half written. Only for when all jobs are finished.
  void remove_leftovers() const;

 private:
  void protect_inputs() const;
  [[nodiscard]] std::filesystem::path job_path(const Job& job) const;

  const Study& study_;
  std::filesystem::path path_;
};

}  // namespace selsp
