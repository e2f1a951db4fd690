#pragma once

#include <span>
#include <string>
#include <vector>

#include "selsp/methods/method.hpp"
#include "selsp/methods/options.hpp"
#include "selsp/methods/saved_policy.hpp"
#include "selsp/methods/settings.hpp"

namespace selsp {

/// The built-in methods, and any that a user has added.
class MethodCatalogue {
 public:
  MethodCatalogue();

  /// Throws InputError if the name is empty or taken.
  void add(Method method);

  [[nodiscard]] const std::vector<Method>& methods() const { return methods_; }
  [[nodiscard]] std::span<const Method> added() const {
    return std::span(methods_).subspan(built_in_);
  }
  /// A built-in one also by its label, and in any letter case. Throws InputError with the nearest
  /// name.
  [[nodiscard]] const Method& find(const std::string& name) const;

  /// The settings that the trainings own, or else those that the other methods do; each once.
  [[nodiscard]] std::vector<Setting> own_settings(bool trainings) const;
  /// Every setting of how methods work, in the order by which a study names its jobs.
  [[nodiscard]] std::vector<Setting> settings() const;
  /// Throws InputError if the options have a setting of other trainings that this one would ignore.
  void require_own_settings(const Method& method, const MethodOptions& options) const;

  /// Tells rules and archives apart by content. Throws InputError with the file and the cause.
  [[nodiscard]] SharedPolicy load(const std::filesystem::path& path) const;
  [[nodiscard]] SharedPolicy parse(std::string bytes, const std::string& file_name) const;

 private:
  [[nodiscard]] const Method* look_up(const std::string& name) const;

  std::vector<Method> methods_;
  std::size_t built_in_;
};

}  // namespace selsp
