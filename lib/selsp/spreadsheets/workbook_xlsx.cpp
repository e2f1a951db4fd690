#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"
#include "selsp/spreadsheets/cell_format.hpp"
#include "selsp/spreadsheets/package_xlsx.hpp"
#include "selsp/spreadsheets/workbook.hpp"

namespace selsp {
namespace {

struct Relation {
  std::string type;  ///< The last word of it.
  std::string part;
};

/// By their ids. An empty `part` stands for the package itself.
std::map<std::string, Relation, std::less<>> relations_of(XmlPackage& package,
                                                          const std::filesystem::path& part) {
  std::map<std::string, Relation, std::less<>> relations;
  const std::filesystem::path folder = part.parent_path();
  package.parse(
      (folder / "_rels" / (part.filename().string() + ".rels")).generic_string(),
      {[&](const XmlTag& tag) {
        const std::string_view type = tag.attribute("Type");
        relations[std::string(tag.attribute("Id"))] = {
            std::string(type.substr(type.rfind('/') + 1)),
            (folder / tag.attribute("Target")).lexically_normal().relative_path().generic_string()};
      }});
  return relations;
}

/// -1 unless the text is a count.
int index_in(std::string_view text) {
  const double number = plain_number(text).value_or(-1);
  return number >= 0 && number < 2e9 ? static_cast<int>(number) : -1;
}

}  // namespace

/// Gathers the runs of a rich text, without their phonetic guides.
class RichText {
 public:
  void open(std::string_view name) { phonetic_ = phonetic_ || name == "rPh"; }
  void close(std::string_view name, const std::string& text, std::string& into) {
    if (name == "t" && !phonetic_) into += text;
    if (name == "rPh") phonetic_ = false;
  }

 private:
  bool phonetic_ = false;
};

/// What cells refer to by number.
struct CellContext {
  std::string texts;  ///< One after the other.
  std::vector<std::uint32_t> text_starts{0};
  std::vector<CellFormat> formats;
  bool from_1904 = false;

  void read_texts(XmlPackage& package, const std::string& part) {
    RichText rich;
    package.parse(part, {[&](const XmlTag& tag) { rich.open(tag.name); },
                         [&](std::string_view name, const std::string& text) {
                           rich.close(name, text, texts);
                           if (name == "si")
                             text_starts.push_back(static_cast<std::uint32_t>(texts.size()));
                         }});
  }

  void read_formats(XmlPackage& package, const std::string& part) {
    constexpr std::size_t most_formats = 1 << 20;
    std::map<int, CellFormat> custom;
    bool of_cells = false;
    const auto open = [&](const XmlTag& tag) {
      const int id = index_in(tag.attribute("numFmtId"));
      if (tag.name == "numFmt") custom[id] = CellFormat(tag.attribute("formatCode"));
      of_cells = of_cells || tag.name == "cellXfs";
      if (tag.name == "xf" && of_cells)
        formats.push_back(custom.contains(id) ? custom[id] : CellFormat::built_in(id));
      if (formats.size() + custom.size() > most_formats) package.fail("it has too many formats");
    };
    package.parse(part, {open, [&](std::string_view name, const std::string&) {
                           of_cells = of_cells && name != "cellXfs";
                         }});
  }
};

namespace {

/// Turns the tags of a sheet into rows.
class RowCollector {
 public:
  RowCollector(const XmlPackage& package, const CellContext& context, const RowSink& sink)
      : package_(package), context_(context), sink_(sink) {}

  void open(const XmlTag& tag) {
    rich_.open(tag.name);
    if (tag.name == "row") {
      line_ = std::max(line_ + 1, index_in(tag.attribute("r")));
      cells_.clear();
      column_ = 0;
    } else if (tag.name == "c") {
      move_to(tag.attribute("r"));
      type_ = tag.attribute("t");
      format_ = index_in(tag.attribute("s"));
      value_.clear();
      has_formula_ = false;
    }
  }

  void close(std::string_view name, const std::string& text) {
    rich_.close(name, text, value_);
    if (name == "v") value_ = text;
    if (name == "f") has_formula_ = true;
    if (name == "row") sink_(cells_, line_);
    if (name != "c") return;
    if (RawCell cell = finished_cell(); !cell.text.empty()) {
      cells_.resize(std::max(cells_.size(), column_));
      cells_[column_ - 1] = std::move(cell);
    }
  }

