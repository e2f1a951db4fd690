#pragma once

#include "selsp/spreadsheets/table_options.hpp"
#include "selsp/spreadsheets/workbook.hpp"

namespace selsp {

/// The sheet that the options name, or the only one that is filled, or the only one that is named
/// after this kind of table. Else throws InputError with the flag for each.
Workbook::SheetEntry choose_sheet(Workbook& book, const std::string& file_name, TableKind kind,
                                  const TableOptions& options);

}  // namespace selsp
