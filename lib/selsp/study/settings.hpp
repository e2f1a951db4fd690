#pragma once

#include <string>
#include <vector>

#include "selsp/io/toml_table.hpp"
#include "selsp/study/options.hpp"

namespace selsp {

/// A member of MethodOptions as the command line, a study and Python all name it.
struct MethodSetting {
  enum class Type { whole, real, flag, word };

  std::string key;
  Type type = Type::real;
  /// Takes 1 for a flag that is set, and a word's place in `words`.
  void (*set)(MethodOptions&, double) = nullptr;
  std::string help;
  double low = 0;
  double high = 0;
  std::vector<std::string> words;
};

const std::vector<MethodSetting>& method_settings();
/// Throws InputError with the nearest key.
const MethodSetting& find_setting(const std::string& key);

/// Applies the table's value for a setting, if it has one.
void read_setting(const TomlTable& table, const std::string& key, MethodOptions& options);

}  // namespace selsp
