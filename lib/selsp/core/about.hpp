#pragma once

#include <string>

#include "selsp/core/error.hpp"

namespace selsp {

/// Runs `step`, putting `subject` (a file or a flag) in front of any complaint about the input.
template <class Step>
auto about(const std::string& subject, Step step) {
  try {
    return step();
  } catch (const InputError& error) {
    throw InputError(subject + ": " + error.what());
  }
}

}  // namespace selsp
