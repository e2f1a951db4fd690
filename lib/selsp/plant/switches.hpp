#pragma once

#include <string>
#include <vector>

#include "selsp/plant/plant.hpp"

namespace selsp {

/// The words for each switch's values in a plant file, in the order of its enumeration.
const std::vector<std::string>& words_for(Shortage);
const std::vector<std::string>& words_for(Delivery);
const std::vector<std::string>& words_for(DemandLaw);
const std::vector<std::string>& words_for(Timing);

template <class Switch>
const std::string& word_for(Switch value) {
  return words_for(value)[static_cast<std::size_t>(value)];
}

/// From "monday".
const std::vector<std::string>& weekday_words();

/// "day", or "time unit".
inline std::string time_unit_name(const Plant& plant) {
  return plant.spec().time_unit.empty() ? "time unit" : plant.spec().time_unit;
}

/// "2.5 days", with so many digits.
std::string time_text(const Plant& plant, double time, int digits);

// Each of these is empty if the plant is as a method needs it, and otherwise names the switch.

/// The semi-Markov model: compound Poisson demand, unit delivery, priced shortages, and the long
/// run.
std::string markov_misfit(const Plant& plant);
/// That model, or the one of discrete demand under Timing::periods.
std::string exact_misfit(const Plant& plant);
/// The semi-Markov model with fixed times, as Löhndorf and Minner 2013 have it.
std::string fixed_time_markov_misfit(const Plant& plant);
std::string priced_shortage_misfit(const Plant& plant);
std::string random_times_misfit(const Plant& plant);
std::string lots_misfit(const Plant& plant);
/// Runs of any size, on every day.
std::string shop_floor_misfit(const Plant& plant);
std::string lot_rules_misfit(const Plant& plant);

/// The first that is not empty.
std::string first_misfit(const std::vector<std::string>& reasons);
/// Throws InputError unless `reason` is empty.
void require_fit(const std::string& method, const std::string& reason);

/// Whether two plants differ in nothing but their own names and the order of their products.
bool same_problem(const Plant& first, const Plant& second);

}  // namespace selsp
