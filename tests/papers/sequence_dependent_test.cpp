#include <cmath>
#include <tuple>

#include "selsp/core/parallel.hpp"
#include "selsp/policy/base_stock.hpp"
#include "selsp/policy/lot_rules.hpp"
#include "selsp/policy/tally.hpp"
#include "selsp/simulation/line.hpp"
#include "selsp/simulation/simulate.hpp"
#include "support/checks.hpp"
#include "support/plants.hpp"

namespace selsp::test {
namespace {

// Mesquita and Tomotani 2022. Costs are per 250 days.

struct Setting {
  int products = 0;
  double cv = 0;
  double load = 0;
  double setup_growth = 1;
  const Rule* rule = nullptr;
};

using Levels = std::array<double, 2>;

Plant plant_for(const Setting& setting, const Levels& levels) {
  const int count = setting.products;
  PlantSpec spec = bundled_plant("sequence-five").spec();
  Product product = spec.products[0];
  product.demand_mean = 100.0 / count;
  product.demand_variance = std::pow(setting.cv * product.demand_mean, 2);
  product.unit_time = setting.load / 100;
  spec.products.assign(count, product);
  spec.changeover_time.assign(count, std::vector<double>(count));
  for (int n = 0; n < count; ++n) {
    spec.products[n].name = std::string(1, static_cast<char>('A' + n));
    spec.products[n].initial_stock = levels[0] + (levels[1] - levels[0]) * (n + 1) / count;
    for (int k = 1; k < count; ++k) {
      spec.changeover_time[n][(n + k) % count] =
          12.5 / count * (1 + setting.setup_growth * (k - 1) / (count - 2)) / 24;
    }
  }
  return Plant(spec);
}

std::unique_ptr<Policy> policy_for(const Plant& plant, const Rule& rule, const Levels& levels) {
  RuleSettings settings =
      lot_rules::from_base_stock(plant, rule, base_stock::textbook_settings(plant));
  for (const int i : {0, 1}) settings.values[i].assign(plant.size(), levels[i]);
  return rule.make_policy(plant, settings);
}

/// The paper's experiment, whose start depends on the levels, on given demand paths.
class Experiment {
 public:
  Experiment(const Setting& setting, int paths, std::uint64_t seed)
      : rule_(*setting.rule),
        spec_(plant_for(setting, {0, 1}).spec()),
        tapes_(paths),
        settings_(lot_rules::from_base_stock(Plant(spec_), rule_,
                                             base_stock::textbook_settings(Plant(spec_)))) {
    const DemandSource source((Plant(spec_)));
    for (int i = 0; i < paths; ++i)
      source.draw(StreamKey(seed, Purpose::tuning).child(i), 250, tapes_[i]);
  }

  double cost(const Levels& levels) {
    const int count = static_cast<int>(spec_.products.size());
    for (int n = 0; n < count; ++n)
      spec_.products[n].initial_stock = levels[0] + (levels[1] - levels[0]) * (n + 1) / count;
    for (const int i : {0, 1}) settings_.values[i].assign(count, levels[i]);
    const Plant plant(spec_);
    const auto policy = rule_.make_policy(plant, settings_);
    double total = 0;
    for (const DemandTape& tape : tapes_) {
      Line line(plant, plant.initial_stocks());
      line.run(tape, *policy->clone());
      total += 250 * cost_rates(plant, line.tally()).total();
    }
    return total / static_cast<double>(tapes_.size());
  }

  /// By ever finer grids of `reach` steps to each side.
  Levels best_levels(int reach) {
    Levels best{700.0 / static_cast<double>(spec_.products.size()),
                spec_.products.size() == 5 ? 420.0 : 280.0};
    double least = cost(best);
    for (const int span : {48, 24, 12, 6}) {
      const Levels centre = best;
      for (int i = -reach; i <= reach; ++i) {
        for (int j = -reach; j <= reach; ++j) {
          const Levels levels{std::max(0.0, centre[0] + std::round(1.0 * span * i / reach)),
                              centre[1] + std::round(1.5 * span * j / reach)};
          const double tried = levels[0] < levels[1] ? cost(levels) : unlimited;
          if (tried < least) std::tie(least, best) = std::pair(tried, levels);
        }
      }
    }
    return best;
  }

