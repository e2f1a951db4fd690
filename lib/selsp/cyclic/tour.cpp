#include "selsp/cyclic/tour.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

namespace selsp {
namespace {

using Distances = std::vector<std::vector<double>>;

constexpr int most_for_exact = 13;
constexpr int most_for_any_stretch = 150;

double length_of(const std::vector<int>& tour, const Distances& distance) {
  double length = 0;
  for (std::size_t i = 0; i < tour.size(); ++i)
    length += distance[tour[i]][tour[(i + 1) % tour.size()]];
  return length;
}

/// Held and Karp's recursion over the sets of places visited.
std::vector<int> exact_tour(const Distances& distance) {
  const int count = static_cast<int>(distance.size());
  const unsigned all = (1U << count) - 1;
  // The way home from `last` through all places outside `visited`, and its first step.
  std::vector<std::vector<std::pair<double, int>>> rest(all + 1);
  for (int last = 0; last < count; ++last) rest[all].emplace_back(distance[last][0], 0);
  for (unsigned visited = all - 1; visited > 0; --visited) {
    if ((visited & 1U) == 0) continue;
    rest[visited].assign(count, {std::numeric_limits<double>::infinity(), 0});
    for (int next = 1; next < count; ++next) {
      if ((visited >> next & 1U) != 0) continue;
      const double onward = rest[visited | 1U << next][next].first;
      for (int last = 0; last < count; ++last) {
        rest[visited][last] = std::min(rest[visited][last], {distance[last][next] + onward, next});
      }
    }
  }
  std::vector<int> tour{0};
  for (unsigned visited = 1; visited != all; visited |= 1U << tour.back())
    tour.push_back(rest[visited][tour.back()].second);
  return tour;
}

/// Swaps two neighbouring stretches wherever that is shorter, which reverses no changeover.
bool improve(std::vector<int>& tour, const Distances& distance) {
  const int count = static_cast<int>(tour.size());
  const int longest = count <= most_for_any_stretch ? count : 3;
  const auto link = [&](int from, int to) { return distance[tour[from]][tour[to % count]]; };
  bool improved = false;
  for (int i = 1; i < count; ++i) {
    for (int j = i + 1; j < count && j - i <= longest; ++j) {
      for (int k = j + 1; k <= count; ++k) {
        const double before = link(i - 1, i) + link(j - 1, j) + link(k - 1, k);
        if (link(i - 1, j) + link(k - 1, i) + link(j - 1, k) >= before * (1 - 1e-12)) continue;
        std::rotate(tour.begin() + i, tour.begin() + j, tour.begin() + k);
        improved = true;
      }
    }
  }
  return improved;
}

std::vector<int> improved_nearest_neighbours(std::vector<int> tour, const Distances& distance) {
  for (auto next = tour.begin() + 1; next != tour.end(); ++next) {
    std::iter_swap(next, std::ranges::min_element(next, tour.end(), {}, [&](int to) {
                     return distance[*(next - 1)][to];
                   }));
  }
  while (improve(tour, distance)) {
  }
  return tour;
}

}  // namespace

std::vector<int> cheapest_tour(const Plant& plant, std::vector<int> products, double time_price) {
  const PlantSpec& spec = plant.spec();
  if (products.size() < 3 || (spec.changeover_time.empty() && spec.changeover_cost.empty()))
    return products;
  Distances distance;
  for (const int from : products) {
    std::vector<double>& row = distance.emplace_back();
    for (const int to : products)
      row.push_back(plant.setup_cost(from, to) + time_price * plant.setup_time(from, to));
  }
  std::vector<int> given(products.size());
  std::iota(given.begin(), given.end(), 0);
  std::vector<int> tour = given.size() <= most_for_exact
                              ? exact_tour(distance)
                              : improved_nearest_neighbours(given, distance);
  if (length_of(tour, distance) >= length_of(given, distance) * (1 - 1e-12)) return products;
  for (int& place : tour) place = products[place];
  return tour;
}

}  // namespace selsp
