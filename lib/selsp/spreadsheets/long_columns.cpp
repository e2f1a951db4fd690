#include "selsp/spreadsheets/long_columns.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"
#include "selsp/spreadsheets/headers.hpp"
#include "selsp/spreadsheets/units.hpp"

namespace selsp {
namespace {

/// Keeps the columns with the highest score.
template <class Score>
void keep_best(std::vector<TableColumn>& columns, const Score& score) {
  if (columns.size() < 2) return;
  std::vector<TableColumn> best;
  double highest = 0;
  for (const TableColumn& column : columns) {
    const auto own = static_cast<double>(std::invoke(score, column));
    if (best.empty() || own > highest) best.clear();
    if (best.empty() || own == highest) best.push_back(column);
    highest = best.size() == 1 && best[0].index() == column.index() ? own : highest;
  }
  columns = std::move(best);
}

/// Whether all split the rows alike, as a code and its description do, but for a few slips.
bool agree(const std::vector<TableColumn>& columns) {
  return std::all_of(columns.begin() + 1, columns.end(), [&](const TableColumn& other) {
    const std::size_t fewest = std::min(columns[0].distinct_values(), other.distinct_values());
    return 4 * columns[0].distinct_pairs(other) <= 5 * fewest;
  });
}

}  // namespace

LongColumns::Columns LongColumns::where(const std::function<bool(const TableColumn&)>& test) const {
  Columns found;
  std::ranges::copy_if(columns_, std::back_inserter(found), test);
  return found;
}

LongColumns::Columns LongColumns::with_known_names(const Columns& columns) const {
  if (known_ == nullptr) return {};
  const auto matches = [&](const TableColumn& column) {
    std::set<std::string_view> labels;
    for (std::size_t i = 0; i < column.size() && labels.size() < 20'000; ++i)
      labels.insert(column.cell(i));
    return std::ranges::count_if(
        labels, [&](std::string_view label) { return known_->find(label).has_value(); });
  };
  Columns best = columns;
  keep_best(best, matches);
  return !best.empty() && matches(best[0]) > 0 ? best : Columns();
}

LongColumns::Columns LongColumns::unheaded_texts() const {
  return where([](const TableColumn& column) {
    return column.claim_to_name() == 0 && column.claim_to_quantity() == 0 && column.holds_texts() &&
           !column.holds_dates() && !column.holds_weekdays() && !column.headed_as_calendar() &&
           !column.headed_as_bookkeeping() && column.share_filled() > 0.9;
  });
}

LongColumns::Columns LongColumns::unheaded_numbers() const {
  return where([](const TableColumn& column) {
    return !column.holds_texts() && !column.holds_dates() && column.share_filled() > 0 &&
           column.claim_to_name() == 0 && !column.headed_as_calendar() &&
           !column.headed_as_bookkeeping() && !column.headed_as_money() && !column.holds_years() &&
           !(column.heading().empty() && column.counts_lines());
  });
}

std::optional<TableColumn> LongColumns::name() const {
  Columns claimants = where([](const TableColumn& column) {
    return column.claim_to_name() > 0 && column.claim_to_quantity() != TableColumn::mapped;
  });
  for (const TableColumn& column : claimants) {
    if (column.claim_to_name() == TableColumn::mapped) return column;
  }
  if (Columns matching = with_known_names(claimants); !matching.empty())
    return name_by_heading(std::move(matching));
  if (const Columns matching = with_known_names(
          where([](const TableColumn& column) { return !column.holds_numbers(); }));
      !matching.empty())
    return matching[0];
  // An "ID" that numbers the rows.
  std::erase_if(claimants, [](const TableColumn& column) {
    return column.claim_to_name() < TableColumn::plain_claim && column.holds_numbers() &&
           column.distinct_values() == column.size();
  });
  return claimants.empty() ? name_by_values() : name_by_heading(std::move(claimants));
}

TableColumn LongColumns::name_by_heading(Columns claimants) const {
  const Columns all = claimants;
  keep_best(claimants, &TableColumn::claim_to_name);
  if (!agree(claimants))
    keep_best(claimants, [](const TableColumn& column) { return !column.holds_positions(); });
  if (!agree(claimants))
    ask("name", claimants, "several columns could name the products, and they disagree");
  TableColumn chosen = std::ranges::min(claimants, {}, [](const TableColumn& column) {
    return heading_rank("name", column.heading());
  });

  // In order lines, "Item" is often the line's number.
  if (any_listed(" item ", words_of(chosen.heading())) && with_known_names({chosen}).empty() &&
      chosen.holds_positions()) {
    Columns rivals = unheaded_texts();
    std::ranges::copy_if(all, std::back_inserter(rivals),
                         [](const TableColumn& column) { return !column.holds_positions(); });
    std::erase_if(rivals, [&](const TableColumn& rival) {
      return rival.distinct_values() < 2 || agree({chosen, rival});
    });
    rivals.insert(rivals.begin(), chosen);
    if (rivals.size() > 1)
      ask("name", rivals,
          quoted_cell(chosen.heading()) + " could hold products or the numbers of lines");
  }
  if (const auto other = std::ranges::find_if(
          all, [&](const TableColumn& column) { return column.index() != chosen.index(); });
      other != all.end())
    sheet_.warn(fmt::format("{} is taken as name, and not {}", quoted_cell(chosen.heading()),
                            quoted_cell(other->heading())));
  return chosen;
}

std::optional<TableColumn> LongColumns::name_by_values() const {
  if (Columns texts = unheaded_texts(); !texts.empty()) {
    keep_best(texts, [](const TableColumn& column) { return column.distinct_values() > 1; });
    if (!agree(texts)) ask("name", texts, "no header says which column names the products");
    return guessed(texts[0], "name");
  }
  Columns numbers = unheaded_numbers();
  const bool has_quantity =
      !where([](const TableColumn& column) { return column.claim_to_quantity() > 0; }).empty();
  std::erase_if(numbers, [](const TableColumn& column) { return column.claim_to_quantity() > 0; });
  if (date_ == nullptr)
    return numbers.empty() ? std::nullopt : std::optional(guessed(numbers[0], "name"));
  if (numbers.size() < (has_quantity ? 1 : 2)) return std::nullopt;
  if (const Columns matching = with_known_names(numbers);
      matching.size() == 1 && !matching[0].holds_positions())
    return matching[0];

  // Codes come back on other dates, and tell the rows of one date apart.
  const std::size_t dates = date_->distinct_values();
  if (has_quantity && dates == date_->size() &&
      std::ranges::none_of(numbers, [](const TableColumn& column) {
        return 3 * column.distinct_values() <= column.size();
      }))
    return std::nullopt;
  Columns codes = numbers;
  std::erase_if(codes, [&](const TableColumn& column) {
    return dates == column.size() || 2 * column.distinct_values() > column.size() ||
           column.distinct_pairs(*date_) < column.size();
  });
  if (codes.size() == 1 && numbers.size() == (has_quantity ? 1 : 2))
    return guessed(codes[0], "name");
  ask("name", numbers, "no header says which column names the products",
      "--layout wide, if each column is a product");
}

std::optional<TableColumn> LongColumns::quantity(const std::optional<TableColumn>& name) const {
  Columns claimants = where([&](const TableColumn& column) {
    const int claim = column.claim_to_quantity();
    const bool is_name = name && name->index() == column.index();
    return claim == TableColumn::mapped ||
           (claim > 0 && !is_name &&
            (!column.holds_texts() || claim > TableColumn::plain_claim + 1));
  });
  const Columns all = claimants;
  keep_best(claimants, &TableColumn::claim_to_quantity);
  const bool mapped = !claimants.empty() && claimants[0].claim_to_quantity() == TableColumn::mapped;
  if (!mapped && lower_case(value_for(sheet_.options().columns, "quantity")) == no_quantity_column)
    return std::nullopt;
  if (claimants.empty()) return quantity_by_values(name);

  const TableColumn& chosen = claimants[0];
  if (!std::ranges::all_of(claimants,
                           [&](const TableColumn& column) { return column.equals(chosen); }))
    ask("quantity", claimants, "several columns could hold the quantities");
  if (chosen.claim_to_quantity() < TableColumn::plain_claim && chosen.holds_money()) {
    Columns choices = unheaded_numbers();
    std::erase_if(choices, [&](const TableColumn& column) {
      return column.index() == chosen.index() || (name && name->index() == column.index());
    });
    choices.insert(choices.begin(), chosen);
    ask("quantity", choices, quoted_cell(chosen.heading()) + " seems to hold money, not units",
        "--column quantity=none, if each row is one unit");
  }
  if (const auto other = std::ranges::find_if(
          all, [&](const TableColumn& column) { return column.index() != chosen.index(); });
      other != all.end() && !mapped)
    sheet_.warn(fmt::format("{} is taken as quantity, and not {}", quoted_cell(chosen.heading()),
                            quoted_cell(other->heading())));
  return chosen;
}

std::optional<TableColumn> LongColumns::quantity_by_values(
    const std::optional<TableColumn>& name) const {
  const std::string each_row = "--column quantity=none, if each row is one unit";
  const auto is_name = [&](const TableColumn& column) {
    return name && name->index() == column.index();
  };
  Columns numbers = unheaded_numbers();
  std::erase_if(numbers, is_name);
  if (numbers.size() == 1) {
    const TableColumn& only = numbers[0];
    // A price is the same wherever its product is.
    const bool fixed = name && only.size() > 2 * name->distinct_values() &&
                       only.distinct_pairs(*name) == name->distinct_values();
    if (!only.holds_money() && !fixed && !(only.size() > 3 && only.counts_lines()))
      return guessed(only, "quantity");
  }
  if (!numbers.empty())
    ask("quantity", numbers, "no header says which column holds the quantities", each_row);

  Columns others = where([](const TableColumn& column) {
    return column.holds_numbers() && !column.headed_as_calendar();
  });
  std::erase_if(others, is_name);
  const bool repeats = name && date_ != nullptr && name->distinct_pairs(*date_) < name->size();
  if (!name || (!others.empty() && !repeats))
    ask("quantity", others, "no column seems to hold quantities", name ? each_row : "");
  sheet_.warn(
      "no column holds quantities, so each row counts as one unit; --column quantity=HEADER names "
      "one");
  return std::nullopt;
}

TableColumn LongColumns::guessed(const TableColumn& column, const std::string& key) const {
  sheet_.warn(fmt::format("{0} is taken as {1}, by its values; --column {1}=HEADER names another",
                          quoted_cell(column.heading()), key));
  return column;
}

void LongColumns::ask(const std::string& key, const Columns& choices, const std::string& doubt,
                      const std::string& other_flag) const {
  constexpr std::size_t most_shown = 8;
  std::vector<std::string> flags;
  for (std::size_t i = 0; i < std::min(choices.size(), most_shown); ++i)
    flags.push_back("--column " + quoted_cell(fmt::format("{}={}", key, choices[i].heading())));
  if (flags.empty()) flags.push_back(fmt::format("--column {}=HEADER", key));
  if (!other_flag.empty()) flags.push_back(other_flag);
  throw InputError(fmt::format(
      "{}: was read with a row for each {}, but {}. Choose with {}", sheet_.place(header_),
      date_ == nullptr ? "product and a column for each period" : "date and product", doubt,
      fmt::join(flags, " or ")));
}

}  // namespace selsp
