#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace selsp {

/// A user's text as a CSV field. Text that a spreadsheet would run as a formula gets an apostrophe.
std::string csv_text(std::string_view text);

/// What a CSV file with these texts must begin with: a byte-order mark if they have accents, which
/// Excel would garble without it, and else nothing.
std::string_view csv_start(const std::vector<std::string>& texts);

}  // namespace selsp
