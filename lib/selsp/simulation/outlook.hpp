#pragma once

#include <cstdint>
#include <vector>

#include "selsp/core/estimate.hpp"
#include "selsp/simulation/work_log.hpp"

namespace selsp {

// What a policy will do in the coming time, from a given state.

struct LineStart {
  std::vector<double> stock;
  int setup = no_product;
  double time = 0;  ///< On the line's clock.
};

struct Outlook {
  /// Those that begin within the span, each to its end. Times count from the start.
  std::vector<WorkLog::Run> runs;
  /// The last was cut off, since it had not ended long after the span.
  bool cut_off = false;
  /// Per product, the units that are not served at once within the span.
  std::vector<double> shortages;
};

/// At the mean demand. The plant's times should not be random. Throws TooLargeError if there would
/// be more than 10,000 runs.
Outlook expected_outlook(const Plant& plant, const Policy& policy, const LineStart& start,
                         double span);

/// The chance that some demand finds too little, before the product's next run delivers or else
/// the span ends.
struct RunOutRisk {
  Estimate following;  ///< If the policy decides as demand comes.
  Estimate keeping;    ///< If the runs are those of the outlook, whatever demand comes.
};

std::vector<RunOutRisk> run_out_risks(const Plant& plant, const Policy& policy,
                                      const LineStart& start, double span, const Outlook& outlook,
                                      std::uint64_t seed);

}  // namespace selsp
