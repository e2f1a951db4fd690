// Tests and fitted models.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "selsp/core/text.hpp"
#include "selsp/statistics/logistic.hpp"
#include "selsp/statistics/tests_of_means.hpp"
#include "selsp/study/analysis_tables.hpp"

namespace selsp {
namespace {

/// The second against the first, on the units that have both; a unit's cases are averaged.
void add_test(DataTable& table, std::vector<DataTable::Cell> row, const Series& first,
              const Series& second, const std::vector<Category>& units) {
  std::vector<double> firsts;
  std::vector<double> seconds;
  for (const Category& unit : units) {
    if (first.in(unit.cases).empty() || second.in(unit.cases).empty()) continue;
    firsts.push_back(mean_of(first.in(unit.cases)));
    seconds.push_back(mean_of(second.in(unit.cases)));
  }
  if (firsts.size() < 2) return;
  const PairedTest test = paired_t_test(seconds, firsts);
  row.insert(row.end(), {first.name, second.name, static_cast<double>(firsts.size()),
                         mean_of(firsts), test.difference.mean, test.difference.half_width,
                         test.difference.mean / mean_of(firsts), test.t, test.p});
  table.rows.push_back(std::move(row));
}

DataTable with_test_columns(DataTable table) {
  table.columns.insert(table.columns.end(), {"first", "second", "pairs", "first_mean", "difference",
                                             "half_width", "relative", "t", "p"});
  return table;
}

std::vector<Category> singly(const std::vector<std::size_t>& cases) {
  std::vector<Category> units;
  units.reserve(cases.size());
  for (const std::size_t i : cases) units.push_back({.cases = {i}});
  return units;
}

/// The factors that are numbers in all of some cases, and not the same one.
struct NumericFactors {
  NumericFactors(const Arrangement& data, const std::vector<std::size_t>& cases) {
    for (const std::string& factor : data.observations.factors) {
      std::vector<double> column;
      for (const std::size_t i : cases) {
        if (const auto number = plain_number(label_of(data.observations.cases[i].factors, factor)))
          column.push_back(*number);
      }
      if (column.size() < cases.size() || std::set(column.begin(), column.end()).size() < 2)
        continue;
      names.push_back(factor);
      columns.push_back(std::move(column));
    }
  }

  std::vector<std::string> names;
  std::vector<std::vector<double>> columns;
};

/// Every result's cost, and its level of each factor.
struct Crossing {
  explicit Crossing(const Arrangement& data) {
    for (const std::size_t i : data.all_cases) {
      for (const auto& entry : data.observations.cases[i].entries) {
        results.emplace_back(&data.observations.cases[i], &data.observations.variants[entry.first]);
        costs.push_back(data.variants[entry.first].costs[i].value_or(0));
      }
    }
  }

  /// A factor that another determines tells nothing new, and would unbalance the design.
  void add(const std::string& name, bool whole_variant = false) {
    std::map<std::string, int> numbers;
    std::vector<int> column;
    for (const auto& [one, variant] : results) {
      const Labels& labels = one->factors.contains(name) ? one->factors : variant->factors;
      const std::string& label = whole_variant ? variant->label : label_of(labels, name);
      column.push_back(numbers.emplace(label, static_cast<int>(numbers.size())).first->second);
    }
    if (numbers.size() < 2) return;
    if (std::ranges::any_of(levels, [&](const auto& other) { return determines(other, column); }))
      return;
    for (auto k = std::ssize(levels) - 1; k >= 0; --k) {
      if (!determines(column, levels[k])) continue;
      levels.erase(levels.begin() + k);
      names.erase(names.begin() + k);
    }
    names.push_back(name);
    levels.push_back(std::move(column));
  }

  static bool determines(const std::vector<int>& first, const std::vector<int>& second) {
    std::map<int, int> implied;
    return std::ranges::equal(first, second, [&](int given, int level) {
      return implied.emplace(given, level).first->second == level;
    });
  }

