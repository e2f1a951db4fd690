#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace selsp {

/// A result, worded for a person and as one JSON object for a program.
struct View {
  std::string text;
  std::string json;
};

using Json = nlohmann::ordered_json;

View make_view(std::string text, const Json& json);

}  // namespace selsp
