#pragma once

#include <stdexcept>

namespace selsp {

/// The caller's input is at fault. The message names the place and the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The input is valid, but past a limit of the method. Thrown before anything large is allocated.
class TooLargeError : public InputError {
 public:
  using InputError::InputError;
};

}  // namespace selsp
