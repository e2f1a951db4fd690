#pragma once

#include <string>

namespace selsp {

/// Of selsp, as "1.2.3".
const char* version();

/// The processor, memory, system and compiler, in one line without any host or user name.
std::string describe_machine();

/// Processor time of the calling thread. Unlike the clock, it does not count other programs' turns.
double thread_seconds();

}  // namespace selsp
