#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace selsp {

/// A value of any type.
struct TomlValue {
  std::string toml;
  std::string text;  ///< The same, but a string without its quotes.
  std::optional<double> number;
};

/// A table of a TOML file, read with errors that name the file, the line and the key. The getters
/// return nothing for a missing key and throw InputError for one of the wrong type.
class TomlTable {
 public:
  /// The most that a TOML file may hold: room for full changeover matrices of the largest plant.
  static constexpr double max_bytes = 64e6;

  static TomlTable parse(std::string_view text, const std::string& file_name);
  /// An empty table, for values from elsewhere. Its errors begin with `place`, and have no line.
  static TomlTable blank(const std::string& place);

  // A copy of a table is a view of the same values, so these show in all copies.
  void set(std::string_view key, std::string_view value_as_toml);
  void erase(std::string_view key);

  /// Throws for any other key, suggesting the nearest of these.
  void allow_only(const std::vector<std::string>& keys) const;
  /// At the key's line, or the table's if the key is missing.
  [[noreturn]] void fail(std::string_view key, std::string_view message) const;

  /// "file:line", as `fail` gives it.
  [[nodiscard]] std::string place(std::string_view key) const;

  /// In the order of the file.
  [[nodiscard]] std::vector<std::string> keys() const;
  [[nodiscard]] bool has(std::string_view key) const;
  [[nodiscard]] bool holds_table(std::string_view key) const;
  [[nodiscard]] bool holds_text(std::string_view key) const;
  /// The items of a list, or else the one value, or none.
  [[nodiscard]] std::vector<TomlValue> values(std::string_view key) const;
  /// The place of the key's word among `words`, in any letter case; 0 if the key is missing.
  [[nodiscard]] std::size_t choice(std::string_view key,
                                   const std::vector<std::string>& words) const;
  [[nodiscard]] std::optional<double> number_within(std::string_view key, double low, double high,
                                                    bool whole) const;
  [[nodiscard]] std::optional<double> number(std::string_view key) const;
  [[nodiscard]] std::optional<double> whole_number(std::string_view key) const;
  [[nodiscard]] std::optional<bool> flag(std::string_view key) const;
  /// A whole number counts as text, since product names are often codes.
  [[nodiscard]] std::optional<std::string> text(std::string_view key) const;
  [[nodiscard]] std::optional<std::vector<std::string>> texts(std::string_view key) const;
  [[nodiscard]] std::optional<std::vector<double>> numbers(std::string_view key) const;
  [[nodiscard]] std::optional<std::vector<std::vector<double>>> matrix(std::string_view key) const;
  [[nodiscard]] std::optional<TomlTable> table(std::string_view key) const;
  [[nodiscard]] std::vector<TomlTable> tables(std::string_view key) const;

  template <class Value>
  Value required(std::string_view key,
                 std::optional<Value> (TomlTable::*get)(std::string_view) const) const {
    std::optional<Value> value = (this->*get)(key);
    if (!value) fail(key, std::string(key) + " is missing");
    return std::move(*value);
  }

  /// Starts every later message about this table, as in "product 'Cola'".
  void set_subject(std::string subject) { subject_ = std::move(subject); }

 private:
  struct Node;
  explicit TomlTable(std::shared_ptr<const Node> node) : node_(std::move(node)) {}

  std::shared_ptr<const Node> node_;
  std::string subject_;
};

/// As a TOML string, quoted and escaped.
std::string toml_string(std::string_view text);
/// The shortest form that reads back as the same number.
std::string toml_number(double value);

}  // namespace selsp
