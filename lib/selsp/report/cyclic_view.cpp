#include <fmt/format.h>

#include "selsp/report/text_parts.hpp"
#include "selsp/report/text_table.hpp"
#include "selsp/report/views.hpp"

namespace selsp {
namespace {

Json schedule_json(const Plant& plant, const CyclicSchedule& schedule) {
  Json json{
      {"cost", schedule.cost}, {"period", schedule.period}, {"multipliers", schedule.multipliers}};
  for (const auto& [product, setup_start, start, end, quantity] : schedule.runs) {
    json["schedule"].push_back({{"product", plant[product].name},
                                {"setup_start", setup_start},
                                {"start", start},
                                {"end", end},
                                {"quantity", quantity}});
  }
  return json;
}

/// Each product's first run; the later ones follow at its cycle.
std::string timing_text(const Plant& plant, const CyclicSchedule& schedule) {
  TextTable table({"product", "multiplier", "first setup", "start", "end", "every", "lot"});
  const auto time = [&](double value) { return format_like(value, schedule.period); };
  for (const auto& [product, setup_start, start, end, quantity] : schedule.runs) {
    const double cycle = schedule.multipliers[product] * schedule.period;
    if (setup_start >= cycle) continue;
    table.add({plant[product].name, std::to_string(schedule.multipliers[product]),
               time(setup_start), time(start), time(end), time(cycle),
               fmt::format("{:.6g}", quantity)});
  }
  return table.str();
}

}  // namespace

View view_cyclic(const Plant& plant, const CyclicSolution& solution) {
  TextTable costs({"for steady demand", "cost " + per_time_unit(plant), "period"});
  costs.add({"lower bound", fmt::format("{:.6g}", solution.lower), ""});
  for (const auto& [name, schedule] : {std::pair{"basic period", &solution.basic_period},
                                       {"common cycle", &solution.common_cycle}}) {
    costs.add(
        {name, fmt::format("{:.6g}", schedule->cost), fmt::format("{:.5g}", schedule->period)});
  }
  std::vector<std::string> warnings;
  if (plant.has_lot_rules())
    warnings.emplace_back(
        "these schedules ignore min_lot and lot_multiple; `selsp plan` keeps to them");
  if (plant.rests())
    warnings.emplace_back(
        "these figures, the bound too, are for a machine whose days of rest are spread evenly over "
        "the week");
  return make_view(fmt::format("{}\n{}\n{}", plant.spec().name, costs.str(),
                               timing_text(plant, solution.basic_period)),
                   {{"lower", solution.lower},
                    {"common_cycle", schedule_json(plant, solution.common_cycle)},
                    {"basic_period", schedule_json(plant, solution.basic_period)}})
      .after(warnings);
}

}  // namespace selsp
