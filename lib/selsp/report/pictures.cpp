#include "selsp/report/pictures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "selsp/plant/switches.hpp"
#include "selsp/report/html.hpp"
#include "selsp/simulation/trace.hpp"

namespace selsp {
namespace {

std::vector<int> busiest(const Illustrations& drawn, std::size_t count) {
  return {drawn.busiest.begin(), drawn.busiest.begin() + static_cast<std::ptrdiff_t>(std::min(
                                                             count, drawn.busiest.size()))};
}

std::string colour_among(const std::vector<int>& shown, int product) {
  if (product == no_product) return html::pale;
  const auto found = std::ranges::find(shown, product);
  return found == shown.end() ? html::grey : html::colour(found - shown.begin());
}

std::vector<html::Key> product_keys_for(const Plant& plant, const Illustrations& drawn,
                                        const std::vector<int>& shown) {
  std::vector<html::Key> keys;
  keys.reserve(shown.size() + 2);
  for (const int n : shown) keys.push_back({"make " + plant[n].name, colour_among(shown, n)});
  if (drawn.busiest.size() > shown.size()) keys.push_back({"make another product", html::grey});
  keys.push_back({"idle", html::pale});
  return keys;
}

html::Axis ends_of(const DecisionMap::Axis& axis) { return {0, (axis.count - 1) * axis.step}; }

std::string decision_map(const Plant& plant, const DecisionMap& map) {
  const DecisionMap::Axis& across = map.across;
  const std::vector<int> shown{across.product, map.up.product};
  const int rows = map.up.count;
  const double width = 1000.0 / across.count;
  const double height = 1000.0 / rows;
  std::string svg;
  for (int row = 0; row < rows; ++row) {
    std::vector<std::string> colours(across.count);
    for (int column = 0; column < across.count; ++column)
      colours[column] = colour_among(shown, map.products[row * across.count + column]);
    for (int start = 0, end = 0; start < across.count; start = end) {
      while (end < across.count && colours[end] == colours[start]) ++end;
      svg += html::rectangle(start * width, 1000 - (row + 1) * height, (end - start) * width + 1,
                             height + 1, colours[start]);
    }
  }
  return html::plot(svg, ends_of(across), "stock of " + plant[across.product].name, ends_of(map.up),
                    rows > 1 ? "square" : "strip");
}

}  // namespace

std::string paths_section(const Plant& plant, const std::string& policy,
                          const Illustrations& drawn) {
  constexpr std::size_t most_shown = 6;
  const Trace& trace = drawn.trace;
  const std::vector<int> shown = busiest(drawn, most_shown);
  const html::Axis time{0, trace.length};
  std::string body;
  for (const int n : shown) {
    std::vector<CurvePoint> points;
    html::Axis stock{0, 0};
    for (std::size_t i = 0; i < trace.times.size(); ++i) {
      points.push_back({trace.times[i], trace.stocks[n][i]});
      stock = {std::min(stock.low, points.back().cost), std::max(stock.high, points.back().cost)};
    }
    if (stock.high == stock.low) stock.high += 1;
    stock = html::rounded_out(stock);
    const std::string zero =
        stock.low < 0 ? html::polyline({{0, 0}, {trace.length, 0}}, time, stock, html::grey) : "";
    body +=
        html::figure("Stock of " + plant[n].name,
                     html::plot(zero + html::polyline(points, time, stock, colour_among(shown, n)),
                                time, "", stock, "low"));
  }
  std::string timeline = html::rectangle(0, 0, 1000, 1000, html::pale);

  for (const auto& [product, setup, start, end] : trace.activities) {
    timeline += html::rectangle(1000 * start / trace.length, 0, 1000 * (end - start) / trace.length,
                                1000, setup ? html::ink : colour_among(shown, product));
  }
  std::vector<html::Key> keys = product_keys_for(plant, drawn, shown);
  keys.push_back({"setup", html::ink});
  body += html::figure(
      "The machine",
      html::plot(timeline, time,
                 plant.spec().time_unit.empty() ? "time" : "time (" + time_unit_name(plant) + ")",
                 {0, 0}, "strip") +
          html::legend(keys));
  return html::section("Stocks and the machine",
                       fmt::format("One stretch of simulated demand under {}{}.", policy,
                                   std::ssize(shown) < plant.size()
                                       ? ", for the products that take most of the machine's time"
                                       : ""),
                       body);
}

std::string maps_section(const Plant& plant, const Illustrations& drawn) {
  const std::vector<int> shown = busiest(drawn, 2);
  std::string body = html::legend(product_keys_for(plant, drawn, shown));
  body += R"(<div class="grid pairs">)";
  for (const DecisionMap& map : drawn.maps) {
    body +=
        html::figure(fmt::format("{}, {}", map.policy,
                                 map.setup == no_product ? "machine idle"
                                                         : "set up for " + plant[map.setup].name),
                     decision_map(plant, map));
  }
  body += "</div>\n";
  std::string introduction = "What to do next, by the stock of " + plant[shown[0]].name;
  if (shown.size() > 1)
    introduction += fmt::format(" (across) and of {} (upwards)", plant[shown[1]].name);
  if (plant.size() > 2) introduction += ", with every other product at its mean stock";
  if (drawn.has_memory)
    introduction += ". A cycle is taken up at the product set up, or at its beginning";
  return html::section("Map of the decisions", introduction + ".", body);
}

std::string curves_section(const Comparison& comparison) {
  constexpr std::size_t most_points = 200;
  std::string body;
  for (const RankedPolicy& policy : comparison.policies) {
    const std::vector<CurvePoint>& curve = policy.outcome.curve;
    std::vector<CurvePoint> points;
    std::vector<double> costs;
    for (std::size_t i = 0; i < curve.size(); i += curve.size() / most_points + 1) {
      if (!std::isfinite(curve[i].cost)) continue;
      points.push_back(curve[i]);
      costs.push_back(curve[i].cost);
    }
    if (points.size() < 2) continue;
    std::ranges::sort(costs);
    // The first costs can be many times the last, and would flatten the rest.
    const html::Axis cost =
        html::rounded_out({costs.front(), std::min(costs.back(), 2 * costs[costs.size() / 2])});
    const html::Axis work{0, points.back().work};
    const bool trained = policy.outcome.policy->training().has_value();
    body += html::figure(
        policy.name, html::plot(html::polyline(points, work, cost, html::colour(trained ? 2 : 0)),
                                work, trained ? "training steps" : "settings tried", cost, ""));
  }
  if (body.empty()) return "";
  return html::section(
      "Search and learning curves",
      "Cost while each policy was tuned or trained, on the demand that it learned from and with "
      "its "
      "experiments included. A curve that is still falling at its end would gain from more effort.",
      R"(<div class="grid">)" + body + "</div>");
}

}  // namespace selsp
