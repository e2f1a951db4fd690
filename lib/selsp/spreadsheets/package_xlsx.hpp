#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

struct zip;

namespace selsp {

/// An element's start tag. Names are without their prefixes.
struct XmlTag {
  /// Empty if it has none of that name.
  [[nodiscard]] std::string_view attribute(std::string_view wanted) const;

  std::string_view name;
  const char** attributes = nullptr;
};

struct XmlHandlers {
  std::function<void(const XmlTag&)> open;
  /// With the text since the last tag. May be unset.
  std::function<void(std::string_view name, const std::string& text)> close;
  /// Ends the reading early. May be unset.
  std::function<bool()> done;
};

/// A zip archive of XML parts, which are parsed as they are unpacked.
class XmlPackage {
 public:
  /// `bytes` must outlive it. Throws InputError, naming `file_name`.
  XmlPackage(std::string_view bytes, std::string file_name, double max_unpacked_bytes);

  [[nodiscard]] bool has(const std::string& part) const;
  /// Throws InputError if the part is missing or damaged, and TooLargeError past the limit.
  void parse(const std::string& part, const XmlHandlers& handlers);
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  void require_room(double bytes) const;

  std::string name_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  double limit_;
  double unpacked_ = 0;
};

}  // namespace selsp
