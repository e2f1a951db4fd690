#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "selsp/formats/plant_tables.hpp"
#include "selsp/methods/catalogue.hpp"
#include "selsp/methods/options.hpp"

namespace selsp::cli {

struct Arguments;
class Console;

/// Runs a command and says whether it finished.
using Command = StopReason (*)(const Arguments&, Console&);

/// The command line. A command reads the fields that its options fill.
struct Arguments {
  MethodCatalogue catalogue;
  Command command = nullptr;
  std::string plant;
  std::string file;
  std::string output;
  bool json = false;
  bool quiet = false;
  std::optional<int> threads;
  std::optional<double> time_limit;
  std::optional<std::uint64_t> seed;
  MethodOptions method;
  PlantOptions plant_options;

  std::string policy;
  std::vector<std::string> policies;

  std::optional<int> max_sweeps;
  std::string resume;
  bool exact = false;
  bool replay = false;
  std::optional<double> horizon;

  std::vector<std::string> stocks;
  std::string setup;
  std::optional<double> days;
  std::string start;
  std::string day_start;
  std::string shard;
  bool dry_run = false;
  bool update = false;
  bool retry_failed = false;
};

/// Nothing if the line asked only for help or the version, which it prints. Throws InputError.
std::optional<Arguments> parse_arguments(int argc, const char* const* argv);

}  // namespace selsp::cli