 private:
  const Rule& rule_;
  PlantSpec spec_;
  std::vector<DemandTape> tapes_;
  RuleSettings settings_;
};

TEST_CASE("rows 001 and 540 cost what an independent program found", "[papers]") {
  const auto yearly = [](const Plant& plant, const Rule& rule, const Levels& levels) {
    return 250 * simulate(plant, *policy_for(plant, rule, levels),
                          {.replications = 1000, .fill_horizons = false})
                     .performance.cost.mean;
  };
  const auto full = [](const Plant& plant, double level) {
    return with_each_product(plant, [=](Product& p) { p.initial_stock = level; });
  };
  const Plant five = bundled_plant("sequence-five");
  const Plant ten = bundled_plant("sequence-ten");
  CHECK(yearly(five, lot_rules::first_in_sequence(), {84, 363}) == Approx(46'226).epsilon(0.01));
  CHECK(yearly(full(five, 363), lot_rules::first_in_sequence(), {84, 363}) ==
        Approx(55'782).epsilon(0.01));
  CHECK(yearly(ten, lot_rules::lowest_cover(), {106, 276}) == Approx(78'284).epsilon(0.01));
  CHECK(yearly(full(ten, 276), lot_rules::lowest_cover(), {106, 276}) ==
        Approx(78'595).epsilon(0.01));
}

TEST_CASE("table 6 lies between the optimum of single paths and the expected cost",
          "[papers][long]") {
  // By products, then variation, then load, then FIS and LDS.
  const std::vector<double> published{
      46564.0, 46485.9, 47899.3, 47774.1, 48042.6, 47967.0, 51173.8, 50272.3, 52857.0,
      51641.3, 54451.1, 52547.5, 58968.6, 57873.6, 61457.9, 59794.5, 65253.4, 62476.0,
      63990.7, 63519.0, 64832.7, 64288.7, 65689.5, 64682.3, 67023.9, 65848.3, 68725.6,
      67025.0, 70625.8, 68003.5, 73413.8, 71701.8, 75739.7, 73227.8, 78695.1, 75053.5};
  std::vector<double> expected(published.size());
  std::vector<double> single(published.size());
  parallel_each(published.size(), [&](std::size_t cell) {
    Setting setting{cell < 18 ? 5 : 10, std::array{0.2, 0.5, 1.0}[cell / 6 % 3],
                    std::array{0.7, 0.8, 0.9}[cell / 2 % 3], 1,
                    cell % 2 == 0 ? &lot_rules::first_in_sequence() : &lot_rules::lowest_cover()};
    expected[cell] = Experiment(setting, 300, 1).cost(Experiment(setting, 100, 2).best_levels(1));
    for (int path = 0; path < 15; ++path) {
      setting.setup_growth = std::array{0.5, 1.0, 2.0}[path % 3];
      Experiment one(setting, 1, 3 + path);
      single[cell] += one.cost(one.best_levels(5)) / 15;
    }
  });
  for (std::size_t cell = 0; cell < published.size(); ++cell) {
    CAPTURE(cell);
    const std::size_t variation = cell / 6 % 3;
    CHECK(100 * (single[cell] / published[cell] - 1) == Approx(-6).margin(6));
    CHECK(
        100 * (expected[cell] / published[cell] - 1) ==
        Approx(std::array{0.0, 2.0, 6.5}[variation]).margin(std::array{4.0, 4.0, 6.5}[variation]));
    if (variation > 0 && cell % 2 == 1) CHECK(expected[cell] < expected[cell - 1]);
  }
}

}  // namespace
}  // namespace selsp::test
