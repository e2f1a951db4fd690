#include "selsp/formats/archive.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <boost/archive/text_iarchive.hpp>
#include <boost/archive/text_oarchive.hpp>
#include <boost/crc.hpp>
#include <boost/serialization/string.hpp>
#include <cstdint>
#include <optional>
#include <sstream>

#include "selsp/core/error.hpp"

namespace selsp {
namespace {

constexpr std::string_view magic = "selsp-archive ";
constexpr unsigned boost_flags = boost::archive::no_header | boost::archive::no_codecvt;

std::uint32_t checksum(std::string_view bytes) {
  boost::crc_32_type crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return crc.checksum();
}

std::string first_line(int version, std::size_t length, std::uint32_t crc) {
  return fmt::format("{}{} {} {:08x}\n", magic, version, length, crc);
}

void to_or_from_little_endian(std::string& bytes, std::size_t width) {
  if constexpr (std::endian::native == std::endian::big) {
    for (std::size_t i = 0; i < bytes.size(); i += width)
      std::reverse(&bytes[i], &bytes[i] + width);
  }
}

}  // namespace

struct Archive::Streams {
  std::stringstream text;
  int version = 1;
  std::size_t length = 0;
  std::optional<boost::archive::text_oarchive> out;
  std::optional<boost::archive::text_iarchive> in;
};

bool looks_like_archive(std::string_view bytes) {
  return !bytes.empty() && magic.starts_with(bytes.substr(0, magic.size()));
}

Archive::Archive(std::unique_ptr<Streams> streams) : streams_(std::move(streams)) {}
Archive::Archive(Archive&& other) noexcept = default;
Archive::~Archive() = default;

Archive Archive::for_writing(int version) {
  auto streams = std::make_unique<Streams>();
  streams->version = version;
  streams->out.emplace(streams->text, boost_flags);
  return Archive(std::move(streams));
}

Archive Archive::for_reading(std::string bytes) {
  const std::size_t line_end = bytes.find('\n');
  std::istringstream line(bytes.substr(0, std::min<std::size_t>(line_end, 100)));
  std::string word;
  int version = 0;
  std::size_t length = 0;
  std::uint32_t crc = 0;
  if (line >> word >> version && version > archive_format_version) {
    throw InputError(
        fmt::format("the archive has format version {}, and this selsp reads up to {}; "
                    "it is from a newer selsp, or corrupt",
                    version, archive_format_version));
  }
  if (!(line >> length >> std::hex >> crc) || version < 1 ||
      !bytes.starts_with(first_line(version, length, crc))) {
    throw InputError("the archive is truncated or corrupt in its first line");
  }
  bytes.erase(0, line_end + 1);
  if (bytes.size() < length) {
    throw InputError(fmt::format("the archive is truncated: {} of its {} bytes are there",
                                 bytes.size(), length));
  }
  if (bytes.size() > length || checksum(bytes) != crc) {
    throw InputError("the archive is corrupt: its checksum does not match");
  }
  auto streams = std::make_unique<Streams>();
  streams->version = version;
  streams->length = length;
  streams->text.str(std::move(bytes));
  streams->in.emplace(streams->text, boost_flags);
  return Archive(std::move(streams));
}

std::string Archive::finish() {
  streams_->out.reset();
  std::string bytes = std::move(streams_->text).str();
  bytes.insert(0, first_line(version(), bytes.size(), checksum(bytes)));
  return bytes;
}

bool Archive::reading() const { return streams_->in.has_value(); }

int Archive::version() const { return streams_->version; }

void Archive::field(bool& flag) {
  int number = flag ? 1 : 0;
  field(number);
  flag = number == 1;
}

void Archive::field(std::string& bytes) {
  if (streams_->out) {
    *streams_->out << bytes;
    return;
  }
  // Boost would allocate whatever length the file states, so that is looked at first.
  std::stringstream& text = streams_->text;
  const std::streampos start = text.tellg();
  std::size_t length = 0;
  require(text >> length && length <= streams_->length);
  text.seekg(start);
  *streams_->in >> bytes;
  require(!text.fail());
}

void Archive::numeric_field(std::string& bytes, std::size_t width) {
  if (!reading()) to_or_from_little_endian(bytes, width);
  field(bytes);
  require(bytes.size() % width == 0);
  if (reading()) to_or_from_little_endian(bytes, width);
}

void Archive::require(bool consistent) {
  if (!consistent) throw InputError("the archive is corrupt: its contents do not fit together");
}

}  // namespace selsp
