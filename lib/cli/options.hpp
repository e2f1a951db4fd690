#pragma once

#include <functional>
#include <string>
#include <vector>

#include "cli/arguments.hpp"

namespace selsp::cli {

/// The command line as data, so that only the parser need include CLI11, which is slow to compile.
struct Option {
  enum class Kind { flag, optional, required, repeated, list };

  std::string names;  ///< As CLI11 takes them; without a dash, it is positional.
  Kind kind = Kind::optional;
  std::string type;
  std::string help;
  /// Called once for each value, or with nothing for a flag. Throws InputError.
  std::function<void(const std::string&)> take;
  std::string group = "Options";
};

struct CommandLine {
  std::string name;
  Command command = nullptr;  ///< Null if it only holds others.
  std::string description;
  std::string example;
  std::vector<Option> options;
  std::vector<CommandLine> parts;
};

/// Every command, with options that fill `arguments`.
std::vector<CommandLine> command_lines(Arguments& arguments);

}  // namespace selsp::cli
