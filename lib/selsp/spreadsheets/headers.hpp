#pragma once

#include <map>
#include <string>
#include <vector>

#include "selsp/spreadsheets/sheet.hpp"

namespace selsp {

/// The row of a sheet that names its columns.
struct Header {
  struct Column {
    std::size_t index = 0;
    std::string unit;  ///< The part of its heading that may be one.
    bool mapped = false;
  };

  /// Finds the first row that has the most of `keys`, by their own names, their synonyms or the
  /// options' columns. Throws InputError if two columns claim one key.
  Header(const Sheet& source, const std::vector<std::string>& keys);

  [[nodiscard]] bool has(const std::string& key) const { return columns.contains(key); }
  /// Throws InputError, naming the flag that maps a column, if there is none.
  [[nodiscard]] const Column& require(const std::string& key) const;
  /// Warns of the columns that are not used. Throws InputError for one that looks like a misspelt
  /// key.
  void report_others(const std::vector<std::string>& keys) const;

  const Sheet& sheet;
  std::size_t row = 0;
  std::map<std::string, Column> columns;
};

/// Whether the options name this heading for the key.
bool is_mapped(const TableOptions& options, const std::string& key, std::string_view heading);
/// Whether the heading is the key or a synonym, perhaps with a unit.
bool is_heading_for(const std::string& key, std::string_view heading);
/// Lower for a better synonym, and highest for none.
std::size_t heading_rank(const std::string& key, std::string_view heading);

/// The keys that `--column` may map.
const std::vector<std::string>& mappable_keys();

}  // namespace selsp
