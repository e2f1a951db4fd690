#include "selsp/spreadsheets/sheet_choice.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"
#include "selsp/spreadsheets/sheet.hpp"
#include "selsp/spreadsheets/units.hpp"

namespace selsp {
namespace {

/// What a sheet's name says that it holds. "Product sales" is a history, so products come last.
std::optional<TableKind> kind_named(const std::string& name) {
  const std::vector<std::string> words = words_of(name);
  if (any_listed(" changeover changeovers setup setups ", words))
    return any_listed(" cost costs ", words) ? TableKind::changeover_costs : TableKind::changeovers;
  if (any_listed(" history orders sales demand shipments ", words)) return TableKind::history;
  if (any_listed(" policy present levels rule ", words)) return TableKind::policy;
  if (any_listed(" stock stocks inventory ", words)) return TableKind::stock;
  if (any_listed(" products product items skus articles ", words)) return TableKind::products;
  return std::nullopt;
}

}  // namespace

Workbook::SheetEntry choose_sheet(Workbook& book, const std::string& file_name, TableKind kind,
                                  const TableOptions& options) {
  const std::string& table = table_kind_words()[static_cast<std::size_t>(kind)];
  std::string wanted = value_for(options.sheets, table);
  if (wanted.empty()) wanted = value_for(options.sheets, "");
  std::vector<std::string> names;
  std::vector<Workbook::SheetEntry> filled;
  for (const Workbook::SheetEntry& sheet : book.sheets()) {
    if (!wanted.empty() && lower_case(trimmed(sheet.name)) == lower_case(trimmed(wanted)))
      return sheet;
    names.push_back(sheet.name);
    if (wanted.empty() && !sheet.hidden && !book.is_blank(sheet)) filled.push_back(sheet);
  }
  if (!wanted.empty())
    throw InputError(fmt::format("{}: has no sheet {}; {}", file_name, quoted_cell(wanted),
                                 suggestion(wanted, names)));
  if (filled.empty()) throw InputError(file_name + ": is empty");
  if (filled.size() == 1) return filled.front();

  const auto suits = [&](const Workbook::SheetEntry& sheet) {
    return kind_named(sheet.name) == kind;
  };
  if (std::ranges::count_if(filled, suits) == 1) {
    if (options.warn)
      options.warn(
          file_name +
          ": its sheets are chosen by their names, as `selsp check` shows; --sheet names others");
    return *std::ranges::find_if(filled, suits);
  }
  std::vector<std::string> flags;
  for (std::size_t i = 0; i < std::min<std::size_t>(filled.size(), 20); ++i)
    flags.push_back("--sheet " + quoted_cell(filled[i].name));
  throw InputError(fmt::format(
      "{}: has {} sheets; choose with {}. Where several tables are read, write --sheet {}=NAME",
      file_name, filled.size(), fmt::join(flags, " or "), table));
}

}  // namespace selsp
