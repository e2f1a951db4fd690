#include "selsp/core/files.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <optional>
#include <system_error>

#include "selsp/core/error.hpp"

namespace selsp {
namespace fs = std::filesystem;
using namespace std::string_view_literals;

namespace {

std::string last_error() { return std::generic_category().message(errno); }

/// Nothing if the bytes are not in that encoding.
std::optional<std::string> recoded(std::string bytes, const char* from, const char* to) {
  iconv_t converter = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size() + 8, '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  // Some code pages hold a letter back, in case an accent follows.
  iconv(converter, nullptr, nullptr, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  return recoded(std::move(bytes), encoding, "UTF-8");
}

const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || (bytes.size() > 1 && bytes[0] == 0)) return "UTF-16BE";
  return nullptr;
}

}  // namespace

std::string read_file(const fs::path& path, double max_bytes) {
  std::error_code no_size;
  if (fs::is_directory(path, no_size)) {
    throw InputError(fmt::format("{}: is a folder, not a file", path.string()));
  }
  std::ifstream in(path, std::ios::binary);
  if (!in) throw InputError(fmt::format("{}: cannot be read: {}", path.string(), last_error()));
  const auto check_size = [&](std::size_t size) {
    if (static_cast<double>(size) <= max_bytes) return;
    throw InputError(
        fmt::format("{}: is larger than the limit of {:.0f} MB", path.string(), max_bytes / 1e6));
  };
  std::string bytes;
  if (const auto size = fs::file_size(path, no_size); !no_size) {
    check_size(size);
    bytes.reserve(size);
  }
  std::array<char, 1 << 16> buffer{};
  while (in.read(buffer.data(), buffer.size()) || in.gcount() > 0) {
    check_size(bytes.append(buffer.data(), in.gcount()).size());
  }
  if (in.bad())
    throw InputError(fmt::format("{}: cannot be read: {}", path.string(), last_error()));
  return bytes;
}

DecodedText decode(std::string bytes, const fs::path& path, const std::string& code_page) {
  if (!code_page.empty() && !to_utf8("", code_page.c_str()))
    throw InputError(fmt::format("unknown encoding '{}'", code_page));
  const char* wide = wide_encoding(bytes);
  std::optional<std::string> text = to_utf8(bytes, wide != nullptr ? wide : "UTF-8");
  const bool legacy = !text && wide == nullptr;
  if (legacy)
    text = to_utf8(std::move(bytes), code_page.empty() ? "WINDOWS-1252" : code_page.c_str());
  if (!text || text->find('\0') != std::string::npos) {
    throw InputError(
        fmt::format("{}: is not text in a known encoding; save it as UTF-8", path.string()));
  }
  while (text->starts_with("\xEF\xBB\xBF")) text->erase(0, 3);
  if (text->find('\n') == std::string::npos) std::ranges::replace(*text, '\r', '\n');
  return {std::move(*text), legacy && code_page.empty()};
}

std::string read_text(const fs::path& path, double max_bytes) {
  return decode(read_file(path, max_bytes), path).text;
}

std::string as_utf8(std::string_view text) {
  // Windows-1252 leaves five bytes undefined, and Latin-1 none.
  for (const char* encoding : {"UTF-8", "WINDOWS-1252", "ISO-8859-1"}) {
    if (auto converted = to_utf8(std::string(text), encoding)) return std::move(*converted);
  }
  throw std::runtime_error("this system's iconv knows no Latin-1");
}

std::string without_double_encoding(std::string_view text) {
  const auto bytes = recoded(std::string(text), "UTF-8", "WINDOWS-1252");
  return (bytes ? to_utf8(*bytes, "UTF-8") : std::nullopt).value_or(std::string(text));
}

std::string first_bytes(const fs::path& path) {
  std::error_code ignored;
  if (!fs::is_regular_file(path, ignored)) return {};
  std::string start(32, '\0');
  start.resize(
      std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start)).gcount());
  return start;
}

}  // namespace selsp
