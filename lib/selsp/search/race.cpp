#include "selsp/search/race.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>

#include "selsp/core/parallel.hpp"

namespace selsp {
namespace {

struct Leg {
  double until = 1;    ///< Of the window.
  double runners = 1;  ///< Of the candidates.
};

constexpr std::array<Leg, 4> quarters{{{0.25, 1}, {0.5, 0.625}, {0.75, 0.4375}, {1, 0.3125}}};
constexpr std::array<Leg, 1> whole_window{};

}  // namespace

RaceResult race(const TapePool& pool, std::uint64_t window, std::size_t candidates,
                const std::function<std::unique_ptr<Policy>(std::size_t)>& make_policy) {
  std::vector<std::optional<TapePool::Trial>> trials(candidates);
  std::vector<double> costs(candidates);
  std::vector<std::size_t> ranking(candidates);
  std::iota(ranking.begin(), ranking.end(), 0);
  for (const Leg& leg : pool.windows_divide() ? std::span<const Leg>(quarters) : whole_window) {
    const auto runners = std::span(ranking).first(
        static_cast<std::size_t>(std::ceil(leg.runners * static_cast<double>(candidates))));
    parallel_each(runners.size(), [&](std::size_t place) {
      const std::size_t i = runners[place];
      if (!trials[i]) trials[i].emplace(pool, make_policy(i), window);
      costs[i] = trials[i]->run_to(leg.until);
    });
    std::ranges::stable_sort(runners, {}, [&](std::size_t i) { return costs[i]; });
  }
  RaceResult result{std::vector<double>(candidates), costs[ranking[candidates / 2]]};
  for (std::size_t place = 0; place < candidates; ++place)
    result.places[ranking[place]] = static_cast<double>(place);
  return result;
}

}  // namespace selsp
