#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>

namespace selsp {

/// A whole file. Throws InputError if it cannot be read or is longer than `max_bytes`.
std::string read_file(const std::filesystem::path& path, double max_bytes);

struct DecodedText {
  std::string text;      ///< UTF-8 without a byte-order mark.
  bool guessed = false;  ///< It was taken for Windows-1252.
};

/// From UTF-8, UTF-16, UTF-32, or else `code_page` or Windows-1252. `path` is for messages.
DecodedText decode(std::string bytes, const std::filesystem::path& path,
                   const std::string& code_page = "");

/// `read_file`, decoded.
std::string read_text(const std::filesystem::path& path, double max_bytes);

/// Throws InputError unless a file could be written at `path`. Long jobs call it before they start.
void require_writable(const std::filesystem::path& path);

/// Writes beside `path` and renames, so that `path` is always either as it was or complete.
void write_file(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write);
void write_file(const std::filesystem::path& path, std::string_view content);

}  // namespace selsp