 private:
  /// To the column of a reference such as "AB12", or else to the next.
  void move_to(std::string_view reference) {
    constexpr std::size_t last_column = 16'384;
    std::size_t column = 0;
    for (std::size_t at = 0; at < std::min<std::size_t>(reference.size(), 4) &&
                             reference[at] >= 'A' && reference[at] <= 'Z';
         ++at)
      column = 26 * column + (reference[at] - 'A' + 1);
    column_ = column > 0 ? column : column_ + 1;
    if (column_ > last_column) package_.fail(fmt::format("row {} is too wide", line_));
  }

  [[nodiscard]] RawCell finished_cell() const {
    // Programs that write workbooks often leave formulas for Excel to work out.
    if (value_.empty())
      return {has_formula_ && type_ != "str" ? "(a formula without a saved value)" : ""};
    if (type_ == "s") {
      const int index = index_in(value_);
      if (index < 0 || index + 1 >= std::ssize(context_.text_starts))
        package_.fail(fmt::format("row {} names a text that is missing", line_));
      const std::uint32_t start = context_.text_starts[index];
      return {context_.texts.substr(start, context_.text_starts[index + 1] - start)};
    }
    if (type_ == "b") return {value_ == "0" ? "FALSE" : "TRUE"};
    const auto number =
        type_.empty() || type_ == "n" ? plain_number(trimmed(value_)) : std::nullopt;
    if (!number) return {value_};
    const bool styled = format_ >= 0 && format_ < std::ssize(context_.formats);
    return (styled ? context_.formats[format_] : CellFormat()).shown(*number, context_.from_1904);
  }

  const XmlPackage& package_;
  const CellContext& context_;
  const RowSink& sink_;
  std::vector<RawCell> cells_;
  int line_ = 0;
  // Of the current cell.
  std::size_t column_ = 1;  ///< From 1.
  std::string type_;
  int format_ = -1;
  std::string value_;
  bool has_formula_ = false;
  RichText rich_;
};

}  // namespace

struct Workbook::Parts {
  XmlPackage package;
  CellContext context;
};

Workbook::Workbook(std::string_view bytes, std::string file_name)
    : parts_(std::make_unique<Parts>(Parts{XmlPackage(bytes, file_name, max_unpacked_bytes)})) {
  XmlPackage& package = parts_->package;
  std::string main_part;
  if (package.has("_rels/.rels")) {
    for (const auto& [id, relation] : relations_of(package, "")) {
      if (relation.type == "officeDocument") main_part = relation.part;
    }
  }
  if (!main_part.ends_with(".xml"))
    throw InputError(std::move(file_name) +
                     ": is no .xlsx workbook; save it as one, or the sheet as CSV (UTF-8)");

  const auto relations = relations_of(package, main_part);
  package.parse(main_part, {[&](const XmlTag& tag) {
                  const std::string_view system = tag.attribute("date1904");
                  if (tag.name == "workbookPr" && (system == "1" || system == "true"))
                    parts_->context.from_1904 = true;
                  const auto relation = relations.find(tag.attribute("id"));
                  if (tag.name != "sheet" || relation == relations.end() ||
                      relation->second.type != "worksheet")
                    return;
                  const std::string_view state = tag.attribute("state");
                  sheets_.push_back({std::string(tag.attribute("name")),
                                     !state.empty() && state != "visible", relation->second.part});
                }});
  for (const auto& [id, relation] : relations) {
    if (relation.type == "sharedStrings") parts_->context.read_texts(package, relation.part);
    if (relation.type == "styles") parts_->context.read_formats(package, relation.part);
  }
}

Workbook::~Workbook() = default;

bool Workbook::is_blank(const SheetEntry& sheet) {
  bool filled = false;
  parts_->package.parse(
      sheet.part,
      {.open = [&](const XmlTag& tag) { filled = filled || tag.name == "v" || tag.name == "is"; },
       .done = [&] { return filled; }});
  return !filled;
}

void Workbook::read(const SheetEntry& sheet, const RowSink& sink) {
  RowCollector rows(parts_->package, parts_->context, sink);
  parts_->package.parse(sheet.part, {[&](const XmlTag& tag) { rows.open(tag); },
                                     [&](std::string_view name, const std::string& text) {
                                       rows.close(name, text);
                                     }});
}

}  // namespace selsp
