#include "selsp/study/observations.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <numeric>
#include <utility>

#include "selsp/core/text.hpp"

namespace selsp {
namespace {

/// Case by case, the lowest cost among the variants that `counts` accepts.
Series lowest_of(const Arrangement& data, std::string name,
                 const std::function<bool(std::size_t)>& counts) {
  Series series{.name = std::move(name)};
  for (const std::size_t i : data.all_cases) {
    std::optional<double>& lowest = series.costs.emplace_back();
    for (const auto& [variant, entry] : data.observations.cases[i].entries) {
      const auto met = entry.figures.find("meets_targets");
      if (!counts(variant) || (met != entry.figures.end() && met->second == 0)) continue;
      if (!lowest || data.variants[variant].costs[i] < lowest)
        lowest = data.variants[variant].costs[i];
    }
  }
  return series;
}

}  // namespace

const std::string& label_of(const Labels& labels, const std::string& key) {
  static const std::string none;
  const auto found = labels.find(key);
  return found == labels.end() ? none : found->second;
}

double mean_of(const std::vector<double>& values) {
  if (values.empty()) return std::numeric_limits<double>::quiet_NaN();
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

std::vector<double> Series::in(const std::vector<std::size_t>& cases) const {
  std::vector<double> values;
  for (const std::size_t i : cases) {
    const std::optional<double>& cost = costs[i];
    if (!cost) return {};
    values.push_back(*cost);
  }
  return values;
}

Arrangement::Arrangement(const Observations& observed, const AnalysisPlan& wanted)
    : observations(observed), plan(wanted), all_cases(observed.cases.size()) {
  std::iota(all_cases.begin(), all_cases.end(), 0);
  for (const Observations::Variant& variant : observed.variants)
    variants.push_back({variant.label, std::vector<std::optional<double>>(all_cases.size())});
  for (const std::size_t i : all_cases) {
    const Observations::Case& one = observed.cases[i];
    const double divisor = plan.per_product ? std::stod(one.factors.at("products")) : 1;
    for (const auto& [variant, entry] : one.entries)
      variants[variant].costs[i] = entry.figures.at("cost") / divisor;
  }
  for (const auto& group : plan.groups) groups.push_back(series_of(group.first));
  for (std::size_t v = 0; v < variants.size() && plan.groups.empty(); ++v) {
    if (!observed.variants[v].exact || variants.size() == 1)
      groups.push_back(
          lowest_of(*this, variants[v].name, [v](std::size_t other) { return other == v; }));
  }
  best = {"best", std::vector<std::optional<double>>(all_cases.size())};
  for (const Series& group : groups) {
    for (const std::size_t i : all_cases) {
      if (group.costs[i] && (!best.costs[i] || group.costs[i] < best.costs[i]))
        best.costs[i] = group.costs[i];
    }
  }
}

Series Arrangement::series_of(const std::string& name) const {
  const std::vector<std::string> members =
      plan.groups.contains(name) ? plan.groups.at(name) : std::vector{name};
  return lowest_of(*this, name, [&](std::size_t variant) {
    return std::ranges::count(members, observations.variants[variant].factors.at("method")) > 0;
  });
}

std::vector<Category> Arrangement::categories(const std::vector<std::string>& factors) const {
  std::map<std::vector<std::pair<double, std::size_t>>, Category> sorted;
  std::map<std::string, std::size_t> first_seen;
  for (const std::size_t i : all_cases) {
    std::vector<std::pair<double, std::size_t>> place;
    std::vector<std::string> labels;
    for (const std::string& factor : factors) {
      std::string label = label_of(observations.cases[i].factors, factor);
      std::optional<double> number = plain_number(label);
      if (number && plan.splits.contains(factor)) {
        number = *number < plan.splits.at(factor) ? 0 : 1;
        label = number == 0 ? "low" : "high";
      }
      place.emplace_back(number.value_or(0),
                         first_seen.emplace(label, first_seen.size()).first->second);
      labels.push_back(std::move(label));
    }
    sorted[place].labels = std::move(labels);
    sorted[place].cases.push_back(i);
  }
  std::vector<Category> found;
  found.reserve(sorted.size());
  for (auto& entry : sorted) found.push_back(std::move(entry.second));
  return found;
}

}  // namespace selsp
