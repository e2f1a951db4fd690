#pragma once

#include <string>
#include <string_view>

namespace selsp {

/// A user's text as a CSV field. Text that a spreadsheet would run as a formula gets an apostrophe.
std::string csv_text(std::string_view text);

}  // namespace selsp
