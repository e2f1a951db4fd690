#pragma once

#include "selsp/study/catalogue.hpp"

namespace selsp {

/// One of the run-out rules as a catalogue entry. Its levels are by formula; which of the plant's
/// joint runs it uses is chosen by simulation, unless the options say all or none.
Method run_out_method(const Rule& rule);

}  // namespace selsp
