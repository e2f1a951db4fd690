#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace selsp {

std::string lower_case(std::string_view text);

bool is_ascii(std::string_view text);
/// Without the blanks at its ends, non-breaking ones too.
std::string_view trimmed(std::string_view text);

/// Nothing unless all of the text is a finite number as programs write it.
std::optional<double> plain_number(std::string_view text);

std::size_t edit_distance(std::string_view from, std::string_view to);

/// The end of an error message about an unknown `word`: the nearest of `known`, or all of them.
std::string suggestion(std::string_view word, const std::vector<std::string>& known);

/// The place of `word` among `words`, in any letter case. Throws InputError, calling it a `kind`.
std::size_t place_of_word(std::string_view word, const std::vector<std::string>& words,
                          std::string_view kind = "word");

/// `list` is words with a space before and after each.
bool listed(std::string_view list, std::string_view word);
bool any_listed(std::string_view list, const std::vector<std::string>& words);

/// For a message: "A, B and C", or the first five "and 4 more".
std::string some_of(const std::vector<std::string>& items);

/// With so many significant digits, but all those before the point.
std::string rounded_text(double value, int digits);

/// "1 product", "3 products": for nouns whose plural ends in s.
std::string counted(std::size_t count, std::string_view noun);

/// A count as a person would say it: "70,304", "4.1 million", "2.3e+21".
std::string describe_count(double count);

}  // namespace selsp
