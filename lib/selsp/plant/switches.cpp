#include "selsp/plant/switches.hpp"

#include <fmt/format.h>

#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"

namespace selsp {
namespace {

template <class Switch>
std::string needs(const char* key, Switch wanted, Switch given) {
  if (wanted == given) return {};
  return fmt::format(R"(it needs {} = "{}", and the plant has "{}")", key, word_for(wanted),
                     word_for(given));
}

std::string long_run_cost_misfit(const Plant& plant) {
  if (plant.has_targets()) return priced_shortage_misfit(plant);
  return plant.spec().horizon ? "it is for the long run, and the plant has a horizon" : "";
}

}  // namespace

const std::vector<std::string>& words_for(Shortage /*tag*/) {
  static const std::vector<std::string> words{"lost", "backorder"};
  return words;
}

const std::vector<std::string>& words_for(Delivery /*tag*/) {
  static const std::vector<std::string> words{"unit", "lot"};
  return words;
}

const std::vector<std::string>& words_for(DemandLaw /*tag*/) {
  static const std::vector<std::string> words{"compound-poisson", "compound-renewal", "lognormal",
                                              "normal",           "history",          "discrete"};
  return words;
}

const std::vector<std::string>& words_for(Timing /*tag*/) {
  static const std::vector<std::string> words{"continuous", "periods"};
  return words;
}

const std::vector<std::string>& weekday_words() {
  static const std::vector<std::string> words{"monday", "tuesday",  "wednesday", "thursday",
                                              "friday", "saturday", "sunday"};
  return words;
}

std::string time_text(const Plant& plant, double time, int digits) {
  const std::string number = rounded_text(time, digits);
  const std::string unit = time_unit_name(plant);
  return fmt::format(
      "{} {}{}", number, unit,
      number != "1" && unit.size() > 2 && unit != "min" && !unit.ends_with('s') ? "s" : "");
}

std::string markov_misfit(const Plant& plant) {
  const PlantSpec& spec = plant.spec();
  return first_misfit({needs("demand", DemandLaw::compound_poisson, spec.demand),
                       needs("delivery", Delivery::unit, spec.delivery),
                       long_run_cost_misfit(plant), shop_floor_misfit(plant)});
}

std::string exact_misfit(const Plant& plant) {
  const PlantSpec& spec = plant.spec();
  if (!plant.planned_in_periods() && spec.demand != DemandLaw::discrete)
    return markov_misfit(plant);
  return first_misfit({needs("timing", Timing::periods, spec.timing),
                       needs("demand", DemandLaw::discrete, spec.demand),
                       long_run_cost_misfit(plant), shop_floor_misfit(plant)});
}

std::string fixed_time_markov_misfit(const Plant& plant) {
  return first_misfit({markov_misfit(plant), random_times_misfit(plant)});
}

std::string priced_shortage_misfit(const Plant& plant) {
  return plant.has_targets() ? "it needs priced shortages, and the plant has a fill_rate target"
                             : "";
}

std::string random_times_misfit(const Plant& plant) {
  return plant.has_random_times()
             ? "it needs fixed times, and the plant has a setup_time_cv or unit_time_cv"
             : "";
}

std::string lots_misfit(const Plant& plant) {
  return needs("delivery", Delivery::lot, plant.spec().delivery);
}

std::string lot_rules_misfit(const Plant& plant) {
  return plant.has_lot_rules()
             ? "it needs runs of any size, and the plant has a min_lot or lot_multiple"
             : "";
}

std::string shop_floor_misfit(const Plant& plant) {
  return first_misfit(
      {lot_rules_misfit(plant),
       plant.rests() ? "it needs a machine that works every day, and the plant has days_per_week"
                     : ""});
}

std::string first_misfit(const std::vector<std::string>& reasons) {
  for (const std::string& reason : reasons) {
    if (!reason.empty()) return reason;
  }
  return {};
}

void require_fit(const std::string& method, const std::string& reason) {
  if (!reason.empty())
    throw InputError(fmt::format("{} does not fit the plant: {}", method, reason));
}

}  // namespace selsp
