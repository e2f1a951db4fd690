// A semi-Markov decision process that has nothing to do with lots: when to replace a machine.

#include <iostream>
#include <selsp/selsp.hpp>

int main() try {
  enum Action { keep, replace };
  constexpr std::size_t broken = 6;
  selsp::SparseSmdp model(broken + 1);
  for (std::size_t wear = 0; wear < broken; ++wear) {
    // A month's running costs more as the machine wears, and it breaks down more often.
    const auto age = static_cast<double>(wear);
    const double breakdown = 0.02 * age;
    model.add(wear, keep,
              {.cost = 10 + 4 * age,
               .sojourn_time = 1,
               .successors = {{wear, 0.7 - breakdown}, {wear + 1, 0.3}, {broken, breakdown}}});
    model.add(wear, replace, {.cost = 100, .sojourn_time = 0.25, .successors = {{0, 1}}});
  }
  model.add(broken, replace, {.cost = 250, .sojourn_time = 1, .successors = {{0, 1}}});

  const selsp::SmdpSolution solution = selsp::relative_value_iteration(model, {.tolerance = 1e-9});
  std::size_t limit = 0;
  while (solution.actions[limit] == keep) ++limit;
  std::cout << "Replace at wear " << limit << ", for " << solution.bounds.cost() << " a month\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
