// What a file or the catalogue holds.

#include <fmt/format.h>

#include "selsp/core/text.hpp"
#include "selsp/learning/piecewise_basis.hpp"
#include "selsp/report/json_parts.hpp"
#include "selsp/report/text_parts.hpp"
#include "selsp/report/text_table.hpp"
#include "selsp/report/views.hpp"

namespace selsp {
namespace {

std::string describe(const SavedRule& saved, Json& json) {
  json["kind"] = "rule";
  json["settings"] = settings_json(saved);
  return settings_text(saved);
}

std::string describe_plant(const Plant& plant, const std::vector<int>& caps, Json& json) {
  json["plant"] = plant.spec().name;
  json["caps"] = caps_json(plant, caps);
  TextTable table({"product", "stock cap"});
  for (int n = 0; n < plant.size(); ++n) table.add({plant[n].name, std::to_string(caps[n])});
  return fmt::format("Plant: {}\n{}", plant.spec().name, table.str());
}

std::string describe(const SavedTable& saved, Json& json) {
  const PolicyTable& table = *saved.content;
  json["kind"] = "table";
  json["states"] = table.grid.states();
  json.update(bounds_json(table.bounds));
  return fmt::format("An action and a relative value for each of {} states\n{}{}",
                     describe_count(static_cast<double>(table.grid.states())),
                     bounds_text(table.bounds),
                     describe_plant(saved.plant, table.grid.caps(), json));
}

std::string describe(const SavedAvi& saved, Json& json) {
  const AviState& state = *saved.content;
  const AviSettings& settings = state.settings;
  const auto& basis = dynamic_cast<const PiecewiseBasis&>(*state.function.basis);
  json.update({{"kind", "value-function"},
               {"steps", state.steps},
               {"seed", settings.seed},
               {"discount_rate", settings.discount_rate},
               {"step_size", settings.first_step_size},
               {"step_size_decay", settings.step_size_decay},
               {"sampled_costs", settings.sampled_costs},
               {"bins", basis.bins()},
               {"pair_bins", basis.pair_bins()}});
  return fmt::format(
      "A value function of {} weights after {} steps with seed {}\n"
      "Discount rate {}, step size {} with decay {}, {} bins, {} pair bins\n{}",
      describe_count(static_cast<double>(state.function.weights.size())), state.steps,
      settings.seed, settings.discount_rate, settings.first_step_size, settings.step_size_decay,
      basis.bins(), basis.pair_bins(),
      describe_plant(saved.plant, state.function.limits.caps, json));
}

std::string describe(const SavedLearned& saved, Json& json) {
  const ActorCriticState& state = *saved.content;
  json.update({{"kind", "networks"},
               {"steps", state.steps},
               {"planned_steps", state.planned_steps},
               {"seed", state.seed}});
  return fmt::format(
      "An actor of {} weights and a critic of {}, after {} of {} planned steps with seed {}\n{}",
      state.actor.weights.size(), state.critic.weights.size(), state.steps, state.planned_steps,
      state.seed, describe_plant(saved.plant, state.view.limits.caps, json));
}

const char* command_for(const Method& method) {
  if (method.kind == Method::Kind::exact) return "solve";
  return method.kind == Method::Kind::training ? "train" : "search";
}

}  // namespace

View view_saved_policy(const SavedPolicy& saved) {
  Json json{{"policy", policy_name(saved)}};
  const std::string text =
      std::visit([&](const auto& content) { return describe(content, json); }, saved);
  return make_view(fmt::format("Policy: {}\n{}", policy_name(saved), text), json);
}

View view_catalogue() {
  TextTable table({"policy", "label", "command", "what it is"}, 4);
  Json json;
  for (const Method& method : catalogue()) {
    table.add({method.name, method.label, command_for(method), method.summary});
    json["policies"].push_back({{"name", method.name},
                                {"label", method.label.empty() ? Json() : Json(method.label)},
                                {"command", command_for(method)},
                                {"summary", method.summary}});
  }
  return make_view(table.str(), json);
}

}  // namespace selsp
