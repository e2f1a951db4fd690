#include "selsp/spreadsheets/column_evidence.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_set>

#include "selsp/core/text.hpp"
#include "selsp/spreadsheets/dates.hpp"
#include "selsp/spreadsheets/headers.hpp"
#include "selsp/spreadsheets/numbers.hpp"
#include "selsp/spreadsheets/period_labels.hpp"
#include "selsp/spreadsheets/units.hpp"

namespace selsp {
namespace {

constexpr std::string_view product_words =
    " product sku item article material part model gtin ean upc artikel artikelnummer produkt "
    "produit producto produto articulo artículo prodotto ";
constexpr std::string_view grouping_words =
    " category group family type class line brand color colour size weight status count ";
constexpr std::string_view quantity_words =
    " quantity qty units pieces pcs cases demand sold menge anzahl stück stk quantité quantite qté "
    "qte cantidad quantidade quantità aantal ";
constexpr std::string_view money_words =
    " price unitprice cost costs revenue value turnover profit margin discount tax vat freight "
    "preis umsatz prix precio preço valor ";
constexpr std::string_view bookkeeping_words =
    " id no nr number num index row line pos position invoice order document doc receipt "
    "transaction customer client store shop warehouse plant "
    "location region country city zip postal channel kunde beleg auftrag ";

}  // namespace

TableColumn::TableColumn(const Sheet& sheet, std::size_t header,
                         const std::vector<std::size_t>& rows, std::size_t index)
    : sheet_(&sheet),
      header_(header),
      rows_(&rows),
      index_(index),
      words_(words_of(heading().substr(0, 200))) {}

template <class Test>
double TableColumn::share_of(const Test& test) const {
  constexpr std::size_t sample = 500;
  double filled = 0;
  double passed = 0;
  for (std::size_t i = 0; i < size(); i += 1 + size() / sample) {
    if (cell(i).empty() || cell(i) == "-") continue;
    filled += 1;
    passed += test(cell(i)) ? 1 : 0;
  }
  return passed / std::max(1.0, filled);
}

int TableColumn::claim_to_name() const {
  if (is_mapped(sheet_->options(), "name", heading())) return mapped;
  // "Order Lines/Product" is a product, and "Product/Category" is none.
  const std::string_view last_part = heading().substr(heading().rfind('/') + 1);
  const std::vector<std::string> words = words_of(last_part.substr(0, 200));
  const bool of_product = any_listed(product_words, words);
  const bool of_anything = words.size() == 1 && listed(" name id code ", words[0]);
  if (is_heading_for("name", last_part)) return of_anything ? 1 : plain_claim;
  if (headed_as_money() || any_listed(grouping_words, words) || any_listed(quantity_words, words))
    return 0;
  return of_product || any_listed(" description bezeichnung ", words) ? 1 : 0;
}

int TableColumn::claim_to_quantity() const {
  if (is_mapped(sheet_->options(), "quantity", heading())) return mapped;
  if (headed_as_money() || any_listed(" stock inventory hand forecast returned returns ", words_))
    return 0;
  if (words_ == std::vector<std::string>{"quantity"}) return plain_claim + 2;
  // These could be money.
  const bool vague = any_listed(" sales amount orders ", words_) &&
                     !any_listed(quantity_words, words_) && !any_listed(" unit ", words_);
  if (is_heading_for("quantity", heading())) return vague ? 1 : plain_claim + 1;
  if (any_listed(quantity_words, words_)) return plain_claim;
  return vague && !headed_as_bookkeeping() && !any_listed(product_words, words_) ? 1 : 0;
}

bool TableColumn::headed_as_money() const {
  const std::string_view text = heading();
  const bool with_sign = text.find('$') != std::string_view::npos ||
                         text.find("€") != std::string_view::npos ||
                         text.find("£") != std::string_view::npos;
  return with_sign || any_listed(money_words, words_) ||
         (words_.size() > 1 && std::ranges::any_of(words_, is_currency));
}

bool TableColumn::headed_only_as_money() const {
  return headed_as_money() && std::ranges::all_of(words_, [](const std::string& word) {
           return listed(money_words, word) || is_currency(word) ||
                  listed(" unit per total net gross sales avg average ", word);
         });
}

bool TableColumn::headed_as_bookkeeping() const {
  return heading() == "#" || any_listed(bookkeeping_words, words_);
}

bool TableColumn::headed_as_calendar() const {
  const auto of_calendar = [](const std::string& word) {
    return unit_in_heading(word) || listed(
                                        " of no nr num number name iso fiscal calendar weekday "
                                        "weekend holiday dow hour time ",
                                        word);
  };
  return !words_.empty() && std::ranges::all_of(words_, of_calendar) &&
         !listed(" no nr num number name ", words_[0]);
}

double TableColumn::share_filled() const {
  std::size_t filled = 0;
  for (std::size_t i = 0; i < size(); ++i) filled += cell(i).empty() ? 0 : 1;
  return static_cast<double>(filled) / static_cast<double>(size());
}

bool TableColumn::holds_numbers() const { return share_of(looks_like_count) > 0.5; }

bool TableColumn::holds_texts() const {
  return share_of([](std::string_view text) {
           const auto measure = parse_measure(text);
           return !looks_like_count(text) &&
                  !(measure && text.find(' ') != std::string_view::npos &&
                    measure->unit.find(' ') == std::string::npos);
         }) > 0.7;
}

bool TableColumn::holds_dates() const {
  return share_of([](std::string_view text) { return looks_like_date(text, false); }) > 0.5;
}

bool TableColumn::holds_weekdays() const {
  return share_of([](std::string_view text) { return is_weekday_name(lower_case(text)); }) > 0.5;
}

bool TableColumn::holds_years() const {
  return share_of([](std::string_view text) {
           const double year = text.size() == 4 ? plain_number(text).value_or(0) : 0;
           return year >= 1990 && year <= 2060;
         }) == 1;
}

bool TableColumn::holds_money() const { return share_of(looks_like_money) > 0.3; }

bool TableColumn::holds_positions() const {
  constexpr double highest = 1e7;
  std::set<double> values;
  for (std::size_t i = 0; i < size(); ++i) {
    const double value = plain_number(cell(i)).value_or(-1);
    if (value < 0 || value > highest || value != std::floor(value)) return false;
    values.insert(value);
  }
  const auto steps_by = [&](double first, double step) {
    return *values.begin() == first &&
           *values.rbegin() == first + step * static_cast<double>(values.size() - 1) &&
           std::ranges::all_of(values, [&](double value) { return std::fmod(value, step) == 0; });
  };
  return steps_by(0, 1) || steps_by(1, 1) || steps_by(10, 10);
}

bool TableColumn::counts_lines() const {
  const auto value = [&](std::size_t i) { return plain_number(cell(i)).value_or(-1); };
  const double first = value(0);
  const double step = first == 10 ? 10 : 1;
  bool rises = false;
  for (std::size_t i = 1; i < size(); ++i) {
    if (value(i) != first && value(i) != value(i - 1) + step) return false;
    rises = rises || value(i) != first;
  }
  return rises && holds_positions();
}

std::size_t TableColumn::distinct_values() const { return distinct_pairs(*this); }

std::size_t TableColumn::distinct_pairs(const TableColumn& other) const {
  const std::hash<std::string_view> hash;
  std::unordered_set<std::size_t> pairs;  // a rare collision changes no verdict
  for (std::size_t i = 0; i < size(); ++i)
    pairs.insert(hash(cell(i)) * 0x9E3779B1 + hash(other.cell(i)));
  return pairs.size();
}

bool TableColumn::equals(const TableColumn& other) const {
  for (std::size_t i = 0; i < size(); ++i) {
    if (cell(i) != other.cell(i)) return false;
  }
  return true;
}

}  // namespace selsp
