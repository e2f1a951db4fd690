#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "selsp/spreadsheets/sheet.hpp"

namespace selsp {

/// A column of a history, and what its heading and its values say about it.
class TableColumn {
 public:
  /// The sheet and the rows must outlive it.
  TableColumn(const Sheet& sheet, std::size_t header, const std::vector<std::size_t>& rows,
              std::size_t index);

  [[nodiscard]] std::size_t index() const { return index_; }
  [[nodiscard]] std::string_view heading() const { return sheet_->cell(header_, index_); }
  [[nodiscard]] std::string_view cell(std::size_t i) const {
    return sheet_->cell((*rows_)[i], index_);
  }
  [[nodiscard]] std::size_t size() const { return rows_->size(); }

  // By the heading. Higher is surer, and 0 is not at all.
  [[nodiscard]] int claim_to_name() const;
  [[nodiscard]] int claim_to_quantity() const;
  static constexpr int mapped = 9;
  static constexpr int plain_claim = 2;

  [[nodiscard]] bool headed_as_money() const;
  /// "Unit price", but not "Value pack".
  [[nodiscard]] bool headed_only_as_money() const;
  /// As a document's number, a customer, a place or the like.
  [[nodiscard]] bool headed_as_bookkeeping() const;
  [[nodiscard]] bool headed_as_calendar() const;

  // By the values.
  [[nodiscard]] double share_filled() const;
  [[nodiscard]] bool holds_numbers() const;
  /// Hardly any begins as a number does, or as one with a unit.
  [[nodiscard]] bool holds_texts() const;
  [[nodiscard]] bool holds_dates() const;
  [[nodiscard]] bool holds_weekdays() const;
  [[nodiscard]] bool holds_years() const;
  /// With currency signs, or mostly with cents.
  [[nodiscard]] bool holds_money() const;
  /// 1, 2, 3 or 10, 20, 30: none is missing, in whatever order.
  [[nodiscard]] bool holds_positions() const;
  /// The same, and they count up from row to row or start again.
  [[nodiscard]] bool counts_lines() const;
  [[nodiscard]] std::size_t distinct_values() const;
  /// How many distinct pairs its values make with another column's.
  [[nodiscard]] std::size_t distinct_pairs(const TableColumn& other) const;
  [[nodiscard]] bool equals(const TableColumn& other) const;

 private:
  /// Among the filled cells of an even sample; 0 if none is filled.
  template <class Test>
  double share_of(const Test& test) const;

  const Sheet* sheet_;
  std::size_t header_;
  const std::vector<std::size_t>* rows_;
  std::size_t index_;
  std::vector<std::string> words_;  ///< Of the heading.
};

}  // namespace selsp
