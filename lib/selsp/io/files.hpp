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

/// UTF-8 without a byte-order mark, from UTF-8, UTF-16, UTF-32 or else Windows-1252.
std::string decode_text(std::string bytes, const std::filesystem::path& path);

/// Throws InputError unless a file could be written at `path`. Long jobs call it before they start.
void require_writable(const std::filesystem::path& path);

/// Writes beside `path` and renames, so that `path` is always either as it was or complete.
void write_file(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write);
void write_file(const std::filesystem::path& path, std::string_view content);

}  // namespace selsp
