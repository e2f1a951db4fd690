#include "selsp/formats/bare_figures.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"
#include "selsp/plant/switches.hpp"

namespace selsp {
namespace {

double longest_entry(const ChangeoverMatrix& matrix) {
  double longest = 0;
  for (const std::vector<double>& row : matrix) longest = std::max(longest, std::ranges::max(row));
  return longest;
}

void refuse_absurd_figures(const BareFigures& bare, const Plant& plant) {
  // A line that is paced by the hour does not take a day to set up, and hardly any takes five.
  const double absurd_setup = bare.paced_by_clock ? 1 : 5;
  if (const double longest = longest_entry(plant.spec().changeover_time);
      !bare.changeovers.empty() && longest >= absurd_setup) {
    throw InputError(
        fmt::format("{}: its times name no unit, and a changeover would take {} days. Give "
                    "--changeover-unit min, --changeover-unit h or --changeover-unit day, or write "
                    "the unit in the table's corner or header",
                    bare.changeovers, rounded_text(longest, 3)));
  }
  std::vector<std::string> flags;
  for (const BareColumn& column : bare.columns) {
    const double longest =
        std::ranges::max(plant.spec().products, {}, &Product::setup_time).setup_time;
    if (column.key == "setup_time" && longest >= absurd_setup) {
      throw InputError(fmt::format(
          "{}: '{}' names no unit, and a setup would take {} days. Give --unit setup_time=min, "
          "--unit setup_time=h or --unit setup_time=day, or write the unit in the header",
          column.place, column.heading, rounded_text(longest, 3)));
    }
    if (listed(" demand_mean unit_time production_rate ", column.key))
      flags.push_back(fmt::format("--unit {}=UNIT for '{}'", column.key, column.heading));
  }
  constexpr double absurd_load = 1.5;
  if (flags.empty() || plant.load() < absurd_load) return;
  throw InputError(
      fmt::format("{}: with days as the unit where none is named, the load would be {:.0f} %. Give "
                  "{}, with s, min, h, day, week, month or year; or write the unit in the header",
                  bare.columns.front().place, 100 * plant.load(), fmt::join(flags, " or ")));
}

/// In a plant file a bare figure has its stated meaning, but this one is seldom meant so.
void warn_of_bare_spreads(const PlantDocument& document) {
  std::vector<std::string> names;
  for (const TomlTable& product : document.products) {
    if (!product.holds_text("demand_mean")) continue;
    const std::string unit = time_word_in(product.required("demand_mean", &TomlTable::text));
    const auto is_bare = [&](const std::string& key) {
      return product.has(key) && !product.holds_text(key);
    };
    if (document.units.factor("demand_mean", unit) != 1 &&
        std::ranges::any_of(alternatives_to("demand_sd"), is_bare))
      names.push_back(product.required("name", &TomlTable::text));
  }
  if (!names.empty())
    document.warn(fmt::format(
        "the mean demand of {} has a unit and its spread has none, so the spread is taken per "
        "time_unit. If both are of the same time, write it with both, as in \"600 per month\"",
        quoted_cells(names)));
}

}  // namespace

void review_bare_figures(const PlantDocument& document, const Plant& plant) {
  const BareFigures& bare = document.bare;
  if (bare.beside_units && !bare.time_unit_stated) refuse_absurd_figures(bare, plant);
  if (!document.warn) return;
  warn_of_bare_spreads(document);
  if (!bare.beside_units) return;
  const std::string unit = plant.spec().time_unit.empty() ? "day" : plant.spec().time_unit;
  if (!bare.changeovers.empty())
    document.warn(
        fmt::format("{}: its times name no unit, and are taken in the plant's, the {}; "
                    "--changeover-unit gives another",
                    bare.changeovers, unit));
  std::vector<std::string> headings;
  headings.reserve(bare.columns.size());
  for (const BareColumn& column : bare.columns) headings.push_back(column.heading);
  if (!headings.empty() && bare.in_mixed_table)
    document.warn(
        fmt::format("{}: no unit of time is named for {}, so it is the plant's, the {}; --unit "
                    "KEY=UNIT gives another",
                    bare.columns.front().place, quoted_cells(headings), unit));
}

}  // namespace selsp
