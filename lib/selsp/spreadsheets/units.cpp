#include "selsp/spreadsheets/units.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"
#include "selsp/plant/time_units.hpp"

namespace selsp {
namespace {

/// The power of time in a key's dimension.
double time_power(const std::string& key) {
  if (listed(" unit_time setup_time horizon min_run_time ", key)) return 1;
  if (listed(" demand_mean demand_variance production_rate holding_cost backorder_cost ", key))
    return -1;
  if (key == "demand_sd") return -0.5;
  return key == "demand_cv" ? 0.5 : 0;
}

/// The length of the space or bracket beyond ASCII that the text begins with, or 0.
std::size_t wide_punctuation(std::string_view text) {
  for (const std::string_view mark : {"\u00A0", "\u202F", "\u2009", "\u3000", "\uFF08", "\uFF09"}) {
    if (text.starts_with(mark)) return mark.size();
  }
  return 0;
}

bool is_filler(std::string_view word) {
  return is_counting_word(word) || is_currency(word) ||
         listed(
             " per in of a and setup changeover change lot run batch order avg average mean cycle "
             "cycles shot shots stroke strokes ",
             word);
}

double time_ratio(TimeWord given, const UnitConverter& plant, bool of_machine) {
  auto own = time_word(plant.time_unit.empty() ? "day" : lower_case(plant.time_unit));
  if (!own)
    throw InputError(
        fmt::format("it cannot be converted to the plant's time_unit '{}'", plant.time_unit));
  for (TimeWord* word : {&given, &*own}) {
    if (of_machine && plant.days_per_week < 7 && word->length >= 7)
      word->length *= plant.days_per_week / 7.0;
  }
  if (given.in_hours == own->in_hours) return given.length / own->length;
  if (!plant.hours_per_day) {
    throw InputError(
        "converting between hours and days needs the machine's working hours: give "
        "--hours-per-day, or hours_per_day in the plant file");
  }
  return given.length / own->length * std::pow(*plant.hours_per_day, given.in_hours ? -1 : 1);
}

/// The unit of the first part of "1:30" or "1:30:15".
std::string leading_unit(const std::string& key, const Measure& cell,
                         std::string_view header_unit) {
  const std::vector<std::string> words = words_of(header_unit);
  const bool hours = any_listed(" h hh hr hrs hour hours ", words);
  const bool minutes_seconds =
      !hours && any_listed(" m mm min mins ", words) && any_listed(" s ss sec secs ", words);
  const auto ask = [&](std::string_view cause) {
    return InputError(fmt::format(
        "{0}; settle it with --unit {1}=h:mm or --unit {1}=mm:ss, or write a number", cause, key));
  };
  if (cell.unit == three_part_time) {
    if (minutes_seconds && cell.value >= 1)
      throw ask("the header says minutes and seconds, and the cell has hours too");
    return "h";
  }
  if (hours || minutes_seconds) return hours ? "h" : "min";
  // A setup of "1:30" is an hour and a half on any line, but a cycle may well be 90 seconds.
  if (names_time(header_unit) || key == "unit_time")
    throw ask("a time with a colon could be hours or minutes");
  return "h";
}

}  // namespace

std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words(1);
  const auto close = [&] {
    if (!words.back().empty()) words.emplace_back();
  };
  unsigned char before = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto letter = static_cast<unsigned char>(text[at]);
    if (const std::size_t length = wide_punctuation(text.substr(at)); length > 0) {
      close();
      at += length - 1;
    } else if (std::isalnum(letter) != 0 || letter >= 0x80) {
      if (std::isupper(letter) != 0 && std::islower(before) != 0) close();
      words.back() += static_cast<char>(std::tolower(letter));
    } else {
      close();
      if (letter == '/' || letter == '%') words.back() = letter == '/' ? "per" : "percent";
      close();
    }
    before = letter;
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

bool is_currency(std::string_view text) {
  return listed(
      " $ € £ ¥ ₹ r$ us$ eur usd gbp chf brl inr jpy cad aud sek dkk nok pln kr zł euro euros "
      "dollars ",
      lower_case(text));
}

bool is_counting_word(std::string_view word) {
  return listed(
      " unit units u pc pcs piece pieces item items each ea part parts case cases bottle bottles "
      "can cans box boxes pack packs pallet pallets ",
      word);
}

bool is_unit_word(std::string_view word) {
  return is_filler(word) || listed(" percent hh mm ss ", word) || time_word(word);
}

bool names_time(std::string_view unit) { return !time_word_in(unit).empty(); }

bool names_clock_time(std::string_view unit) {
  return unit.find(':') != std::string_view::npos ||
         time_word(time_word_in(unit)).value_or(TimeWord()).in_hours;
}

std::string time_word_in(std::string_view unit) {
  for (const std::string& word : words_of(unit)) {
    if (time_word(word)) return word;
  }
  return "";
}

bool depends_on_time(const std::string& key) { return time_power(key) != 0; }

double UnitConverter::factor(const std::string& key, std::string_view unit) const {
  const double power = time_power(key);
  const auto refuse = [&](std::string_view why) {
    throw InputError(fmt::format("'{}' is no unit for {}{}", trimmed(unit), key, why));
  };
  const std::vector<std::string> words = words_of(unit);
  double factor = 1;
  int times = 0;
  bool unknown = false;
  for (auto word = words.begin(); word != words.end(); ++word) {
    const bool divides = std::find(words.begin(), word, "per") != word;
    if (const auto time = time_word(*word)) {
      const bool inverted =
          power == 1 ? divides : !divides && std::find(word, words.end(), "per") != words.end();
      ++times;
      if (power == 0 || times > 1) refuse("");
      if (inverted && word->find("ly") == std::string::npos && *word != "annual")
        refuse(power == 1 ? "; a rate belongs under production_rate"
                          : "; a time belongs under unit_time");
      factor *=
          std::pow(time_ratio(*time, *this,
                              listed(" unit_time setup_time production_rate min_run_time ", key)),
                   power);
    } else if (*word == "percent") {
      if (!key.ends_with("_cv") && key != "fill_rate" && key != "cycle_service")
        refuse("; give the amount itself");
      factor /= 100;
    } else if (std::isdigit(static_cast<unsigned char>(word->front())) != 0 ||
               listed(" k m ms thousand thousands million millions dozen ct cent cents shift "
                      "shifts quarter ",
                      *word)) {
      refuse("; multiply it out");
    } else {
      unknown = unknown || !is_filler(*word);
    }
  }
  // Beside a known time, another word can only be what is counted, such as kg.
  if (unknown && times == 0 && power != 0) refuse("; use s, min, h, day, week, month or year");
  return factor;
}

double UnitConverter::converted(const std::string& key, const Measure& cell,
                                std::string_view header_unit) const {
  if (cell.unit == two_part_time || cell.unit == three_part_time) {
    if (time_power(key) != 1) throw InputError(fmt::format("a time with a colon is no {}", key));
    return cell.value * factor(key, leading_unit(key, cell, header_unit));
  }
  const std::vector<std::string> words = words_of(cell.unit);
  if (names_time(cell.unit)) return cell.value * factor(key, cell.unit);
  if (std::ranges::count(words, "percent") > 0)
    return cell.value * factor(key, cell.unit + " per " + time_word_in(header_unit));
  if (!std::ranges::all_of(words, is_filler))
    throw InputError(fmt::format("'{}' is no unit for {}", cell.unit, key));
  return cell.value * factor(key, header_unit);
}

}  // namespace selsp
