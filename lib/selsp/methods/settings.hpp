#pragma once

#include "selsp/core/text.hpp"
#include "selsp/formats/toml_table.hpp"
#include "selsp/methods/options.hpp"

namespace selsp {

/// A word is given by its text.
using SettingValue = std::variant<bool, std::int64_t, double, std::string>;

/// A member of MethodOptions as the command line, a study and Python all name it.
struct Setting {
  enum class Type { whole, real, flag, word };

  std::string key;
  Type type = Type::real;
  std::string help;
  double low = 0;
  double high = 0;
  std::vector<std::string> words;
  /// Takes a value of its type, within its range.
  std::function<void(MethodOptions&, const SettingValue&)> set;
  std::function<bool(const MethodOptions&)> given;
};

template <class Number>
Setting number_setting(const std::string& key, std::optional<Number> MethodOptions::*member,
                       const std::string& help, double low, double high) {
  using Given = std::conditional_t<std::is_integral_v<Number>, std::int64_t, double>;
  return {
      .key = key,
      .type = std::is_integral_v<Number> ? Setting::Type::whole : Setting::Type::real,
      .help = help,
      .low = low,
      .high = high,
      .set =
          [member](MethodOptions& options, const SettingValue& value) {
            options.*member = static_cast<Number>(std::get<Given>(value));
          },
      .given = [member](const MethodOptions& options) { return (options.*member).has_value(); }};
}

/// `words` are in the order of the enumeration.
template <class Choice>
Setting word_setting(const std::string& key, Choice MethodOptions::*member, const std::string& help,
                     const std::vector<std::string>& words) {
  return {.key = key,
          .type = Setting::Type::word,
          .help = help,
          .words = words,
          .set =
              [member, words](MethodOptions& options, const SettingValue& value) {
                options.*member =
                    static_cast<Choice>(place_of_word(std::get<std::string>(value), words));
              },
          .given =
              [member](const MethodOptions& options) {
                return options.*member != MethodOptions().*member;
              }};
}

Setting flag_setting(std::string key, bool MethodOptions::*member, std::string help);

/// Completes a setting that has no member, and is kept in MethodOptions::own_settings.
Setting own_setting(Setting setting);

inline bool has_own_flag(const MethodOptions& options, const std::string& key) {
  const auto found = options.own_settings.find(key);
  return found != options.own_settings.end() && found->second == SettingValue(true);
}

/// An own flag that no user sets: the plant is of the main paper's design, so the paper's settings
/// that depend on the time unit hold for it.
inline constexpr const char* of_paper_design = "of_paper_design";

// The settings that belong to no single method.
std::vector<Setting> effort_settings();
std::vector<Setting> search_settings();
std::vector<Setting> scoring_settings();

/// Applies the table's value for the setting, if it has one.
void read_setting(const TomlTable& table, const Setting& setting, MethodOptions& options);

}  // namespace selsp
