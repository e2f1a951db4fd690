#include "selsp/report/plan_views.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "selsp/core/calendar.hpp"
#include "selsp/core/text.hpp"
#include "selsp/formats/data_table.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/report/text_table.hpp"

namespace selsp {
namespace {

struct RunTimes {
  explicit RunTimes(const WorkLog::Run& run)
      : start(run.spells.front().start), making(run.spells.back().end), end(making) {
    for (const WorkLog::Spell& spell : run.spells) {
      (spell.setup ? setup_time : making_time) += spell.end - spell.start;
      if (!spell.setup) making = std::min(making, spell.start);
    }
  }

  double start;   ///< Of the setup.
  double making;  ///< When that is done.
  double end;
  double setup_time = 0;
  double making_time = 0;
};

const WorkLog::Run* next_run_of(const Plan& plan, int product) {
  const auto found = std::ranges::find_if(plan.outlook.runs, [&](const WorkLog::Run& run) {
    return run.product == product || run.partner == product;
  });
  return found == plan.outlook.runs.end() ? nullptr : &*found;
}

std::string risk_text(const Estimate& risk) {
  if (risk.mean + risk.half_width < 0.01) return "under 1 %";
  return fmt::format("{:.0f} ± {:.0f} %", 100 * risk.mean, std::max(1.0, 100 * risk.half_width));
}

Json plan_json(const Plant& plant, const Plan& plan) {
  Json json{{"plant", plant.spec().name},
            {"policy", plan.policy},
            {"start", plan.clock.at(0, false).iso()},
            {"days", plan.request.days},
            {"time_unit", time_unit_name(plant)},
            {"hours_per_day", plan.clock.hours_per_day()},
            {"runs", Json::array()}};
  for (const WorkLog::Run& run : plan.outlook.runs) {
    const RunTimes times(run);
    Json& row =
        json["runs"].emplace_back(Json{{"product", plant[run.product].name},
                                       {"start", times.start},
                                       {"end", times.end},
                                       {"quantity", run.quantity},
                                       {"making_start", times.making},
                                       {"setup_time", times.setup_time},
                                       {"making_time", times.making_time},
                                       {"start_at", plan.clock.at(times.start, false).iso()},
                                       {"end_at", plan.clock.at(times.end, true).iso()}});
    if (run.partner != no_product)
      row.update(
          {{"partner", plant[run.partner].name}, {"partner_quantity", run.partner_quantity}});
  }
  for (int n = 0; n < plant.size(); ++n) {
    const WorkLog::Run* next = next_run_of(plan, n);
    const auto& [following, keeping] = plan.risks[n];
    json["products"].push_back(
        {{"name", plant[n].name},
         {"stock", plan.request.stock[n]},
         {"next_run", next != nullptr ? Json(next->spells.front().start) : Json()},
         {"risk", following.mean},
         {"risk_half_width", following.half_width},
         {"risk_if_kept", keeping.mean},
         {"risk_if_kept_half_width", keeping.half_width}});
  }
  return json;
}

std::string rows_text(const std::vector<std::vector<std::string>>& rows, std::size_t text_columns) {
  TextTable table(rows[0], text_columns);
  for (std::size_t i = 1; i < rows.size(); ++i) table.add(rows[i]);
  return table.str();
}

}  // namespace

std::vector<std::vector<std::string>> run_rows(const Plant& plant, const Plan& plan) {
  std::vector<std::vector<std::string>> rows{
      {"product", "set up from", "make from", "until", "quantity", "machine time"}};
  for (const WorkLog::Run& run : plan.outlook.runs) {
    const RunTimes times(run);
    const bool joint = run.partner != no_product;
    rows.push_back({plant[run.product].name + (joint ? " with " + plant[run.partner].name : ""),
                    times.setup_time > 0 ? plan.clock.at(times.start, false).text() : "",
                    plan.clock.at(times.making, false).text(),
                    plan.clock.at(times.end, true).text(),
                    rounded_text(run.quantity, 9) +
                        (joint ? " and " + rounded_text(run.partner_quantity, 9) : ""),
                    duration_text(plant, times.setup_time + times.making_time)});
  }
  return rows;
}

std::vector<std::vector<std::string>> risk_rows(const Plant& plant, const Plan& plan) {
  std::vector<std::vector<std::string>> rows{{"product", "next run", "stock now", "lasts",
                                              "risk, planning again",
                                              "risk, keeping to this plan"}};
  for (int n = 0; n < plant.size(); ++n) {
    const WorkLog::Run* next = next_run_of(plan, n);
    const double stock = plan.request.stock[n];
    rows.push_back(
        {plant[n].name,
         next != nullptr ? plan.clock.at(next->spells.front().start, false).text() : "none yet",
         rounded_text(stock, 6),
         plant[n].demand_mean > 0 ? time_text(plant, std::max(0.0, stock) / plant[n].demand_mean, 2)
                                  : "",
         risk_text(plan.risks[n].following), risk_text(plan.risks[n].keeping)});
  }
  return rows;
}

std::string plan_introduction(const Plant& plant, const Plan& plan) {
  const WorkClock& clock = plan.clock;
  const int first_minute = static_cast<int>(std::lround(60 * clock.first_hour()));
  return fmt::format(
      "The runs of {} that begin in the {} days from {}, if demand is at its mean. The machine "
      "works {} hours a day from {:02}:{:02}{}.",
      plan.policy, plan.request.days, clock.at(0, false).iso(), clock.hours_per_day(),
      first_minute / 60, first_minute % 60,
      plant.rests() ? ", Monday to " + weekday_name(plant.spec().days_per_week - 1) : "");
}

View view_plan(const Plant& plant, const Plan& plan) {
  const std::string runs =
      plan.outlook.runs.empty() ? "Nothing need be made.\n" : rows_text(run_rows(plant, plan), 4);
  return make_view(fmt::format("{}\n\n{}\n{}\n{}\n", wrapped(plan_introduction(plant, plan)), runs,
                               rows_text(risk_rows(plant, plan), 2), wrapped(risk_explanation)),
                   plan_json(plant, plan))
      .after(plan.warnings);
}

std::string plan_csv(const Plant& plant, const Plan& plan) {
  DataTable table{.columns = {"product", "start", "end", "quantity", "start_at", "making_at",
                              "end_at", "risk"}};
  for (const WorkLog::Run& run : plan.outlook.runs) {
    const RunTimes times(run);
    for (const auto& [n, quantity] :
         {std::pair{run.product, run.quantity}, {run.partner, run.partner_quantity}}) {
      if (n == no_product) continue;
      table.rows.push_back(
          {plant[n].name, times.start, times.end, quantity, plan.clock.at(times.start, false).iso(),
           plan.clock.at(times.making, false).iso(), plan.clock.at(times.end, true).iso(),
           next_run_of(plan, n) == &run ? DataTable::Cell(plan.risks[n].following.mean)
                                        : DataTable::Cell()});
    }
  }
  return to_csv(table);
}

}  // namespace selsp
