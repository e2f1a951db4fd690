#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "cli/options.hpp"
#include "selsp/core/about.hpp"
#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"
#include "selsp/spreadsheets/headers.hpp"
#include "selsp/tasks/plan.hpp"

namespace selsp::cli {

/// Accepts "1e8" for a whole number too.
template <class Number>
Number parse_number(const std::string& flag, const std::string& text, double low, double high) {
  const double real = plain_number(text).value_or(low - 1);
  if (real >= low && real <= high) {
    if constexpr (std::is_integral_v<Number>) {
      const char* end = text.data() + text.size();
      Number value{};
      if (const auto [stop, error] = std::from_chars(text.data(), end, value);
          stop == end && error == std::errc())
        return value;
    }
    if (!std::is_integral_v<Number> || (real == std::floor(real) && real < 0x1p63))
      return static_cast<Number>(real);
  }
  throw InputError(fmt::format("{}: must be a {}number from {:g} to {:g}, not '{}'", flag,
                               std::is_integral_v<Number> ? "whole " : "", low, high, text));
}

inline int parse_word(const std::string& flag, const std::string& text,
                      const std::vector<std::string>& words) {
  return static_cast<int>(about(flag, [&] { return place_of_word(text, words); }));
}

inline std::pair<std::string, std::string> parse_pair(const std::string& flag,
                                                      const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos)
    throw InputError(fmt::format("{}: '{}' needs an = between the key and the rest", flag, text));
  return {std::string(trimmed(text.substr(0, equals))),
          std::string(trimmed(text.substr(equals + 1)))};
}

/// Declares one command, from groups of flags that several commands share.
class Declaration {
 public:
  using Kind = Option::Kind;

  Declaration(Arguments& arguments, const std::string& name, Command command,
              const std::string& description, const std::string& example)
      : line{name, command, description, example}, a_(arguments) {
    flag("--json", a_.json, "Print one JSON object");
    flag("-q,--quiet", a_.quiet, "No progress bar and no warnings");
    number("--threads", a_.threads, 1, 4096,
           "Default: all that the system or the scheduler grants. Results do not depend on it");
    if (name != "study")
      number("--seed", a_.seed, 0, 0x1p64, "Seed of all random numbers (default 1)");
  }

  Declaration& add(Option option) {
    option.group = group_;
    line.options.push_back(std::move(option));
    return *this;
  }
  template <class Number>
  Declaration& number(const std::string& name, std::optional<Number>& target, double low,
                      double high, const std::string& help) {
    return add({name, Kind::optional, std::is_integral_v<Number> ? "N" : "X", help,
                [=, &target](const std::string& text) {
                  target = parse_number<Number>(name, text, low, high);
                }});
  }
  Declaration& flag(const std::string& name, bool& target, const std::string& help) {
    return add({name, Kind::flag, "", help, [&target](const std::string&) { target = true; }});
  }
  template <class Text>
  Declaration& text(const std::string& name, Text& target, const std::string& type,
                    const std::string& help) {
    return add({name, name.front() == '-' ? Kind::optional : Kind::required, type, help,
                [&target](const std::string& value) { target = value; }});
  }
  Declaration& list(const std::string& name, std::vector<std::string>& target,
                    const std::string& type, const std::string& help) {
    return add({name, Kind::list, type, help,
                [&target](const std::string& value) { target.push_back(value); }});
  }
  Declaration& word(const std::string& name, const std::vector<std::string>& words,
                    const std::string& help, const std::function<void(int)>& set) {
    return add({name, Kind::optional, fmt::format("{}", fmt::join(words, "|")), help,
                [=](const std::string& value) { set(parse_word(name, value, words)); }});
  }

  Declaration& settings(const std::vector<Setting>& all) {
    for (const Setting& setting : all) add_setting(setting);
    return *this;
  }
  /// Those of the scoring settings with these keys.
  Declaration& scoring(const std::vector<std::string>& keys) {
    for (const Setting& setting : scoring_settings()) {
      if (std::ranges::count(keys, setting.key) > 0) add_setting(setting);
    }
    return *this;
  }
  Declaration& plant() {
    return text("PLANT", a_.plant, "", "A plant file, or a table of products as CSV or .xlsx")
        .plant_parts();
  }
  Declaration& file() { return text("FILE", a_.file, "", "A saved policy of any kind"); }
  Declaration& output(const std::string& type, const std::string& help) {
    return text("-o,--output", a_.output, type, help);
  }
  Declaration& time_limit() {
    return number("--time-limit", a_.time_limit, 0, 1e9,
                  "Stop after so many seconds with the best so far, as Ctrl-C does; exit status 3");
  }
  Declaration& effort() { return settings({effort_settings().front()}).time_limit(); }
  Declaration& budget() { return settings({effort_settings().back()}); }
  Declaration& tuning() {
    return budget().settings(search_settings()).settings(a_.catalogue.own_settings(false));
  }
  Declaration& iteration() {
    return scoring({"tolerance"})
        .number("--max-sweeps", a_.max_sweeps, 1, 1e9, "Give up after so many; exit status 3");
  }

