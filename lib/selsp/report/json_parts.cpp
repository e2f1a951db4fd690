#include "selsp/report/json_parts.hpp"

#include "selsp/policy/tally.hpp"

namespace selsp {

View make_view(std::string text, const Json& json) { return {std::move(text), json}; }

std::string View::json() const {
  Json whole = object;
  whole["warnings"] = warnings;
  return whole.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

View with_stop(View view, StopReason reason) {
  if (reason == StopReason::interrupted)
    view.warnings.emplace_back("stopped early; this is the best so far");
  if (reason == StopReason::step_limit)
    view.warnings.emplace_back("stopped before the bounds met the tolerance");
  return view;
}

Json performance_json(const Plant& plant, const Performance& performance) {
  Json json{{"cost", performance.cost.mean}, {"half_width", performance.cost.half_width}};
  Json products = Json::array();
  for (int n = 0; n < std::ssize(performance.products); ++n) {
    const ProductService& service = performance.products[n];
    Json& product =
        products.emplace_back(Json{{"name", plant[n].name},
                                   {"fill_rate", service.fill_rate.mean},
                                   {"fill_rate_half_width", service.fill_rate.half_width},
                                   {"mean_stock", service.mean_stock}});
    if (service.runs)
      product.update(
          {{"mean_lot", service.runs->mean_lot}, {"setup_rate", service.runs->setup_rate}});
    if (plant.backorders()) product["mean_backlog"] = service.mean_backlog;
    if (const auto& cycle = service.cycle_service)
      product.update(
          {{"cycle_service", cycle->mean}, {"cycle_service_half_width", cycle->half_width}});
  }
  if (!products.empty()) {
    if (plant.has_targets()) {
      const TargetVerdict verdict = judge_targets(plant, performance);
      json["meets_targets"] = verdict == TargetVerdict::met;
      json["targets"] = std::array{"met", "unclear", "missed"}[static_cast<int>(verdict)];
    }
    const auto& [setup, production, holding, shortage] = performance.split;
    json["cost_split"] = {
        {"setup", setup}, {"production", production}, {"holding", holding}, {"shortage", shortage}};
    const MachineShares& machine = performance.machine;
    json["machine"] = {
        {"idle", machine.idle}, {"setup", machine.setup}, {"production", machine.production}};
  }
  json["products"] = std::move(products);
  return json;
}

Json bounds_json(const CostBounds& bounds) {
  return {{"lower", bounds.lower},
          {"upper", bounds.upper},
          {"converged", bounds.converged()},
          {"sweeps", bounds.sweeps}};
}

Json omissions_json(const std::vector<Omission>& omitted) {
  Json json = Json::array();
  for (const Omission& omission : omitted)
    json.push_back({{"name", omission.name}, {"reason", omission.reason}});
  return json;
}

Json settings_json(const SavedRule& rule) {
  const NamedSettings& saved = rule.named();
  Json json;
  for (std::size_t i = 0; i < saved.settings.shared.size(); ++i)
    json[rule.rule().shared_parameters[i]] = saved.settings.shared[i];
  if (rule.rule().has_sequence) {
    json["sequence"] = Json::array();
    for (const int n : saved.settings.sequence) json["sequence"].push_back(saved.products[n]);
  }
  for (std::size_t n = 0; n < saved.products.size(); ++n) {
    Json product{{"name", saved.products[n]}};
    for (std::size_t i = 0; i < rule.rule().parameters.size(); ++i) {
      product[rule.rule().parameters[i].name] = saved.settings.values[i][n];
    }
    json["products"].push_back(std::move(product));
  }
  return json;
}

Json caps_json(const Plant& plant, const std::vector<int>& caps) {
  Json json = Json::object();
  for (int n = 0; n < plant.size(); ++n) json[plant[n].name] = caps[n];
  return json;
}

}  // namespace selsp
