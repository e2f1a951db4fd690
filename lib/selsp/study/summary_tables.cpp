// Means and frequencies.

#include <algorithm>
#include <utility>

#include "selsp/core/statistics.hpp"
#include "selsp/statistics/tests_of_means.hpp"
#include "selsp/study/analysis_tables.hpp"

namespace selsp {
namespace {

using Row = std::vector<DataTable::Cell>;

/// The plan's categories, then all cases as one.
std::vector<Category> with_total(const Arrangement& data) {
  std::vector<Category> categories;
  if (!data.plan.categories.empty()) categories = data.categories(data.plan.categories);
  categories.push_back(
      {std::vector<std::string>(data.plan.categories.size(), "all"), data.all_cases});
  return categories;
}

DataTable by_category(const Arrangement& data, DataTable table) {
  table.columns.insert(table.columns.begin(), "cases");
  table.columns.insert(table.columns.begin(), data.plan.categories.begin(),
                       data.plan.categories.end());
  return table;
}

Row row_for(const Category& category, const Row& figures) {
  Row row;
  for (const std::string& label : category.labels) row.push_back(cell_from(label));
  row.emplace_back(static_cast<double>(category.cases.size()));
  row.insert(row.end(), figures.begin(), figures.end());
  return row;
}

double overall_best(const Arrangement& data) {
  std::vector<double> costs;
  for (const std::optional<double>& cost : data.best.costs) {
    if (cost) costs.push_back(*cost);
  }
  return mean_of(costs);
}

/// The costs of the variant with the lowest mean, the optimal policy aside.
std::vector<double> leading_costs(const Arrangement& data, const Category& category) {
  std::vector<double> leading;
  for (std::size_t v = 0; v < data.variants.size(); ++v) {
    std::vector<double> costs = data.variants[v].in(category.cases);
    if (costs.empty() || data.observations.variants[v].exact) continue;
    if (leading.empty() || mean_of(costs) < mean_of(leading)) leading = std::move(costs);
  }
  return leading;
}

/// Appends a row per level of one factor, with the mean of a figure there.
void add_levels(DataTable& table, const Arrangement& data, const std::string& figure,
                const std::string& factor) {
  std::vector<std::pair<std::string, std::vector<double>>> levels;
  const auto gather = [&](const std::string& level, const std::vector<std::size_t>& cases,
                          std::optional<std::size_t> only) {
    std::vector<double> values;
    for (const std::size_t i : cases) {
      for (const auto& [variant, entry] : data.observations.cases[i].entries) {
        if (variant != only.value_or(variant) || !entry.figures.contains(figure)) continue;
        values.push_back(figure == "cost" ? data.variants[variant].costs[i].value_or(0)
                                          : entry.figures.at(figure));
      }
    }
    if (!values.empty()) levels.emplace_back(level, std::move(values));
  };
  if (factor == "method") {
    for (std::size_t v = 0; v < data.variants.size(); ++v)
      gather(data.variants[v].name, data.all_cases, v);
  } else {
    for (const Category& level : data.categories({factor}))
      gather(level.labels[0], level.cases, {});
  }
  constexpr std::size_t most_levels = 20;
  const bool one_each = factor != "method" && levels.size() == data.all_cases.size();
  if (levels.size() < 2 || levels.size() > most_levels || one_each) return;
  double lowest = mean_of(levels.front().second);
  for (const auto& level : levels) lowest = std::min(lowest, mean_of(level.second));
  for (const auto& [level, values] : levels) {
    table.rows.push_back({figure, factor, cell_from(level), static_cast<double>(values.size()),
                          mean_of(values), mean_of(values) / lowest - 1});
  }
}

}  // namespace

DataTable gaps_table(const Arrangement& data) {
  DataTable table{"gaps",
                  "Gaps to the optimum or the lower bound, as fractions",
                  {"reference", "method", "plants", "mean_gap", "half_width", "median", "highest"}};
  const std::vector<Category> plants = data.categories({"plant"});
  for (const std::string reference : {"optimal", "bound"}) {
    for (std::size_t v = 0; v < data.variants.size(); ++v) {
      std::vector<double> gaps;
      for (const Category& plant : plants) {
        std::vector<double> by_seed;
        for (const std::size_t i : plant.cases) {
          const auto& entries = data.observations.cases[i].entries;
          if (entries.contains(v) && entries.at(v).reference == reference &&
              entries.at(v).figures.contains("gap"))
            by_seed.push_back(entries.at(v).figures.at("gap"));
        }
        if (!by_seed.empty()) gaps.push_back(mean_of(by_seed));
      }
      if (gaps.empty()) continue;
      std::ranges::sort(gaps);
      const std::size_t count = gaps.size();
      table.rows.push_back(
          {reference, data.variants[v].name, static_cast<double>(count), mean_of(gaps),
           count > 1 ? DataTable::Cell(estimate_mean(gaps).half_width) : DataTable::Cell(),
           (gaps[count / 2] + gaps[(count - 1) / 2]) / 2, gaps.back()});
    }
  }
  return table;
}

DataTable means_table(const Arrangement& data) {
  DataTable table = by_category(data, {"means",
                                       "Mean costs, standardised by the overall mean of the best",
                                       {"method", "mean", "standardised", "p_against_lowest"}});
  const double standard = overall_best(data);
  for (const Category& category : with_total(data)) {
    const std::vector<double> leading = leading_costs(data, category);
    const auto add = [&](const Series& series, bool tested) {
      const std::vector<double> costs = series.in(category.cases);
      if (costs.empty()) return;
      DataTable::Cell p;
      if (tested && leading.size() > 1) p = paired_t_test(costs, leading).p;
      table.rows.push_back(
          row_for(category, {series.name, mean_of(costs), mean_of(costs) / standard, p}));
    };
    add(data.best, false);
    for (const Series& variant : data.variants) add(variant, true);
  }
  return table;
}

DataTable groups_table(const Arrangement& data) {
  DataTable table = by_category(data, {"groups",
                                       "How often each is best, and how far behind it is otherwise",
                                       {"group", "standardised", "mean_deviation", "frequency"}});
  const double standard = overall_best(data);
  for (const Category& category : with_total(data)) {
    for (const Series& group : data.groups) {
      const std::vector<double> costs = group.in(category.cases);
      if (costs.empty() || data.groups.size() < 2) continue;
      const std::vector<double> best = data.best.in(category.cases);
      std::vector<double> behind;
      for (std::size_t i = 0; i < costs.size(); ++i) {
        if (costs[i] > best[i]) behind.push_back(costs[i] - best[i]);
      }
      const double lost = static_cast<double>(behind.size()) / static_cast<double>(costs.size());
      table.rows.push_back(row_for(
          category, {group.name, mean_of(costs) / standard, mean_of(behind) / standard, 1 - lost}));
    }
  }
  return table;
}

DataTable levels_table(const Arrangement& data) {
  DataTable table{"levels",
                  "Means by the level of each factor",
                  {"figure", "factor", "level", "results", "mean", "above_lowest"}};
  for (const std::string figure : {"cost", "mean_order_up_to"}) {
    for (const std::string& factor : data.observations.factors)
      add_levels(table, data, figure, factor);
    add_levels(table, data, figure, "method");
  }
  return table;
}

DataTable times_table(const Arrangement& data) {
  DataTable table{"times",
                  "Mean processor seconds, without the methods that one starts from",
                  {"products", "method", "seconds"}};
  for (const Category& size : data.categories({"products"})) {
    std::map<std::size_t, std::vector<double>> seconds;
    for (const std::size_t i : size.cases) {
      for (const auto& [variant, entry] : data.observations.cases[i].entries)
        seconds[variant].push_back(entry.seconds);
    }
    for (const auto& [variant, all] : seconds)
      table.rows.push_back({cell_from(size.labels[0]), data.variants[variant].name, mean_of(all)});
  }
  return table;
}

std::vector<DataTable> analyse(const Observations& observations, const AnalysisPlan& plan) {
  const Arrangement data(observations, plan);
  std::vector<DataTable> tables{gaps_table(data),   means_table(data),     groups_table(data),
                                levels_table(data), pairs_table(data),     rivals_table(data),
                                anova_table(data),  regression_table(data)};
  for (DataTable& table : choice_tables(data)) tables.push_back(std::move(table));
  tables.push_back(times_table(data));
  return tables;
}

}  // namespace selsp
