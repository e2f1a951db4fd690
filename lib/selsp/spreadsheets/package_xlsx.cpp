#include "selsp/spreadsheets/package_xlsx.hpp"

#include <expat.h>
#include <fmt/format.h>
#include <zip.h>

#include <exception>
#include <vector>

#include "selsp/core/error.hpp"

namespace selsp {
namespace {

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

/// Passes Expat's events on. No exception may cross its C frames, so the first one is kept.
class XmlEvents {
 public:
  XmlEvents(const XmlPackage& package, const XmlHandlers& handlers)
      : package_(package), handlers_(handlers), parser_(XML_ParserCreate(nullptr), XML_ParserFree) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), on_open, on_close);
    XML_SetCharacterDataHandler(parser_.get(), on_text);
    XML_SetStartDoctypeDeclHandler(parser_.get(), on_doctype);
  }

  void feed(std::string_view bytes) {
    constexpr std::size_t longest_tag = 1 << 20;  // Expat would rescan a longer one again and again
    silent_bytes_ += bytes.size();
    const XML_Status status = XML_Parse(parser_.get(), bytes.data(), static_cast<int>(bytes.size()),
                                        bytes.empty() ? 1 : 0);
    if (error_) std::rethrow_exception(error_);
    if (status != XML_STATUS_OK) package_.fail(XML_ErrorString(XML_GetErrorCode(parser_.get())));
    if (silent_bytes_ > longest_tag) package_.fail("a tag does not end");
  }

 private:
  template <class Step>
  static void guarded(void* data, const Step& step) {
    auto& self = *static_cast<XmlEvents*>(data);
    self.silent_bytes_ = 0;
    try {
      if (!self.error_) step(self);
    } catch (...) {
      self.error_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  static void on_open(void* data, const char* name, const char** attributes) {
    guarded(data, [&](XmlEvents& self) {
      constexpr int deepest = 100;
      if (++self.depth_ > deepest) self.package_.fail("its tags are nested too deeply");
      self.text_.clear();
      self.handlers_.open({without_prefix(name), attributes});
    });
  }

  static void on_close(void* data, const char* name) {
    guarded(data, [&](XmlEvents& self) {
      --self.depth_;
      if (self.handlers_.close) self.handlers_.close(without_prefix(name), self.text_);
      self.text_.clear();
    });
  }

  static void on_text(void* data, const char* text, int length) {
    guarded(data, [&](XmlEvents& self) {
      constexpr std::size_t longest_text = 1 << 20;  // Excel's cells hold 32,767 characters
      if (self.text_.append(text, length).size() > longest_text)
        self.package_.fail("a cell's text is too long");
    });
  }

  static void on_doctype(void* data, const char* /*name*/, const char* /*system_id*/,
                         const char* /*public_id*/, int /*has_subset*/) {
    guarded(data, [](XmlEvents& self) { self.package_.fail("it has a DOCTYPE"); });
  }

  const XmlPackage& package_;
  const XmlHandlers& handlers_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::string text_;
  int depth_ = 0;
  std::size_t silent_bytes_ = 0;
  std::exception_ptr error_;
};

}  // namespace

std::string_view XmlTag::attribute(std::string_view wanted) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (without_prefix(pair[0]) == wanted) return pair[1];
  }
  return {};
}

XmlPackage::XmlPackage(std::string_view bytes, std::string file_name, double max_unpacked_bytes)
    : name_(std::move(file_name)), archive_(nullptr, zip_discard), limit_(max_unpacked_bytes) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (source == nullptr) throw std::bad_alloc();
  archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (archive_) return;
  zip_source_free(source);
  fail("it is not a whole zip archive");
}

bool XmlPackage::has(const std::string& part) const {
  return zip_name_locate(archive_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

void XmlPackage::parse(const std::string& part, const XmlHandlers& handlers) {
  zip_stat_t stated;
  if (zip_stat(archive_.get(), part.c_str(), ZIP_FL_NOCASE, &stated) != 0)
    fail(part + " is missing");
  require_room(static_cast<double>(stated.size));
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen_index(archive_.get(), stated.index, 0), zip_fclose);
  if (!file) fail(zip_strerror(archive_.get()));

  XmlEvents events(*this, handlers);
  std::vector<char> buffer(1 << 16);
  for (zip_int64_t size = 1; size > 0 && !(handlers.done && handlers.done());) {
    size = zip_fread(file.get(), buffer.data(), buffer.size());
    if (size < 0) fail(zip_file_strerror(file.get()));
    require_room(static_cast<double>(size));  // the stated size may be false
    unpacked_ += static_cast<double>(size);
    events.feed({buffer.data(), static_cast<std::size_t>(size)});
  }
}

void XmlPackage::require_room(double bytes) const {
  if (unpacked_ + bytes > limit_)
    throw TooLargeError(
        fmt::format("{}: unpacks to more than the limit of {:.0f} MB", name_, limit_ / 1e6));
}

void XmlPackage::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: is a damaged workbook: {}", name_, cause));
}

}  // namespace selsp
