#include "selsp/spreadsheets/product_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "selsp/core/error.hpp"
#include "selsp/spreadsheets/numbers.hpp"

namespace selsp {

namespace {

class ProductRowReader {
 public:
  ProductRowReader(const Header& header, const UnitConverter& units)
      : sheet_(header.sheet),
        header_(header),
        units_(units),
        names_(header.require("name").index),
        rows_(sheet_.rows_below(header.row)),
        columns_(header.columns),
        numbers_(sheet_) {
    columns_.erase("name");
    take_row_of_units();
    for (auto& [key, column] : columns_) {
      std::string told = value_for(sheet_.options().units, key);
      if (told.empty() && key == "setup_time" && !names_time(column.unit) &&
          !names_clock_time(column.unit))
        told = sheet_.options().changeover_unit;
      if (!told.empty()) column.unit = told;
      if (!told.empty()) told_.insert(key);
      for (const std::size_t row : rows_) numbers_.observe(row, column.index);
    }
  }

  ProductRows read(const std::vector<std::string>& keys) {
    for (const std::size_t row : rows_) {
      if (sheet_.cell(row, names_).empty())
        sheet_.fail(row, names_, "the product's name is missing");
      ProductRow product{
          .name = std::string(sheet_.cell(row, names_)), .place = sheet_.place(row), .row = row};
      for (const auto& entry : columns_) read_figure(product, entry.first);
      found_.rows.push_back(std::move(product));
    }
    TableReading reading{.layout = "a row for each product", .keys = keys};
    for (const std::string& key : keys) {
      if (!header_.has(key)) continue;
      const Header::Column& column = header_.require(key);
      const std::string heading(sheet_.cell(header_.row, column.index));
      reading.columns.push_back({key, heading, unit_note(key), column.mapped, told_.contains(key)});
      if (bare_.contains(key)) found_.bare.push_back({key, heading, sheet_.place(header_.row)});
      if (borrowed_.contains(key) && units_.factor("demand_mean", borrowed_.at(key)) != 1)
        sheet_.warn(
            fmt::format("{} names no time, and is taken {}", quoted_cell(heading), unit_note(key)));
    }
    sheet_.report(std::move(reading));
    return std::move(found_);
  }

 private:
  void take_row_of_units() {
    const auto has_digit = [&](const auto& entry) {
      return sheet_.cell(rows_[0], entry.second.index).find_first_of("0123456789") !=
             std::string_view::npos;
    };
    const std::string_view first_name = sheet_.cell(rows_[0], names_);
    if (rows_.size() == 1 || !(first_name.empty() || first_name == "-") ||
        std::ranges::any_of(columns_, has_digit))
      return;
    for (auto& [key, column] : columns_) {
      const std::string_view unit = sheet_.cell(rows_[0], column.index);
      if (!names_time(unit) || time_word_in(unit) != time_word_in(column.unit))
        column.unit += fmt::format(" {}", unit);
    }
    rows_.erase(rows_.begin());
  }

  /// That of the cell and that of its header together.
  [[nodiscard]] std::string stated_unit(std::size_t row, const std::string& key) const {
    const auto column = columns_.find(key);
    const auto measure =
        column == columns_.end() ? std::nullopt : numbers_.measure(row, column->second.index);
    return measure ? measure->unit + " " + column->second.unit : "";
  }

  /// The mean and the spread of demand are of the same stretch of time.
  [[nodiscard]] std::string partners_time(std::size_t row, const std::string& key) const {
    if (!key.starts_with("demand_")) return "";
    for (const char* partner : {"demand_mean", "demand_sd", "demand_variance", "demand_cv"}) {
      if (const std::string word = time_word_in(stated_unit(row, partner)); !word.empty())
        return "per " + word;
    }
    return "";
  }