  Declaration& plant_parts() {
    PlantOptions& plant = a_.plant_options;
    TableOptions& tables = plant.tables;
    group_ = "Tables from a spreadsheet";
    if (line.name != "fit") text("--history", plant.history, "CSV", "Orders by date and product");
    text("--changeovers", plant.changeovers, "CSV",
         "Changeover times: a square table, or from, to and time");
    text("--changeover-costs", plant.changeover_costs, "CSV", "Changeover costs, likewise");
    number("--hours-per-day", tables.hours_per_day, 0.01, 24,
           "The machine's working hours, to convert times");
    add({"--days-per-week", Kind::optional, "N",
         "The machine's working days, from Monday (default: 7)",
         [&plant](const std::string& value) {
           plant.changes.emplace_back(
               "days_per_week", std::to_string(parse_number<int>("--days-per-week", value, 1, 7)));
         }});
    text("--time-unit", plant.time_unit, "UNIT",
         "Of figures without a unit, and of the results (default: day)");
    add({"--set", Kind::repeated, "KEY=VALUE", "A key of the plant, or of all its products",
         [&plant](const std::string& value) {
           plant.changes.push_back(parse_pair("--set", value));
         }});
    group_ = Option().group;
    return table_flags();
  }

  /// Today's state, and what a plan needs beyond it.
  Declaration& state(const std::string& stocks_help) {
    return list("--stock,--stocks", a_.stocks, "A=3,B=0", stocks_help)
        .text("--setup", a_.setup, "NAME", "What the machine is set up for (default: nothing)");
  }

  Declaration& calendar() {
    return number("--days", a_.days, 1e-3, PlanRequest::max_days, "The calendar days to plan")
        .text("--start", a_.start, "DATE", "2025-03-31, or '2025-03-31 14:30' (default: today)")
        .text("--day-start", a_.day_start, "HH:MM",
              "When work begins each day (default: 06:00, or midnight beyond 18 hours)");
  }

  Declaration& table_flags() {
    TableOptions& tables = a_.plant_options.tables;
    group_ = "What a table leaves open";
    add({"--sheet", Kind::repeated, "[TABLE=]NAME",
         "Of a workbook; as in history=Orders, of one table", [&tables](const std::string& value) {
           const std::string kind = value.substr(0, value.find('='));
           const bool of_one = kind != value && std::ranges::count(table_kind_words(), kind) > 0;
           tables.sheets.push_back(of_one ? parse_pair("--sheet", value)
                                          : std::pair(std::string(), value));
         }});
    word("--period", period_words(), "What one figure of a history totals",
         [&tables](int i) { tables.period = static_cast<TableOptions::Period>(i); });
    word("--layout", layout_words(),
         "Of a history: a row for each date and product, or a column for each product or period",
         [&tables](int i) { tables.layout = static_cast<TableOptions::Layout>(i); });
    add({"--unit", Kind::repeated, "KEY=UNIT", "Of a product table's column, as in setup_time=min",
         [&tables](const std::string& value) {
           const auto [key, unit] = parse_pair("--unit", value);
           tables.units.emplace_back(product_keys()[parse_word("--unit", key, product_keys())],
                                     unit);
         }});
    text("--changeover-unit", tables.changeover_unit, "UNIT", "Of changeover times that name none");
    add({"--column", Kind::repeated, "KEY=HEADER", "The column for a key, if it is not recognised",
         [&tables](const std::string& value) {
           const auto [key, header] = parse_pair("--column", value);
           const std::string& known = mappable_keys()[parse_word(
               "--column", key == "product" ? "name" : key, mappable_keys())];
           tables.columns.emplace_back(known, header);
         }});
    word("--decimal", decimal_words(), "The decimal mark",
         [&tables](int i) { tables.decimal = static_cast<TableOptions::Decimal>(i); });
    word("--date-order", date_order_words(), "Of day, month and year",
         [&tables](int i) { tables.date_order = static_cast<TableOptions::DateOrder>(i); });
    text("--encoding", tables.encoding, "NAME",
         "Of a table that is not Unicode (default: windows-1252)");
    group_ = Option().group;
    return *this;
  }

  CommandLine line;

 private:
  void add_setting(const Setting& setting) {
    using Type = Setting::Type;
    std::string name = "--" + setting.key;
    std::ranges::replace(name, '_', '-');
    const auto set = [setting, &method = a_.method](const SettingValue& value) {
      setting.set(method, value);
    };
    if (setting.type == Type::flag) {
      add({name, Kind::flag, "", setting.help, [=](const std::string&) { set(true); }});
    } else if (setting.type == Type::word) {
      word(name, setting.words, setting.help, [=](int place) { set(setting.words[place]); });
    } else {
      const bool whole = setting.type == Type::whole;
      add({name, Kind::optional, whole ? "N" : "X", setting.help, [=](const std::string& value) {
             set(whole ? SettingValue(
                             parse_number<std::int64_t>(name, value, setting.low, setting.high))
                       : parse_number<double>(name, value, setting.low, setting.high));
           }});
    }
  }

  Arguments& a_;
  std::string group_ = Option().group;
};

}  // namespace selsp::cli
