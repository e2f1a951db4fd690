#include <fmt/format.h>

#include <algorithm>

#include "selsp/core/machine.hpp"
#include "selsp/report/html.hpp"
#include "selsp/report/pages.hpp"

namespace selsp {
namespace {

double number_in(const DataTable& table, const std::vector<DataTable::Cell>& row,
                 const std::string& column) {
  const auto* number =
      std::get_if<double>(&row[std::ranges::find(table.columns, column) - table.columns.begin()]);
  return number != nullptr ? *number : 0;
}

std::string gap_bars(const DataTable& gaps) {
  std::string text;
  for (const std::string reference : {"optimal", "bound"}) {
    std::vector<html::Bar> bars;
    for (const auto& row : gaps.rows) {
      if (cell_text(row[0], 1) != reference) continue;
      const double gap = 100 * number_in(gaps, row, "mean_gap");
      const double half_width = 100 * number_in(gaps, row, "half_width");
      bars.push_back({cell_text(row[1], 1),
                      {gap},
                      half_width,
                      half_width > 0 ? fmt::format("{:.1f} ± {:.1f} %", gap, half_width)
                                     : fmt::format("{:.1f} %", gap)});
    }
    if (bars.empty()) continue;
    std::ranges::stable_sort(bars, {}, &html::Bar::parts);
    const double longest = std::min(bars.back().parts[0] + bars.back().half_width,
                                    5 * bars[bars.size() / 2].parts[0] + 10);
    text += html::section(
        reference == "optimal" ? "Mean gap to the optimum" : "Mean cost above the lower bound",
        "Intervals are 95 %, over the plants.", html::bars(bars, longest));
  }
  return text;
}

std::string table_section(const DataTable& table, const std::string& file) {
  constexpr std::size_t most_rows = 150;
  std::vector<std::vector<std::string>> rows{table.columns};
  for (std::string& heading : rows[0]) std::ranges::replace(heading, '_', ' ');
  for (std::size_t i = 0; i < std::min(most_rows, table.rows.size()); ++i)
    rows.push_back(row_text(table.rows[i], 4));
  const std::string part =
      table.rows.size() > most_rows
          ? fmt::format("The first {} of {} rows of ", most_rows, table.rows.size())
          : "";
  return html::section(table.title, part + file, html::table(rows, text_columns(table)));
}

}  // namespace

std::string study_page(const Study& study, const StudyResults& results) {
  std::string body = html::element(
      "p",
      fmt::format(
          "{} of {} jobs are finished, on {} plants with {} seeds. Every row is in results.csv.",
          results.finished, study.jobs.size(), study.plants.size(), study.seeds.size()),
      "lead");
  if (!results.failures.empty())
    body += html::element("p",
                          fmt::format("{} jobs failed; the first is {}", results.failures.size(),
                                      results.failures[0]),
                          "warning");
  for (const DataTable& table : results.analysis) {
    if (table.name == "gaps") body += gap_bars(table);
    body += table_section(table, "analysis/" + table.name + ".csv");
  }
  if (results.analysis.empty() && !results.rows.rows.empty())
    body += table_section(results.rows, "results.csv");
  body += html::section(
      "The specification", "",
      R"(<div class="scroll">)" + html::element("pre", study.text, "note") + "</div>");
  return html::page(study.name,
                    body + html::element("p", fmt::format("selsp {}", version()), "note"));
}

}  // namespace selsp
