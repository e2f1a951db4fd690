#include "selsp/spreadsheets/period_labels.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <vector>

#include "selsp/core/text.hpp"
#include "selsp/spreadsheets/dates.hpp"
#include "selsp/spreadsheets/units.hpp"

namespace selsp {
namespace {

using Unit = PeriodLabel::Unit;

struct UnitWords {
  Unit unit;
  std::string_view words;
  std::string_view letters;  ///< That mark it only beside a number.
};

constexpr std::array<UnitWords, 6> unit_words{
    {{Unit::day, " day tag jour dia día ", " d "},
     {Unit::week, " week wk kw cw woche kalenderwoche semaine semana settimana ", " w sem "},
     {Unit::month, " month mth mon monat mois mes mês mese maand ", " m "},
     {Unit::quarter, " quarter qtr quartal trimestre ", " q "},
     {Unit::year, " year yr fy jahr année annee año ano anno jaar ", " y "},
     {Unit::unknown, " period periode période periodo período ", " p t "}}};

/// Runs of digits and runs of letters.
struct LabelParts {
  std::vector<std::string_view> numbers;
  std::optional<Unit> unit;
  int named_month = 0;
};

std::optional<LabelParts> label_parts(std::string_view text) {
  const auto kind_of = [](unsigned char letter) {
    return std::isdigit(letter) != 0                     ? '0'
           : std::isalpha(letter) != 0 || letter >= 0x80 ? 'a'
                                                         : ' ';
  };
  LabelParts parts;
  while (!text.empty()) {
    std::size_t length = 1;
    while (length < text.size() && kind_of(text[length]) == kind_of(text[0])) ++length;
    const std::string_view run = text.substr(0, length);
    text.remove_prefix(length);
    if (kind_of(run[0]) == '0') {
      parts.numbers.push_back(run);
    } else if (kind_of(run[0]) == ' ') {
      if (run.find_first_not_of(" -/.,_'#") != std::string_view::npos) return std::nullopt;
    } else if (const std::string word = lower_case(run);
               month_named(word) > 0 && parts.named_month == 0) {
      parts.named_month = month_named(word);
    } else {
      const auto* found = std::ranges::find_if(unit_words, [&](const UnitWords& entry) {
        return listed(entry.words, word) || listed(entry.letters, word);
      });
      if (found == unit_words.end()) return std::nullopt;
      if (!parts.unit || found->unit != Unit::year) parts.unit = found->unit;
    }
  }
  return parts;
}

int whole_number(std::string_view digits) {
  return digits.size() > 6 ? -1 : static_cast<int>(plain_number(digits).value_or(-1));
}

PeriodLabel in_year(Unit unit, std::string_view year, int number) {
  const int value = whole_number(year);
  const bool is_short = year.size() == 2;
  return {unit, is_short ? value + (value < 70 ? 2000 : 1900) : value, number, is_short};
}

std::optional<PeriodLabel> from_parts(const LabelParts& parts) {
  const std::vector<std::string_view>& numbers = parts.numbers;
  if (parts.named_month > 0) {
    if (numbers.empty()) return PeriodLabel{Unit::month, std::nullopt, parts.named_month};
    return numbers.size() == 1 ? std::optional(in_year(Unit::month, numbers[0], parts.named_month))
                               : std::nullopt;
  }
  const Unit unit = parts.unit.value_or(Unit::unmarked);
  if (numbers.size() == 2 && unit != Unit::year && unit != Unit::day) {
    const bool year_first =
        numbers[0].size() == 4 ||
        (unit == Unit::unmarked && numbers[1].size() == 2 && whole_number(numbers[0]) > 12);
    return in_year(unit, numbers[year_first ? 0 : 1], whole_number(numbers[year_first ? 1 : 0]));
  }
  if (numbers.size() != 1) return std::nullopt;
  if (unit == Unit::year) return in_year(unit, numbers[0], 1);
  if (numbers[0].size() == 6)
    return in_year(unit, numbers[0].substr(0, 4), whole_number(numbers[0].substr(4)));
  if (unit == Unit::unmarked || numbers[0].size() > 4) return std::nullopt;
  return PeriodLabel{unit, std::nullopt, whole_number(numbers[0])};
}

}  // namespace

std::optional<PeriodLabel> period_label(std::string_view text, bool digits_alone) {
  constexpr std::size_t longest_label = 40;
  if (text.size() > longest_label) return std::nullopt;
  // "09.2025" is a month too, but "12.25" and "1.2025" are more likely numbers.
  const bool month_and_year =
      text.size() == 7 && text.substr(2, 3) == ".20" && text.substr(0, 2) <= "12";
  if (plain_number(text) && !month_and_year &&
      !(digits_alone && text.size() >= 6 &&
        (text.size() == 7 || text.find('.') == std::string_view::npos)))
    return std::nullopt;
  const auto parts = label_parts(text);
  const auto label = parts ? from_parts(*parts) : std::nullopt;
  if (!label || label->number < 0 || !label->year)
    return label && label->number >= 0 ? label : std::nullopt;
  const int most = label->unit == Unit::month ? 12 : label->unit == Unit::quarter ? 4 : 53;
  const bool possible = *label->year >= 1900 && *label->year <= 2200 && label->number <= most &&
                        (label->number > 0 || label->unit == Unit::week);
  return possible ? label : std::nullopt;
}

std::optional<PeriodLabel::Unit> unit_in_heading(std::string_view heading) {
  const std::vector<std::string> words = words_of(heading.substr(0, 100));
  // In "Sales per month" and "Day of week" the unit is not what the cells count.
  if (any_listed(" per ", words) ||
      (any_listed(" day ", words) && any_listed(" week year ", words)))
    return std::nullopt;
  for (const UnitWords& entry : unit_words) {
    if (any_listed(entry.words, words)) return entry.unit;
  }
  return std::nullopt;
}

std::string word_for(PeriodLabel::Unit unit) {
  const auto* found = std::ranges::find(unit_words, unit, &UnitWords::unit);
  return found == unit_words.end()
             ? ""
             : std::string(found->words.substr(1, found->words.find(' ', 1) - 1));
}

}  // namespace selsp
