#pragma once

#include <cstddef>
#include <filesystem>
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

/// The warning for such a file, after its name.
inline constexpr const char* guessed_encoding =
    "is not Unicode, and was read as Windows-1252; --encoding names another code page";

/// From UTF-8, UTF-16, UTF-32, or else `code_page` or Windows-1252. `path` is for messages.
DecodedText decode(std::string bytes, const std::filesystem::path& path,
                   const std::string& code_page = "");

/// `read_file`, decoded.
std::string read_text(const std::filesystem::path& path, double max_bytes);

/// The text if it is UTF-8, and else as Windows-1252 would have it. File names can be either.
std::string as_utf8(std::string_view text);

/// "Café" for "CafÃ©", which is its UTF-8 read as Windows-1252. Other text stays as it is.
std::string without_double_encoding(std::string_view text);

/// Enough of a file's start to tell its kind. Empty for a pipe, which can be read only once.
std::string first_bytes(const std::filesystem::path& path);

}  // namespace selsp
