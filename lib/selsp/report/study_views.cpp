#include <fmt/format.h>

#include <cmath>

#include "selsp/core/overloaded.hpp"
#include "selsp/report/text_table.hpp"
#include "selsp/report/views.hpp"

namespace selsp {
namespace {

std::string describe_time(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f} s", std::ceil(seconds));
  if (seconds < 6000) return fmt::format("{:.0f} min", seconds / 60);
  return fmt::format("{:.1f} h", seconds / 3600);
}

std::string table_text(const DataTable& data) {
  TextTable table(data.columns, text_columns(data));
  for (const auto& row : data.rows) table.add(row_text(row, 4));
  return fmt::format("\n{}\n{}", data.title, table.str());
}

Json table_json(const DataTable& table) {
  Json records = Json::array();
  for (const auto& row : table.rows) {
    Json& record = records.emplace_back();
    for (std::size_t i = 0; i < row.size(); ++i) {
      record[table.columns[i]] =
          std::visit(Overloaded{[](std::monostate) { return Json(); },
                                [](const auto& value) { return Json(value); }},
                     row[i]);
    }
  }
  return records;
}

}  // namespace

View view_study_plan(const Study& study, const StudyPlan& plan) {
  const auto [pending, seconds, threads] = plan;
  View view =
      make_view(fmt::format("{}: {} jobs, of {} plants × {} sets of methods × {} seeds\n"
                            "{} to run, in roughly {} of processor time: {} on {} threads\n",
                            study.name, study.jobs.size(), study.plants.size(),
                            study.method_sets.size(), study.seeds.size(), pending,
                            describe_time(seconds), describe_time(seconds / threads), threads),
                {{"name", study.name},
                 {"jobs", study.jobs.size()},
                 {"plants", study.plants.size()},
                 {"pending", pending},
                 {"estimated_processor_seconds", seconds},
                 {"estimated_seconds", seconds / threads}});
  view.warnings = study.warnings;
  return view;
}

View view_study(const Study& study, const StudyResults& results,
                const std::filesystem::path& folder) {
  constexpr std::size_t most_rows_shown = 40;
  std::string text = fmt::format("{}: {} of {} jobs finished, {} failed\n", study.name,
                                 results.finished, study.jobs.size(), results.failures.size());
  Json json{{"name", study.name},
            {"jobs", study.jobs.size()},
            {"finished", results.finished},
            {"failed", results.failures.size()},
            {"analysis", Json::object()}};
  for (const DataTable& table : results.analysis) {
    json["analysis"][table.name] = table_json(table);
    if ((table.name == "gaps" || table.name == "means") && table.rows.size() <= most_rows_shown)
      text += table_text(table);
  }
  text += fmt::format("\nThe results are in {}, and all tables in {}\n",
                      (folder / "results.csv").string(), (folder / "report.html").string());
  View view{text, json, study.warnings};
  if (!results.failures.empty())
    view.warnings.push_back(fmt::format("{} of {} jobs failed; the first is {}",
                                        results.failures.size(), study.jobs.size(),
                                        results.failures.front()));
  return with_stop(std::move(view), results.stop_reason);
}

}  // namespace selsp
