// In place of workbook_xlsx.cpp, where libzip or Expat is missing.

#include "selsp/core/error.hpp"
#include "selsp/spreadsheets/workbook.hpp"

namespace selsp {

struct Workbook::Parts {};

Workbook::Workbook(std::string_view /*bytes*/, std::string file_name) {
  throw InputError(std::move(file_name) +
                   ": is a workbook, and this selsp was built without libzip and Expat; save the "
                   "sheet as CSV (UTF-8)");
}

Workbook::~Workbook() = default;
bool Workbook::is_blank(const SheetEntry& /*sheet*/) { return true; }
void Workbook::read(const SheetEntry& /*sheet*/, const RowSink& /*sink*/) {}

}  // namespace selsp
