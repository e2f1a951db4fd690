#pragma once

#include <filesystem>
#include <functional>
#include <ostream>
#include <set>
#include <string_view>

namespace selsp {

/// Whether the path is a device, a pipe or an open descriptor such as /dev/stdout. These are
/// written through, at the place where they stand, and never replaced.
bool is_stream(const std::filesystem::path& path);

/// Throws InputError unless a file could be written at `path`. Long jobs call it before they start.
void require_writable(const std::filesystem::path& path);
/// The same for files in a folder, which need not exist yet.
void require_writable_folder(const std::filesystem::path& folder);

/// Writes beside `path` and renames, so that `path` is always either as it was or complete. A
/// symbolic link stays, and the file that it points to is written.
void write_file(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write);
void write_file(const std::filesystem::path& path, std::string_view content);

/// The files that a job has read, so that it writes over none of them.
class InputFiles {
 public:
  void add(const std::filesystem::path& path) { paths_.insert(path); }
  [[nodiscard]] const std::set<std::filesystem::path>& paths() const { return paths_; }

  /// Throws InputError if `output` is one of them, under whatever name.
  void protect_from(const std::filesystem::path& output) const;

 private:
  std::set<std::filesystem::path> paths_;
};

}  // namespace selsp
