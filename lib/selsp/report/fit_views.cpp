// The demand of a history, and how tables were understood.

#include <fmt/format.h>

#include "selsp/core/calendar.hpp"
#include "selsp/core/text.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/report/text_table.hpp"
#include "selsp/report/views.hpp"

namespace selsp {

View view_fit(const DemandFit& fit) {
  const Timeline& timeline = fit.timeline;
  const std::string first = iso_date(timeline.starts.front());
  const std::string last = iso_date(timeline.starts.back() - 1);
  const std::string period = timeline.period.name();
  Json json{{"first_day", timeline.dated ? Json(first) : Json()},
            {"last_day", timeline.dated ? Json(last) : Json()},
            {"days", timeline.days()},
            {"period", period},
            {"periods", timeline.size()},
            {"time_unit", fit.time_unit},
            {"demand", word_for(fit.law)},
            {"mean_correlation", fit.mean_correlation}};
  TextTable table({"product", "law", "mean", "variance",
                   (period.ends_with('s') ? "period" : period) + "s without orders"},
                  2);
  for (const ProductFit& product : fit.products) {
    table.add({product.name, product.mean > 0 ? word_for(product.law) : "",
               rounded_text(product.mean, 5), rounded_text(product.variance, 5),
               format_percent(product.share_of_zeros, 0)});
    json["products"].push_back({{"name", product.name},
                                {"demand_mean", product.mean},
                                {"demand_variance", product.variance},
                                {"share_of_zeros", product.share_of_zeros},
                                {"law", word_for(product.law)},
                                {"warnings", product.warnings()}});
  }
  const std::string correlation =
      fit.products.size() > 1
          ? fmt::format("The products' mean correlation is {:.2f}. ", fit.mean_correlation)
          : "";
  View view = make_view(
      fmt::format("Demand per {}, over {}{} days{}\n\n{}\n{}For the plant, use demand = \"{}\".\n",
                  fit.time_unit, timeline.dated ? "the " : "", timeline.days(),
                  timeline.dated ? fmt::format(" from {} to {}", first, last) : "", table.str(),
                  correlation, word_for(fit.law)),
      json);
  if (!fit.drawable) view.warnings.push_back(fit.assumption());
  std::ranges::copy(fit.warnings(), std::back_inserter(view.warnings));
  return view;
}

View with_tables(View view, const std::vector<TableReading>& readings) {
  std::string text;
  view.object["tables"] = Json::array();
  for (const TableReading& reading : readings) {
    Json json{{"file", reading.file},
              {"kind", table_kind_words()[static_cast<std::size_t>(reading.kind)]},
              {"layout", reading.layout},
              {"columns", Json::object()}};
    text += fmt::format("{}: {}\n", reading.file, reading.layout);
    if (!reading.sheet.empty()) json["sheet"] = reading.sheet;
    for (const TableReading::Column& column : reading.columns) {
      if (!json["columns"].contains(column.key)) json["columns"][column.key] = column.header;
      text += fmt::format("  {:<16} {}\n", column.key, describe(column));
    }
    if (!reading.period.empty()) {
      json["period"] = reading.period;
      text += fmt::format("  {:<16} {}\n", "period", reading.period);
    }
    view.object["tables"].push_back(std::move(json));
  }
  if (!text.empty()) view.text = text + "\n" + view.text;
  return view;
}

}  // namespace selsp