  void read_figure(ProductRow& product, const std::string& key) {
    const Header::Column& column = columns_.at(key);
    const std::optional<Measure> measure = numbers_.measure(product.row, column.index);
    if (!measure) return;
    const std::string stated = stated_unit(product.row, key);
    const bool timed = names_time(stated) || names_clock_time(stated);
    const std::string borrowed = timed ? "" : partners_time(product.row, key);
    if (!borrowed.empty()) borrowed_[key] = borrowed;
    if (!timed && borrowed.empty() && depends_on_time(key) && measure->value != 0)
      bare_.insert(key);
    found_.names_times |= timed;
    found_.paced_by_clock |=
        (key == "unit_time" || key == "production_rate") && names_clock_time(stated);
    try {
      const std::string meant = key == "min_lot" && timed ? "min_run_time" : key;
      product.figures[meant] = units_.converted(meant, *measure, column.unit + " " + borrowed);
    } catch (const InputError& error) {
      sheet_.fail(product.row, column.index, error.what());
    }
    if (key == "production_rate" &&
        any_listed(" cycle cycles shot shots stroke strokes ", words_of(stated)))
      product.rate_in_cycles = true;
  }

  [[nodiscard]] std::string unit_note(const std::string& key) const {
    if (told_.contains(key)) return "in " + columns_.at(key).unit;
    if (borrowed_.contains(key)) return borrowed_.at(key) + ", like the other figure of demand";
    if (!bare_.contains(key)) return "";
    const std::string unit = units_.time_unit.empty() ? "time unit" : units_.time_unit;
    return key.ends_with("_time") ? "in the unit '" + unit + "'" : "per " + unit;
  }

  const Sheet& sheet_;
  const Header& header_;
  const UnitConverter& units_;
  std::size_t names_;
  std::vector<std::size_t> rows_;
  std::map<std::string, Header::Column> columns_;
  NumberReader numbers_;
  ProductRows found_;
  // Keys, by where their units came from.
  std::set<std::string> told_;
  std::set<std::string> bare_;
  std::map<std::string, std::string> borrowed_;
};

}  // namespace

ProductRows read_product_rows(const Header& header, const std::vector<std::string>& keys,
                              const UnitConverter& units) {
  return ProductRowReader(header, units).read(keys);
}

std::vector<std::vector<double>> read_per_product(const Sheet& sheet,
                                                  const std::vector<std::string>& keys,
                                                  const ProductNames& names) {
  std::vector<std::string> wanted = keys;
  wanted.emplace_back("name");
  const Header header(sheet, wanted);
  const std::size_t name_column = header.require("name").index;
  for (const std::string& key : keys) static_cast<void>(header.require(key));
  std::vector<std::vector<double>> values(keys.size(), std::vector<double>(names.all().size()));
  std::vector<bool> seen(names.all().size());
  std::vector<std::string> others;
  for (const ProductRow& row : read_product_rows(header, wanted, {}).rows) {
    const auto product = names.find(row.name);
    if (!product) {
      others.push_back(row.name);
      continue;
    }
    if (seen[*product]) sheet.fail(row.row, name_column, quoted_cell(row.name) + " is there twice");
    seen[*product] = true;
    for (std::size_t k = 0; k < keys.size(); ++k) {
      if (!row.figures.contains(keys[k]))
        sheet.fail(row.row, header.require(keys[k]).index, keys[k] + " is missing");
      values[k][*product] = row.figures.at(keys[k]);
    }
  }
  const std::string unknown =
      others.empty() ? ""
                     : fmt::format("{} rows are of no product of the plant, the first {}",
                                   others.size(), quoted_cell(others[0]));
  for (std::size_t n = 0; n < seen.size(); ++n) {
    if (!seen[n])
      throw InputError(fmt::format("{}: there is no row for '{}'{}", sheet.name(), names.all()[n],
                                   others.empty() ? "" : "; " + unknown));
  }
  if (!others.empty()) sheet.warn(unknown);
  return values;
}

}  // namespace selsp
