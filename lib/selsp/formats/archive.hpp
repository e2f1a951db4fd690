#pragma once

#include <cstring>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "selsp/core/machine.hpp"

namespace selsp {

/// The newest. An archive states the oldest version that can hold it.
inline constexpr int archive_format_version = 2;

/// Whether the bytes start like an archive, however damaged the rest.
bool looks_like_archive(std::string_view bytes);

/// Writes or reads the fields of an archive (docs/files.md), so that one function can describe
/// both. It is a Boost.Serialization text archive of byte strings, with numbers in little-endian
/// order: unlike Boost's binary archives and class records, that reads the same on any machine and
/// under any version of Boost.
class Archive {
 public:
  static Archive for_writing(int version = 1);
  /// Checks the version, the length and the checksum. Throws InputError with the cause.
  static Archive for_reading(std::string bytes);

  Archive(Archive&& other) noexcept;
  ~Archive();

  /// The complete file, after the last field has been written.
  [[nodiscard]] std::string finish();

  [[nodiscard]] bool reading() const;
  [[nodiscard]] int version() const;

  void field(std::string& bytes);

  template <class Number>
  requires std::is_arithmetic_v<Number>
  void field(std::vector<Number>& numbers) {
    std::string bytes;
    if (!reading()) {
      bytes.assign(reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number));
    }
    numeric_field(bytes, sizeof(Number));
    if (!reading()) return;
    numbers.resize(bytes.size() / sizeof(Number));
    if (!bytes.empty()) std::memcpy(numbers.data(), bytes.data(), bytes.size());
  }

  template <class Number>
  requires std::is_arithmetic_v<Number>
  void field(Number& number) {
    std::vector<Number> one{number};
    field(one);
    require(one.size() == 1);
    number = one.front();
  }

  /// As an int, since not every byte is a bool.
  void field(bool& flag);

  template <class... Fields>
  void fields(Fields&... all) {
    (field(all), ...);
  }

  /// Throws InputError if what was read does not fit together.
  static void require(bool consistent);

 private:
  struct Streams;
  explicit Archive(std::unique_ptr<Streams> streams);
  void numeric_field(std::string& bytes, std::size_t width);

  std::unique_ptr<Streams> streams_;
};

}  // namespace selsp
