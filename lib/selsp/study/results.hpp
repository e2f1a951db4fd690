#pragma once

#include <functional>
#include <vector>

#include "selsp/formats/data_table.hpp"
#include "selsp/study/observations.hpp"
#include "selsp/study/study_folder.hpp"

namespace selsp {

/// All that a study's folder holds at some moment.
struct StudyResults {
  std::size_t finished = 0;  ///< Jobs, failed ones too.
  /// For each failed job, its plant and the cause.
  std::vector<std::string> failures;
  /// One row per plant, method, settings and seed. No time is among them, so every way of running a
  /// study gives the same bytes.
  DataTable rows;
  Observations observations;
  std::vector<DataTable> analysis;
  StopReason stop_reason = StopReason::finished;  ///< Of the run that last added to them.
};

/// Reads the finished jobs, writes results.csv, times.csv, the analysis and the record, and calls
/// `write_more`. It starts over if another process finished a job meanwhile, so that the last to
/// write has seen them all.
StudyResults publish_results(const Study& study, const StudyFolder& folder,
                             const std::function<void(const StudyResults&)>& write_more = {});

}  // namespace selsp