  std::vector<std::pair<const Observations::Case*, const Observations::Variant*>> results;
  std::vector<double> costs;
  std::vector<std::string> names;
  std::vector<std::vector<int>> levels;
};

DataTable quality_table(const LogisticModel& model, const std::vector<double>& outcomes) {
  const LogisticQuality quality = judge(model, outcomes);
  const auto& counts = quality.counts;
  const auto count = static_cast<double>(outcomes.size());
  return {
      .rows = {{"cases", count},
               {"likelihood_ratio", quality.likelihood_ratio},
               {"likelihood_ratio_p", chi_squared_tail(quality.likelihood_ratio,
                                                       static_cast<double>(model.factors.size()))},
               {"hosmer_lemeshow", quality.hosmer_lemeshow},
               {"hosmer_lemeshow_p", chi_squared_tail(quality.hosmer_lemeshow, 8)},
               {"cox_snell", quality.cox_snell},
               {"nagelkerke", quality.nagelkerke},
               {"first_wins_as_predicted", 1.0 * counts[0][0]},
               {"first_wins_against_prediction", 1.0 * counts[0][1]},
               {"second_wins_against_prediction", 1.0 * counts[1][0]},
               {"second_wins_as_predicted", 1.0 * counts[1][1]},
               {"share_predicted", (counts[0][0] + counts[1][1]) / count}}};
}

}  // namespace

DataTable pairs_table(const Arrangement& data) {
  constexpr std::size_t most_for_all_pairs = 30;
  DataTable table = with_test_columns({"pairs", "Paired t-tests of the second less the first"});
  std::vector<Category> units = data.categories({"plant"});
  if (units.size() == 1) units = singly(data.all_cases);
  const std::size_t count = data.variants.size();
  for (std::size_t first = 0; first < (count > most_for_all_pairs ? 1 : count); ++first) {
    for (std::size_t second = first + 1; second < count; ++second)
      add_test(table, {}, data.variants[first], data.variants[second], units);
  }
  return table;
}

DataTable rivals_table(const Arrangement& data) {
  DataTable table =
      with_test_columns({"rivals", "The rivals on each plant, paired by seed", {"plant"}});
  if (data.plan.rivals.empty()) return table;
  const Series first = data.series_of(data.plan.rivals[0]);
  const Series second = data.series_of(data.plan.rivals[1]);
  for (const Category& plant : data.categories({"plant"}))
    add_test(table, {plant.labels[0]}, first, second, singly(plant.cases));
  return table;
}

DataTable regression_table(const Arrangement& data) {
  DataTable table{"regression",
                  "Variance of the cost that each numeric factor explains",
                  {"group", "factor", "df", "r_squared", "f", "p"}};
  const NumericFactors factors(data, data.all_cases);
  const auto add = [&](const Series& series) {
    const Anova anova = linear_anova(factors.columns, series.in(data.all_cases));
    for (const Effect& effect : anova.effects) {
      const bool whole = &effect == &anova.effects.back();
      table.rows.push_back({series.name, whole ? "linear model" : factors.names[effect.factors[0]],
                            effect.degrees, effect.share, effect.f, effect.p});
    }
  };
  add(data.best);
  for (const Series& group : data.groups) add(group);
  return table;
}

DataTable anova_table(const Arrangement& data) {
  DataTable table{"anova",
                  "Factorial analysis of variance of the cost",
                  {"factor", "df", "sum_of_squares", "share", "f", "p"}};
  Crossing crossing(data);
  for (const std::string& factor : data.observations.factors) crossing.add(factor);
  std::set<std::string> settings;
  for (const auto& variant : data.observations.variants) {
    for (const auto& factor : variant.factors) settings.insert(factor.first);
  }
  crossing.add("method");
  for (const std::string& setting : settings) crossing.add(setting);
  Anova anova = factorial_anova(crossing.levels, crossing.costs);
  // Unless the factors tell the plants apart, and in few levels each, the plant is the factor.
  const auto plants = std::ssize(data.categories({"plant"}));
  const auto by_factors = std::ssize(data.categories(data.observations.factors));
  const bool continuous =
      plants > 2 && data.observations.factors.size() > 2 && crossing.levels.size() <= 2;
  if (anova.effects.empty() || by_factors < plants || continuous) {
    crossing = Crossing(data);
    crossing.add("plant");
    crossing.add("method", true);
    anova = factorial_anova(crossing.levels, crossing.costs);
  }
  for (const Effect& effect : anova.effects) {
    std::vector<std::string> names;
    names.reserve(effect.factors.size());
    for (const std::size_t factor : effect.factors) names.push_back(crossing.names[factor]);
    table.rows.push_back({fmt::format("{}", fmt::join(names, ":")), effect.degrees, effect.squares,
                          effect.share, effect.f, effect.p});
  }
  const Effect& rest = anova.residual;
  if (!table.rows.empty())
    table.rows.push_back({"residual", rest.degrees, rest.squares, rest.share, {}, {}});
  return table;
}

std::vector<DataTable> choice_tables(const Arrangement& data) {
  std::vector<DataTable> tables{
      {"choice", "", {"predictor", "b", "standard_error", "wald", "p", "odds_ratio"}},
      {"choice_quality", "How well that model fits", {"measure", "value"}}};
  if (data.plan.rivals.empty()) return tables;
  const Series first = data.series_of(data.plan.rivals[0]);
  const Series second = data.series_of(data.plan.rivals[1]);
  tables[0].title =
      fmt::format("Logistic model of {} costing less than {}", second.name, first.name);
  std::vector<std::size_t> cases;
  std::vector<double> outcomes;
  for (const std::size_t i : data.all_cases) {
    if (!first.costs[i] || !second.costs[i]) continue;
    cases.push_back(i);
    outcomes.push_back(second.costs[i] < first.costs[i] ? 1 : 0);
  }
  const NumericFactors factors(data, cases);
  const auto model = cases.empty() ? std::nullopt : stepwise_logistic(factors.columns, outcomes);
  if (!model) return tables;
  for (std::size_t i = 0; i < model->coefficients.size(); ++i) {
    const double b = model->coefficients[i];
    const double wald = std::pow(b / model->standard_errors[i], 2);
    tables[0].rows.push_back(
        {i < model->factors.size() ? factors.names[model->factors[i]] : "constant", b,
         model->standard_errors[i], wald, chi_squared_tail(wald, 1), std::exp(b)});
  }
  tables[1].rows = quality_table(*model, outcomes).rows;
  return tables;
}

}  // namespace selsp
