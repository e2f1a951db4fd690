#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "selsp/core/progress.hpp"

namespace selsp {

using Json = nlohmann::ordered_json;

/// A result, worded for a person and as one JSON object for a program.
struct View {
  std::string text;
  Json object;
  std::vector<std::string> warnings;

  /// The same, with these warnings before its own.
  [[nodiscard]] View after(std::vector<std::string> earlier) const {
    earlier.insert(earlier.end(), warnings.begin(), warnings.end());
    return {text, object, std::move(earlier)};
  }
  /// The object with the warnings.
  [[nodiscard]] std::string json() const;
};

View make_view(std::string text, const Json& json);
/// With a warning, unless the work was finished.
View with_stop(View view, StopReason reason);

}  // namespace selsp
