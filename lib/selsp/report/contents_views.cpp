// What a file or the catalogue holds.

#include <fmt/format.h>

#include "selsp/report/json_parts.hpp"
#include "selsp/report/text_parts.hpp"
#include "selsp/report/text_table.hpp"
#include "selsp/report/views.hpp"

namespace selsp {

View view_saved_policy(const SavedPolicy& saved) {
  const Description description = saved.describe();
  Json json{{"policy", saved.name()}, {"kind", description.kind}};
  std::string text = fmt::format("Policy: {}\n{}", saved.name(), description.text);
  if (const auto training = saved.training())
    json.update({{"steps", training->steps}, {"seed", training->seed}});
  for (const auto& [key, fact] : description.facts)
    json[key] = std::visit([](const auto& value) { return Json(value); }, fact);
  if (const SavedRule* rule = saved.as_rule()) {
    json["settings"] = settings_json(*rule);
    text += settings_text(*rule);
  }
  if (const PolicyTable* table = saved.table()) {
    json.update(bounds_json(table->bounds));
    text += bounds_text(table->bounds);
  }
  if (const Plant* plant = saved.original_plant()) {
    json.update({{"plant", plant->spec().name}, {"caps", caps_json(*plant, description.caps)}});
    TextTable table({"product", "stock cap"});
    for (int n = 0; n < plant->size(); ++n)
      table.add({(*plant)[n].name, std::to_string(description.caps[n])});
    text += fmt::format("Plant: {}\n{}", plant->spec().name, table.str());
  }
  return make_view(text, json);
}

View view_catalogue(const MethodCatalogue& catalogue) {
  TextTable table({"policy", "label", "command", "what it is"}, 4);
  Json json;
  for (const Method& method : catalogue.methods()) {
    const char* command =
        std::array{"search", "search", "solve", "train"}[static_cast<int>(method.kind)];
    table.add({method.name, method.label, command, method.summary});
    json["policies"].push_back({{"name", method.name},
                                {"label", method.label.empty() ? Json() : Json(method.label)},
                                {"command", command},
                                {"summary", method.summary}});
  }
  return make_view(table.str(), json);
}

}  // namespace selsp
