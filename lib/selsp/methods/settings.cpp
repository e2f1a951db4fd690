#include "selsp/methods/settings.hpp"

namespace selsp {

Setting flag_setting(std::string key, bool MethodOptions::*member, std::string help) {
  return {.key = std::move(key),
          .type = Setting::Type::flag,
          .help = std::move(help),
          .set = [member](MethodOptions& options,
                          const SettingValue& value) { options.*member = std::get<bool>(value); },
          .given = [member](const MethodOptions& options) { return options.*member; }};
}

Setting own_setting(Setting setting) {
  setting.set = [key = setting.key](MethodOptions& options, const SettingValue& value) {
    options.own_settings[key] = value;
  };
  setting.given = [key = setting.key](const MethodOptions& options) {
    return options.own_settings.contains(key);
  };
  return setting;
}

std::vector<Setting> effort_settings() {
  return {word_setting("effort", &MethodOptions::effort, "How hard to work (default: normal)",
                       {"quick", "normal", "paper"}),
          {.key = "budget",
           .help = "Multiplies the effort's evaluations and steps",
           .low = 1e-3,
           .high = 1e3,
           .set = [](MethodOptions& options, const SettingValue& value) {
             options.budget = std::get<double>(value);
           }}};
}

std::vector<Setting> search_settings() {
  using Options = MethodOptions;
  return {number_setting("evaluations", &Options::evaluations, "Candidates that a search tries", 1,
                         1e8),
          number_setting("evaluation_orders", &Options::evaluation_orders,
                         "Customer orders that each is simulated for", 100, 1e8),
          number_setting("population", &Options::population,
                         "Candidates tried in parallel (default 32)", 4, 4096)};
}

std::vector<Setting> scoring_settings() {
  using Options = MethodOptions;
  return {word_setting("reference", &Options::reference,
                       "The most to work out for the gaps (default: optimal)",
                       {"optimal", "bound", "none"}),
          number_setting("max_states", &Options::max_states,
                         "The largest model to solve for the optimum", 1, 1e12),
          number_setting("tolerance", &Options::tolerance, "Relative width of the certified bounds",
                         1e-15, 1),
          number_setting("replications", &Options::replications,
                         "Independent runs that score a policy", 2, 1e6),
          number_setting("scoring_orders", &Options::scoring_orders,
                         "Customer orders in each of them", 100, 1e10)};
}

void read_setting(const TomlTable& table, const Setting& setting, MethodOptions& options) {
  using enum Setting::Type;
  const std::string& key = setting.key;
  if (!table.has(key)) return;
  if (setting.type == flag) return setting.set(options, table.required(key, &TomlTable::flag));
  if (setting.type == word)
    return setting.set(options, setting.words[table.choice(key, setting.words)]);
  const double number =
      table.number_within(key, setting.low, setting.high, setting.type == whole).value_or(0);
  setting.set(options,
              setting.type == whole ? SettingValue(static_cast<std::int64_t>(number)) : number);
}

}  // namespace selsp
