#pragma once

#include <fmt/format.h>

#include <boost/crc.hpp>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace selsp::test {

using PackageParts = std::map<std::string, std::string>;

/// A zip archive of the parts, not compressed. `stated_size` replaces each one's unpacked size.
inline std::string zipped(const PackageParts& parts, std::uint32_t stated_size = 0) {
  const auto bytes = [](std::size_t value, int count) {
    std::string text;
    for (int i = 0; i < count; ++i) text += static_cast<char>(value >> (8 * i));
    return text;
  };
  std::string files;
  std::string directory;
  for (const auto& [name, content] : parts) {
    boost::crc_32_type crc;
    crc.process_bytes(content.data(), content.size());
    const std::string entry =
        bytes(20, 8) + bytes(0x21, 2) + bytes(crc.checksum(), 4) + bytes(content.size(), 4) +
        bytes(stated_size > 0 ? stated_size : content.size(), 4) + bytes(name.size(), 4);
    directory += fmt::format("PK\1\2{}{}{}{}{}{}", bytes(20, 2), entry, bytes(0, 2), bytes(0, 8),
                             bytes(files.size(), 4), name);
    files += fmt::format("PK\3\4{}{}{}", entry, name, content);
  }
  return files + directory + "PK\5\6" + bytes(0, 4) + bytes(parts.size(), 2) +
         bytes(parts.size(), 2) + bytes(directory.size(), 4) + bytes(files.size(), 4) + bytes(0, 2);
}

/// Of a workbook with these sheets, each a name and its <row> elements. Its shared texts are Date,
/// Product and Quantity; its styles 1 to 5 are a date, a percentage, h:mm, mm:ss and `0 "min"`.
inline PackageParts workbook_parts(const std::vector<std::pair<std::string, std::string>>& sheets,
                                   bool from_1904 = false) {
  PackageParts parts{
      {"_rels/.rels",
       R"(<Relationships><Relationship Id="a" Type="x/officeDocument" Target="xl/workbook.xml"/></Relationships>)"},
      {"xl/texts.xml",
       "<sst><si><t>Date</t></si><si><r><t>Pro</t></r><r><t>duct</t></r><rPh><t>x</t></rPh></"
       "si><si><t>Quantity</t></si></sst>"},
      {"xl/styles.xml",
       R"(<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0 &quot;min&quot;"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>)"
       R"(<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="9"/><xf numFmtId="20"/><xf numFmtId="45"/><xf numFmtId="164"/></cellXfs></styleSheet>)"}};
  std::string list;
  std::string relations =
      R"(<Relationship Id="t" Type="x/sharedStrings" Target="texts.xml"/><Relationship Id="s" Type="x/styles" Target="/xl/styles.xml"/>)";
  for (std::size_t i = 0; i < sheets.size(); ++i) {
    list += fmt::format(R"(<sheet name="{}" r:id="r{}"/>)", sheets[i].first, i);
    relations +=
        fmt::format(R"(<Relationship Id="r{0}" Type="x/worksheet" Target="sheet{0}.xml"/>)", i);
    parts[fmt::format("xl/sheet{}.xml", i)] =
        "<x:worksheet><x:sheetData>" + sheets[i].second + "</x:sheetData></x:worksheet>";
  }
  parts["xl/workbook.xml"] = fmt::format(
      R"(<workbook><workbookPr date1904="{:d}"/><sheets>{}</sheets></workbook>)", from_1904, list);
  parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + relations + "</Relationships>";
  return parts;
}

inline std::string text_cell(const std::string& text) {
  return R"(<c t="inlineStr"><is><t>)" + text + "</t></is></c>";
}

inline std::string number_cell(double value, int style = 0) {
  return fmt::format(R"(<c s="{}"><v>{}</v></c>)", style, value);
}

/// 1.234 and 2.5 units of 4410, on the days with these serial numbers.
inline std::string order_rows(int first_serial) {
  return R"(<row r="3"><c r="B3" t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="s"><v>2</v></c></row>)" +
         fmt::format(
             R"(<row><c r="A4"/>{}{}{}</row><row><c/>{}{}<c><f>5/2</f><v>2.5</v></c></row>)",
             number_cell(first_serial + 0.75, 1), number_cell(4410), number_cell(1.234),
             number_cell(first_serial + 1, 1), number_cell(4410));
}

}  // namespace selsp::test
