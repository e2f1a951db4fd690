#include "selsp/core/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <iconv.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <cstdint>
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
std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || (bytes.size() > 1 && bytes[0] == 0)) return "UTF-16BE";
  return nullptr;
}

/// Devices and pipes cannot be replaced by renaming, and need not be.
bool is_stream(const fs::path& path) {
  std::error_code ignored;
  return fs::is_other(fs::status(path, ignored));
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

void require_writable(const fs::path& path) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) {
    throw InputError(fmt::format("{}: is a folder, not a file", path.string()));
  }
  const fs::path folder = path.has_parent_path() ? path.parent_path() : ".";
  if (access((is_stream(path) ? path : folder / ".").c_str(), W_OK) != 0) {
    throw InputError(fmt::format("{}: cannot be written: {}", path.string(), last_error()));
  }
}

void write_file(const fs::path& path, const std::function<void(std::ostream&)>& write) {
  require_writable(path);
  const auto write_to = [&](const fs::path& destination) {
    std::ofstream out(destination, std::ios::binary);
    write(out);
    out.close();
    if (!out) throw std::system_error(errno, std::generic_category(), path.string());
  };
  if (is_stream(path)) return write_to(path);

  static std::atomic<int> count = 0;
  const fs::path target = fs::weakly_canonical(path);  // keeps a symbolic link
  const fs::path partial = fmt::format("{}.{}-{}.partial", target.string(), getpid(), count++);
  std::error_code ignored;
  try {
    write_to(partial);
    if (const int file = open(partial.c_str(), O_RDONLY); file >= 0) {
      fsync(file);
      close(file);
    }
    if (fs::exists(target)) fs::permissions(partial, fs::status(target).permissions(), ignored);
    fs::rename(partial, target);
  } catch (...) {
    fs::remove(partial, ignored);
    throw;
  }
}

void write_file(const fs::path& path, std::string_view content) {
  write_file(path, [&](std::ostream& out) { out << content; });
}

}  // namespace selsp
