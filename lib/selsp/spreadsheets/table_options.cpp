#include "selsp/spreadsheets/table_options.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "selsp/core/error.hpp"

namespace selsp {
namespace {

bool has_column(const TableReading& reading, const std::string& key,
                bool TableReading::Column::*told) {
  return std::ranges::any_of(reading.columns, [&](const TableReading::Column& column) {
    return column.key == key && column.*told;
  });
}

}  // namespace

const std::vector<std::string>& decimal_words() {
  static const std::vector<std::string> words{"detect", "point", "comma"};
  return words;
}

const std::vector<std::string>& date_order_words() {
  static const std::vector<std::string> words{"detect", "dmy", "mdy", "ymd"};
  return words;
}

const std::vector<std::string>& period_words() {
  static const std::vector<std::string> words{"detect", "day", "week", "month"};
  return words;
}

const std::vector<std::string>& layout_words() {
  static const std::vector<std::string> words{"detect", "long", "wide"};
  return words;
}

std::string value_for(const TableOptions::Pairs& pairs, const std::string& key) {
  const auto found = std::ranges::find(pairs, key, &TableOptions::Pairs::value_type::first);
  return found == pairs.end() ? "" : found->second;
}

void review_options(const TableOptions& options, const std::vector<TableReading>& readings) {
  const auto any = [&](const auto& holds) { return std::ranges::any_of(readings, holds); };
  const auto was_read = [&](TableKind kind) {
    return any([&](const TableReading& reading) { return reading.kind == kind; });
  };
  std::vector<std::string> idle;
  for (const auto& mapping : options.columns) {
    const std::string& key = mapping.first;
    if (any([&](const auto& reading) {
          return has_column(reading, key, &TableReading::Column::mapped);
        }))
      continue;
    for (const TableReading& reading : readings) {
      if (std::ranges::count(reading.keys, key) > 0)
        throw InputError(
            fmt::format("{}: there is no column '{}' for {}", reading.file, mapping.second, key));
    }
    idle.push_back("--column " + key);
  }
  for (const auto& unit : options.units) {
    if (!any([&](const auto& reading) {
          return has_column(reading, unit.first, &TableReading::Column::unit_told);
        }))
      idle.push_back("--unit " + unit.first);
  }
  const bool history = was_read(TableKind::history);
  for (const auto& [flag, ignored] :
       {std::pair{"--period", options.period != TableOptions::Period::detect && !history},
        {"--layout", options.layout != TableOptions::Layout::detect && !history},
        {"--date-order", options.date_order != TableOptions::DateOrder::detect && !history},
        {"--decimal", options.decimal != TableOptions::Decimal::detect && readings.empty()},
        {"--changeover-unit",
         !options.changeover_unit.empty() && !was_read(TableKind::changeovers) &&
             !any([](const auto& reading) {
               return has_column(reading, "setup_time", &TableReading::Column::unit_told);
             })},
        {"--sheet", !options.sheets.empty() && !any([](const TableReading& reading) {
           return !reading.sheet.empty();
         })}}) {
    if (ignored) idle.emplace_back(flag);
  }
  if (!idle.empty() && options.warn)
    options.warn(fmt::format("{} had no effect: no table was read that leaves this open",
                             fmt::join(idle, ", ")));
}

}  // namespace selsp
