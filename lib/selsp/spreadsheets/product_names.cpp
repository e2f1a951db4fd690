#include "selsp/spreadsheets/product_names.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <memory>

#include "selsp/core/files.hpp"

#include "selsp/core/text.hpp"

namespace selsp {

namespace {

std::string normalised(const std::string& text, int options) {
  utf8proc_uint8_t* mapped = nullptr;
  const utf8proc_ssize_t size = utf8proc_map(
      reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &mapped,
      static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE | options));
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(mapped, std::free);
  return size < 0 ? text : std::string(reinterpret_cast<const char*>(mapped), size);
}

}  // namespace

std::string composed_name(std::string_view name) {
  return is_ascii(name) ? std::string(name) : normalised(without_double_encoding(name), 0);
}

std::string loose_name(std::string_view name) {
  while (name.size() > 1 && (name.ends_with('.') || name.ends_with(' '))) name.remove_suffix(1);
  if (name.find_first_not_of("0123456789") == std::string_view::npos) {
    while (name.size() > 1 && name.starts_with('0')) name.remove_prefix(1);
  }
  std::string loose = is_ascii(name)
                          ? lower_case(name)
                          : normalised(composed_name(name), UTF8PROC_CASEFOLD | UTF8PROC_COMPAT);
  loose.erase(std::unique(loose.begin(), loose.end(),
                          [](char first, char second) { return first == ' ' && second == ' '; }),
              loose.end());
  return loose;
}

ProductNames::ProductNames(std::vector<std::string> names) : names_(std::move(names)) {
  for (std::size_t n = 0; n < names_.size(); ++n) {
    exact_.emplace(names_[n], n);
    loose_.emplace(loose_name(names_[n]), n);
  }
}

std::optional<std::size_t> ProductNames::find(std::string_view label) const {
  if (const auto found = exact_.find(label); found != exact_.end()) return found->second;
  const std::string loose = loose_name(label);
  return loose_.count(loose) == 1 ? std::optional(loose_.find(loose)->second) : std::nullopt;
}

std::vector<std::string> ProductNames::twins() const {
  std::vector<std::string> found;
  for (const auto& [loose, product] : loose_) {
    if (loose_.count(loose) > 1) found.push_back(names_[product]);
  }
  return found;
}

}  // namespace selsp
