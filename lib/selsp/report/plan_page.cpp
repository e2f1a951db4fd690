#include "selsp/report/plan_page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "selsp/core/calendar.hpp"
#include "selsp/core/text.hpp"
#include "selsp/report/html.hpp"
#include "selsp/report/plan_views.hpp"
#include "selsp/report/planner_sections.hpp"

namespace selsp {
namespace {

std::string gantt_chart(const Plant& plant, const Plan& plan) {
  const WorkClock& clock = plan.clock;
  const double end = std::max(
      plan.span, plan.outlook.runs.empty() ? 0 : plan.outlook.runs.back().spells.back().end);
  const int days =
      static_cast<int>(std::ceil((end - clock.day_start(0)) / clock.day_length() - 1e-9));
  const auto place = [&](double time) {
    return 1000 * (time - clock.day_start(0)) / (days * clock.day_length());
  };
  const auto block = [&](double from, double to, double top, std::string_view fill) {
    return html::rectangle(place(from), top, std::max(place(to) - place(from), 1.0), 1000 - 2 * top,
                           fill);
  };

  constexpr int most_labels = 7;
  const int label_step = days <= 3 * most_labels
                             ? (days + most_labels - 1) / most_labels
                             : 7 * ((days + 7 * most_labels - 1) / (7 * most_labels));
  const int line_step = days <= 45 ? 1 : label_step;
  std::string background;
  std::vector<html::Tick> ticks;
  for (int day = 0; day < days; ++day) {
    if (clock.is_rest_day(day) && days <= 120)
      background += block(clock.day_start(day), clock.day_start(day + 1), 0, html::pale);
    if (day % line_step == 0) background += html::grid_line(place(clock.day_start(day)), true);
    if (day % label_step == 0)
      ticks.push_back({place(clock.day_start(day)) / 1000, short_date(clock.day(day))});
  }

  std::vector<html::Lane> lanes;
  for (int n = 0; n < plant.size(); ++n) {
    std::string blocks;
    for (const WorkLog::Run& run : plan.outlook.runs) {
      if (run.product != n && run.partner != n) continue;
      for (const auto& [setup, from, to] : run.spells)
        blocks += block(from, to, 150, setup ? html::ink : html::colour(0));
    }
    if (!blocks.empty()) lanes.push_back({plant[n].name, background + blocks});
  }
  std::vector<html::Key> keys{{"setup", html::ink}, {"making", html::colour(0)}};
  if (plant.rests()) keys.push_back({"day of rest", html::pale});
  return html::figure("Gantt chart of the working hours",
                      html::lanes(lanes, ticks) + html::legend(keys));
}

}  // namespace

std::string plan_section(const Plant& plant, const Plan& plan, const std::string& remark) {
  constexpr std::size_t most_open_rows = 16;
  std::string body = remark.empty() ? "" : html::element("p", remark);
  if (plan.outlook.runs.empty()) {
    body += html::element("p", "Nothing need be made.");
  } else {
    const std::string runs = html::table(run_rows(plant, plan), 4);
    body += gantt_chart(plant, plan) +
            (plan.outlook.runs.size() > most_open_rows
                 ? html::folded(fmt::format("All {} runs", plan.outlook.runs.size()), runs)
                 : runs);
  }
  body += html::table(risk_rows(plant, plan), 2) + html::element("p", risk_explanation, "note") +
          html::list(plan.warnings, "note");
  return html::section("The coming runs", plan_introduction(plant, plan), body);
}

std::string plan_page(const Plant& plant, const Plan& plan, const InputNotes& notes) {
  InputNotes others = notes;
  std::erase_if(others.warnings, [&](const std::string& warning) {
    return std::ranges::count(plan.warnings, warning) > 0;
  });
  return html::page("Production plan for " + line_name(plant),
                    plan_section(plant, plan, "") + inputs_section(plant, others));
}

}  // namespace selsp
