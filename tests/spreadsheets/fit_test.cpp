#include <numeric>

#include "selsp/core/random.hpp"
#include "selsp/spreadsheets/demand_fit.hpp"
#include "support/checks.hpp"

namespace selsp::test {
namespace {

TEST_CASE("a fit warns of trends, weekday patterns and dead products, and of nothing else",
          "[spreadsheets]") {
  History history{.timeline = {.starts = std::vector<int>(141)},
                  .products = {"steady", "rising", "weekly", "ended", "never"}};
  std::iota(history.timeline.starts.begin(), history.timeline.starts.end(), 4);  // from a Monday
  history.quantities.resize(history.products.size());
  RandomStream random(StreamKey(1, Purpose::sampling));
  for (int day = 0; day < 140; ++day) {
    const std::vector<double> means{50, 20.0 + day, day % 7 == 6 ? 0.0 : 50.0,
                                    day < 100 ? 50.0 : 0.0, 0};
    for (std::size_t n = 0; n < means.size(); ++n)
      history.quantities[n].push_back(means[n] * random.uniform(0.7, 1.3));
  }
  const DemandFit fit = fit_demand(history);
  CHECK(fit.products[0].warnings().empty());
  CHECK(fit.products[0].law == DemandLaw::normal);
  CHECK_THAT(fit.products[1].warnings().at(0), Contains("rising trend"));
  CHECK_THAT(fit.products[2].warnings().at(0), Contains("0 on Sundays"));
  CHECK_THAT(fit.products[3].warnings().at(0), Contains("no orders in the 40 days"));
  CHECK_THAT(fit.products[4].warnings().at(0), Contains("dead"));
  CHECK(fit.law == DemandLaw::history);
  CHECK(fit.warnings().size() == 3);  // one for each kind
}

}  // namespace
}  // namespace selsp::test
