#include "selsp/spreadsheets/product_rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "selsp/core/error.hpp"
#include "selsp/spreadsheets/numbers.hpp"

namespace selsp {

std::vector<ProductRow> read_product_rows(const Header& header, const UnitConverter& units) {
  const Sheet& sheet = header.sheet;
  const std::size_t names = header.require("name").index;
  std::vector<std::size_t> rows = sheet.rows_below(header.row);
  auto numeric = header.columns;
  numeric.erase("name");
  const auto has_digit = [&](const auto& entry) {
    return sheet.cell(rows[0], entry.second.index).find_first_of("0123456789") !=
           std::string_view::npos;
  };
  const std::string_view first_name = sheet.cell(rows[0], names);
  if (rows.size() > 1 && (first_name.empty() || first_name == "-") &&
      std::ranges::none_of(numeric, has_digit)) {
    // A row of units below the header.
    for (auto& [key, column] : numeric)
      column.unit += fmt::format(" {}", sheet.cell(rows[0], column.index));
    rows.erase(rows.begin());
  }
  NumberReader numbers(sheet);
  for (const std::size_t row : rows) {
    for (const auto& entry : numeric) numbers.observe(row, entry.second.index);
  }
  std::vector<ProductRow> products;
  for (const std::size_t row : rows) {
    if (sheet.cell(row, names).empty()) sheet.fail(row, names, "the product's name is missing");
    ProductRow product{
        .name = std::string(sheet.cell(row, names)), .place = sheet.place(row), .row = row};
    for (const auto& [key, column] : numeric) {
      const auto measure = numbers.measure(row, column.index);
      try {
        if (measure)
          product.figures[key] = measure->value * units.factor(key, measure->unit, column.unit);
      } catch (const InputError& error) {
        sheet.fail(row, column.index, error.what());
      }
    }
    products.push_back(std::move(product));
  }
  return products;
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
  for (const ProductRow& row : read_product_rows(header, {})) {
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
