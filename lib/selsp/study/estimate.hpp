#pragma once

#include <vector>

#include "selsp/study/study_folder.hpp"

namespace selsp {

/// A rough guess at the processor seconds that these jobs will take. Jobs with the same methods and
/// number of products are taken to be alike. Where one is finished its time counts; otherwise each
/// method is run for a moment and its progress extrapolated.
double estimate_seconds(const Study& study, const StudyFolder& folder,
                        const std::vector<std::size_t>& jobs);

}  // namespace selsp
