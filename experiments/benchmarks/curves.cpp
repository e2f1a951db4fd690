// The learners' costs after complete trainings of about equal processor time, as CSV.

#include <fmt/format.h>

#include <ctime>

#include "harness.hpp"
#include "learned_cost.hpp"
#include "selsp/methods/catalogue.hpp"

namespace selsp::bench {
namespace {

double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

/// The rules that it starts from are tuned once, and their time is not counted.
void print_curve(const std::string& name, const Plant& plant, const Method& method,
                 const Policy& can_order) {
  std::vector<Outcome> rules;
  for (const Method& rule : method.needs(plant, {})) rules.push_back(found(plant, rule.name, {}));
  Starts starts;
  for (const Outcome& rule : rules) starts.push_back(&rule);

  struct Timed {
    SharedPolicy policy;
    double seconds = 0;
  };
  // From the first report of progress to the last, which leaves the checks out.
  const auto train = [&](double budget) {
    std::optional<double> first;
    double last = 0;
    const auto note = [&](const Progress& progress) {
      if (progress.task != "training") return true;
      last = processor_seconds();
      first = first.value_or(last);
      return true;
    };
    const Outcome outcome = method.run(plant, {.progress = note, .budget = budget}, starts);
    return Timed{outcome.policy, last - first.value_or(0)};
  };
  constexpr double trial_budget = 0.02;
  const double budget_per_second = trial_budget / train(trial_budget).seconds;
  for (const double wanted : {1, 2, 4, 8, 16, 32, 64, 128}) {
    const auto [policy, seconds] = train(wanted * budget_per_second);
    if (const auto above = per_cent_above(plant, *policy, can_order))
      fmt::print("{},{},{:.1f},{:.2f},{:.2f}\n", name, method.name, seconds, above->mean,
                 above->half_width);
  }
}

}  // namespace

void curves() {
  const MethodCatalogue catalogue;
  fmt::print("plant,method,seconds,per_cent_above_can_order,half_width\n");
  for (const std::string name : {"three-00", "five-00", "ten-00"}) {
    const Plant plant = bundled_plant(name);
    const auto can_order = found(plant, "can-order", {}).policy->on(plant);
    for (const char* method : {"avi-pairwise", "td-pairwise", "learned"})
      print_curve(name, plant, catalogue.find(method), *can_order);
  }
}

}  // namespace selsp::bench
