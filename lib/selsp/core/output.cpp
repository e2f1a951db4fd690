#include "selsp/core/output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <random>
#include <system_error>

#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"

namespace selsp {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void throw_system_error(const fs::path& path) {
  throw std::system_error(errno, std::generic_category(), path.string());
}

/// Where a path leads once its symbolic links are followed. It need not exist.
struct Destination {
  fs::path path;
  std::optional<int> descriptor;  ///< If it is one that this process has open.
};

Destination follow_links(const fs::path& given) {
  constexpr int most_links = 40;  // as Linux allows
  fs::path path = fs::absolute(given);
  std::error_code ignored;
  for (int links = 0; links < most_links; ++links) {
    // Opening such a name anew would start at the file's beginning, where `>>` meant its end.
    const std::optional<double> number = plain_number(path.filename().string());
    if (number && fs::equivalent(path.parent_path(), "/dev/fd", ignored))
      return {path, static_cast<int>(std::clamp(*number, -1.0, 1e9))};
    if (!fs::is_symlink(path, ignored)) return {path};
    path = path.parent_path() / fs::read_symlink(path);
  }
  throw InputError(fmt::format("{}: cannot be written: its links form a loop", given.string()));
}

/// A stream buffer on a descriptor, which it closes. A standard file stream cannot open one
/// exclusively.
class DescriptorBuffer final : public std::streambuf {
 public:
  explicit DescriptorBuffer(int descriptor) : descriptor_(descriptor) {
    setp(buffer_.data(), buffer_.data() + buffer_.size());
  }
  DescriptorBuffer(const DescriptorBuffer&) = delete;
  DescriptorBuffer& operator=(const DescriptorBuffer&) = delete;
  ~DescriptorBuffer() override { close(descriptor_); }

 private:
  int sync() override {
    for (const char* next = pbase(); next != pptr();) {
      const ssize_t written = ::write(descriptor_, next, pptr() - next);
      if (written < 0 && errno != EINTR) return -1;
      next += std::max<ssize_t>(written, 0);
    }
    setp(pbase(), epptr());
    return 0;
  }
  int_type overflow(int_type letter) override {
    if (sync() != 0) return traits_type::eof();
    return letter == traits_type::eof() ? 0 : sputc(traits_type::to_char_type(letter));
  }

  int descriptor_;
  std::array<char, 1 << 16> buffer_{};
};

void write_and_close(int descriptor, const fs::path& name,
                     const std::function<void(std::ostream&)>& write) {
  if (descriptor < 0) throw_system_error(name);
  DescriptorBuffer buffer(descriptor);
  std::ostream out(&buffer);
  write(out);
  if (!out.flush()) throw_system_error(name);
  // Pipes and terminals cannot be synchronised. A network's file system may report a full disk
  // here.
  if (fsync(descriptor) != 0 && (errno == EIO || errno == ENOSPC || errno == EDQUOT))
    throw_system_error(name);
}

/// Random, since machines that share a folder can have the same process numbers.
std::string partial_file_name() {
  std::random_device entropy;
  return fmt::format(".selsp-{:08x}{:08x}{:08x}.partial", entropy(), entropy(), entropy());
}

}  // namespace

bool is_stream(const fs::path& path) {
  std::error_code ignored;
  return follow_links(path).descriptor || fs::is_other(fs::status(path, ignored));
}

void require_writable(const fs::path& path) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored))
    throw InputError(fmt::format("{}: is a folder, not a file", path.string()));
  const Destination destination = follow_links(path);
  const fs::path place = is_stream(path) ? path : destination.path.parent_path() / ".";
  const int status = destination.descriptor ? fcntl(*destination.descriptor, F_GETFL)
                                            : access(place.c_str(), W_OK);
  if (status < 0) {
    throw InputError(fmt::format("{}: cannot be written: {}", path.string(),
                                 std::generic_category().message(errno)));
  }
}

void require_writable_folder(const fs::path& folder) {
  fs::path existing = fs::absolute(folder);
  for (std::error_code ignored; !fs::exists(existing, ignored);) existing = existing.parent_path();
  if (!fs::is_directory(existing))
    throw InputError(fmt::format("{}: is a file, not a folder", existing.string()));
  require_writable(existing / "selsp-output");
}

void write_file(const fs::path& path, const std::function<void(std::ostream&)>& write) {
  require_writable(path);
  const auto [target, descriptor] = follow_links(path);
  if (is_stream(path)) {
    std::fflush(nullptr);  // what was printed before comes first
    write_and_close(descriptor ? dup(*descriptor) : open(path.c_str(), O_WRONLY | O_CLOEXEC), path,
                    write);
    return;
  }
  const fs::path partial = target.parent_path() / partial_file_name();
  const int file = open(partial.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (file < 0) throw_system_error(path);
  std::error_code ignored;
  try {
    write_and_close(file, path, write);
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

void InputFiles::protect_from(const fs::path& output) const {
  std::error_code missing;
  // A folder on the way may not exist yet, as in "new/../plant.toml".
  const fs::path place =
      fs::exists(output, missing) ? output : fs::weakly_canonical(output, missing);
  if (!fs::is_regular_file(place, missing)) return;
  for (const fs::path& input : paths_) {
    if (fs::equivalent(input, place, missing))
      throw InputError(
          fmt::format("{}: is an input, and will not be overwritten", output.string()));
  }
}

}  // namespace selsp
