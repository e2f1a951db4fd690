#pragma once

#include <sys/wait.h>

#include <cstdlib>
#include <nlohmann/json.hpp>
#include <string>

#include "support/plants.hpp"
#include "support/scratch.hpp"

namespace selsp::test {

/// Runs the selsp program in a scratch folder, in which `plants` is the folder of bundled plants.
class Program : public Scratch {
 public:
  struct Run {
    int status = 0;
    std::string out;
    std::string errors;
  };

  Program() { std::filesystem::create_directory_symlink(bundled(""), path("plants")); }

  [[nodiscard]] Run run(const std::string& arguments, const std::string& launcher = "") const {
    const std::string line = "cd '" + path("") + "' && " + launcher + " '" SELSP_PROGRAM "' " +
                             arguments + " >.out 2>.err";
    const int status = std::system(line.c_str());
    return {WEXITSTATUS(status), read(".out"), read(".err")};
  }

  /// Requires the exit status, and returns what --json printed.
  [[nodiscard]] nlohmann::json json(const std::string& arguments, int status = 0,
                                    const std::string& launcher = "") const {
    const Run result = run(arguments + " --json", launcher);
    INFO(arguments << "\n" << result.errors);
    REQUIRE(result.status == status);
    return nlohmann::json::parse(result.out);
  }
};

}  // namespace selsp::test
