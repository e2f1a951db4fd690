#pragma once

#include <cstdlib>
#include <filesystem>
#include <string>

#include "selsp/core/files.hpp"
#include "selsp/core/output.hpp"

namespace selsp::test {

/// A temporary folder, removed with all that it holds.
class Scratch {
 public:
  Scratch() {
    std::string pattern = (std::filesystem::temp_directory_path() / "selsp-test-XXXXXX").string();
    folder_ = mkdtemp(pattern.data());
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }

  [[nodiscard]] std::string path(const std::string& name) const {
    return (folder_ / name).string();
  }
  [[nodiscard]] std::string read(const std::string& name) const {
    return read_file(path(name), 1e9);
  }
  /// Returns the path.
  std::string write(const std::string& name, const std::string& content) {
    write_file(path(name), content);
    return path(name);
  }

 private:
  std::filesystem::path folder_;
};

/// `text` with the first `from` replaced. Throws if there is none.
inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

}  // namespace selsp::test
