#include "selsp/report/pictures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "selsp/policy/admissible.hpp"
#include "selsp/report/html.hpp"
#include "selsp/report/wording.hpp"
#include "selsp/simulation/trace.hpp"

namespace selsp {
namespace {

/// At most `count` products with demand, those that take most of the machine's time first.
std::vector<int> busiest(const Plant& plant, std::size_t count) {
  std::vector<int> products;
  for (const int n : plant.by_name()) {
    if (plant[n].demand_mean > 0) products.push_back(n);
  }
  std::ranges::stable_sort(products, {},
                           [&](int n) { return -plant[n].demand_mean * plant[n].unit_time; });
  products.resize(std::min(count, products.size()));
  return products;
}

std::string colour_among(const std::vector<int>& shown, int product) {
  if (product == no_product) return html::pale;
  const auto found = std::ranges::find(shown, product);
  return found == shown.end() ? html::grey : html::colour(found - shown.begin());
}

std::vector<html::Key> product_keys_for(const Plant& plant, const std::vector<int>& shown) {
  std::vector<html::Key> keys;
  keys.reserve(shown.size() + 2);
  for (const int n : shown) keys.push_back({"make " + plant[n].name, colour_among(shown, n)});
  if (busiest(plant, shown.size() + 1).size() > shown.size())
    keys.push_back({"make another product", html::grey});
  keys.push_back({"idle", html::pale});
  return keys;
}

/// The stocks that a map shows of one product: `count` of them, `step` apart.
struct MapAxis {
  MapAxis(const Plant& plant, int index, double top) : product(index) {
    constexpr double most_cells = 48;
    const double grain = plant.grain(index);
    top = std::max(grain, std::min(top, plant.stock_limit(index)));
    step = grain * std::ceil(top / grain / most_cells);
    count = static_cast<int>(top / step) + 1;
  }
  [[nodiscard]] html::Axis ends() const { return {0, (count - 1) * step}; }

  int product;
  double step = 1;
  int count = 1;
};

std::string decision_map(const Plant& plant, const Policy& policy, const std::vector<MapAxis>& axes,
                         std::vector<double> stock, int setup) {
  const MapAxis& across = axes.front();
  const MapAxis& up = axes.back();
  const std::vector<int> shown{across.product, up.product};
  const int rows = axes.size() > 1 ? up.count : 1;
  const double width = 1000.0 / across.count;
  const double height = 1000.0 / rows;
  std::string svg;
  for (int row = 0; row < rows; ++row) {
    stock[up.product] = row * up.step;
    std::vector<std::string> colours;
    for (int column = 0; column < across.count; ++column) {
      stock[across.product] = column * across.step;
      const Situation situation{.setup = setup, .stock = stock, .lot_closed = plant.lots()};
      colours.push_back(colour_among(
          shown, admissible(policy.clone()->decide(situation), plant, situation).product));
    }
    for (int start = 0, end = 0; start < across.count; start = end) {
      while (end < across.count && colours[end] == colours[start]) ++end;
      svg += html::rectangle(start * width, 1000 - (row + 1) * height, (end - start) * width + 1,
                             height + 1, colours[start]);
    }
  }
  return html::plot(svg, across.ends(), "stock of " + plant[across.product].name,
                    rows > 1 ? up.ends() : html::Axis{0, 0}, rows > 1 ? "square" : "strip");
}

}  // namespace

std::string paths_section(const Plant& plant, const RankedPolicy& policy, std::uint64_t seed) {
  constexpr std::size_t most_shown = 6;
  const Trace trace = trace_policy(plant, *make_policy(policy.outcome.policy, plant), seed);
  const std::vector<int> shown = busiest(plant, most_shown);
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
    const std::string zero =
        stock.low < 0 ? html::polyline({{0, 0}, {trace.length, 0}}, time, stock, html::grey) : "";
    body +=
        html::figure("Stock of " + plant[n].name,
                     html::plot(zero + html::polyline(points, time, stock, colour_among(shown, n)),
                                time, "", stock, "low"));
  }
  std::string timeline = html::rectangle(0, 0, 1000, 1000, html::pale);
  constexpr const char* setup_colour = "#1c2430";
  for (const auto& [product, setup, start, end] : trace.activities) {
    timeline += html::rectangle(1000 * start / trace.length, 0, 1000 * (end - start) / trace.length,
                                1000, setup ? setup_colour : colour_among(shown, product));
  }
  std::vector<html::Key> keys = product_keys_for(plant, shown);
  keys.push_back({"setup", setup_colour});
  body += html::figure(
      "The machine",
      html::plot(timeline, time,
                 plant.spec().time_unit.empty() ? "time" : "time (" + time_unit_name(plant) + ")",
                 {0, 0}, "strip") +
          html::legend(keys));
  return html::section("Stocks and the machine",
                       fmt::format("One stretch of simulated demand under {}{}.", policy.name,
                                   std::ssize(shown) < plant.size()
                                       ? ", for the products that take most of the machine's time"
                                       : ""),
                       body);
}

std::string maps_section(const Plant& plant, const RankedPolicy& policy,
                         const Reference& reference) {
  std::vector<std::pair<std::string, std::unique_ptr<Policy>>> policies;
  policies.emplace_back(policy.name, make_policy(policy.outcome.policy, plant));
  if (reference.optimal_policy && policy.name != "optimal")
    policies.emplace_back("optimal", make_policy(*reference.optimal_policy, plant));
  std::vector<double> stock;
  for (int n = 0; n < plant.size(); ++n) {
    const double mean = policy.performance.products[n].mean_stock;
    stock.push_back(plant.whole_units() ? std::round(mean) : mean);
  }
  const std::vector<int> shown = busiest(plant, 2);
  std::vector<MapAxis> axes;
  axes.reserve(shown.size());
  for (const int n : shown)
    axes.emplace_back(plant, n,
                      1.15 * std::min(policies[0].second->stock_ceilings()[n],
                                      3 * stock[n] + 2 * plant[n].demand_mean) +
                          plant.grain(n));
  std::string body = html::legend(product_keys_for(plant, shown));
  body += R"(<div class="grid pairs">)";
  for (const int setup : {no_product, shown[0]}) {
    for (const auto& [name, asked] : policies) {
      body += html::figure(
          fmt::format("{}, {}", name,
                      setup == no_product ? "machine idle" : "set up for " + plant[setup].name),
          decision_map(plant, *asked, axes, stock, setup));
    }
  }
  body += "</div>\n";
  std::string introduction = "What to do next, by the stock of " + plant[shown[0]].name;
  if (shown.size() > 1)
    introduction += fmt::format(" (across) and of {} (upwards)", plant[shown[1]].name);
  if (plant.size() > 2) introduction += ", with every other product at its mean stock";
  if (policies[0].second->has_memory())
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
    const html::Axis cost{costs.front(), std::min(costs.back(), 2 * costs[costs.size() / 2])};
    const html::Axis work{0, points.back().work};
    const bool trained = learning_curve(policy.outcome.policy) != nullptr;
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
