#pragma once

#include <optional>
#include <vector>

#include "selsp/spreadsheets/column_evidence.hpp"
#include "selsp/spreadsheets/product_names.hpp"

namespace selsp {

/// Finds the products and the quantities among the columns of a history that are not its dates.
/// Its functions throw InputError, with the flag for each reading, if several remain.
class LongColumns {
 public:
  /// `date` and `known` may be null. All must outlive this.
  LongColumns(const Sheet& sheet, std::size_t header, std::vector<TableColumn> columns,
              const TableColumn* date, const ProductNames* known)
      : sheet_(sheet), header_(header), columns_(std::move(columns)), date_(date), known_(known) {}

  /// Nothing if the table is of one product.
  [[nodiscard]] std::optional<TableColumn> name() const;
  /// Nothing if each row is one unit.
  [[nodiscard]] std::optional<TableColumn> quantity(const std::optional<TableColumn>& name) const;

 private:
  using Columns = std::vector<TableColumn>;

  [[nodiscard]] Columns where(const std::function<bool(const TableColumn&)>& test) const;
  [[nodiscard]] Columns with_known_names(const Columns& columns) const;
  [[nodiscard]] Columns unheaded_texts() const;
  [[nodiscard]] Columns unheaded_numbers() const;
  [[nodiscard]] TableColumn name_by_heading(Columns claimants) const;
  [[nodiscard]] std::optional<TableColumn> name_by_values() const;
  [[nodiscard]] std::optional<TableColumn> quantity_by_values(
      const std::optional<TableColumn>& name) const;
  [[nodiscard]] TableColumn guessed(const TableColumn& column, const std::string& key) const;
  [[noreturn]] void ask(const std::string& key, const Columns& choices, const std::string& doubt,
                        const std::string& other_flag = "") const;

  const Sheet& sheet_;
  std::size_t header_;
  Columns columns_;
  const TableColumn* date_;
  const ProductNames* known_;
};

/// The value of `--column quantity=` by which each row is one unit.
inline constexpr const char* no_quantity_column = "none";

}  // namespace selsp
