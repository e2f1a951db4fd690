#include "selsp/exact/reachability.hpp"

#include <algorithm>
#include <cstdint>
#include <set>
#include <utility>

#include "selsp/plant/demand.hpp"

namespace selsp {
namespace {

/// A search in time linear in the states. A timed step can end at any lower stocks, so it leads to
/// one node that stands for all of them and leads on to its lower neighbours.
class Search {
 public:
  Search(const MarkovModel& model, std::span<const Action> policy)
      : model_(model),
        grid_(model.grid()),
        policy_(policy),
        seen_(grid_.states()),
        ordered_(grid_.products(), std::vector<bool>(grid_.states())) {}

  std::vector<bool> from(std::size_t start) && {
    visit(start, state);
    while (!open_.empty()) {
      const auto [index, kind] = open_.back();
      open_.pop_back();
      expand(index, kind);
    }
    std::vector<bool> reached(seen_.size());
    for (std::size_t i = 0; i < seen_.size(); ++i) reached[i] = (seen_[i] & state) != 0;
    return reached;
  }

 private:
  enum Kind : std::uint8_t { state = 1, after_setup = 2, after_unit = 4 };

  void visit(std::size_t index, Kind kind) {
    if ((seen_[index] & kind) != 0) return;
    seen_[index] |= kind;
    open_.emplace_back(index, kind);
  }

  void expand(std::size_t index, Kind kind) {
    const int setup = grid_.setup_of(index);
    const std::size_t cell = index % grid_.cells();
    if (kind == state) return act(setup, cell, policy_[index]);

    visit(kind == after_unit ? index + grid_.stride(setup) : index, state);
    for (int n = 0; n < grid_.products(); ++n) {
      if (grid_.level_of(cell, n) > 0) visit(index - grid_.stride(n), kind);
    }
  }

  void act(int setup, std::size_t cell, int action) {
    if (action != no_product) {
      const bool makes_unit = model_.steps()[model_.step_index(setup, action)].makes_unit;
      return visit(grid_.state(action, cell), makes_unit ? after_unit : after_setup);
    }
    const std::size_t unmoved = grid_.state(model_.after_idling(setup), cell);
    for (int n = 0; n < grid_.products(); ++n) {
      int level = grid_.level_of(cell, n);
      if (level == 0 && model_.plant()[n].demand_mean > 0) visit(unmoved, state);
      if (CompoundPoisson(model_.plant()[n]).single_unit_chance == 1) level = std::min(level, 1);
      for (std::size_t to = unmoved; level > 0; --level) {
        to -= grid_.stride(n);
        if (ordered_[n][to]) break;
        ordered_[n][to] = true;
        visit(to, state);
      }
    }
  }

  const MarkovModel& model_;
  const StockGrid& grid_;
  std::span<const Action> policy_;
  std::vector<std::uint8_t> seen_;
  /// Per product, the states that an order for it has led to; the walk down can stop at those.
  std::vector<std::vector<bool>> ordered_;
  std::vector<std::pair<std::size_t, Kind>> open_;
};

/// Demand can always empty every stock, so every closed class holds one of the few cycles that the
/// policy makes when that happens at each step. Returns a state of each cycle.
std::set<std::size_t> anchors(const MarkovModel& model, std::span<const Action> policy) {
  const StockGrid& grid = model.grid();
  const auto emptied = [&](std::size_t state) -> std::size_t {
    const Action action = policy[state];
    if (action == no_product) return grid.state(model.after_idling(grid.setup_of(state)), 0);
    const bool makes_unit =
        model.steps()[model.step_index(grid.setup_of(state), action)].makes_unit;
    return grid.state(action, makes_unit ? grid.stride(action) : 0);
  };
  std::vector<std::size_t> starts{0};
  for (int n = 0; n < grid.products(); ++n) {
    starts.push_back(grid.state(n, 0));
    if (grid.levels(n) > 1) starts.push_back(grid.state(n, grid.stride(n)));
  }
  std::set<std::size_t> found;
  for (std::size_t state : starts) {
    for (std::size_t i = 0; i < starts.size(); ++i) state = emptied(state);
    std::size_t least = state;
    for (std::size_t next = emptied(state); next != state; next = emptied(next)) {
      least = std::min(least, next);
    }
    found.insert(least);
  }
  return found;
}

}  // namespace

std::vector<std::vector<bool>> closed_classes(const MarkovModel& model,
                                              std::span<const Action> policy) {
  std::set<std::size_t> candidates = anchors(model, policy);
  if (candidates.size() > 1) {
    const auto reached =
        Search(model, policy)
            .from(model.grid().state(model.plant().spec().initial_setup,
                                     model.grid().cell_of(model.plant().dead_stocks())));
    std::erase_if(candidates, [&](std::size_t anchor) { return !reached[anchor]; });
  }
  const std::vector<std::size_t> states(candidates.begin(), candidates.end());
  std::vector<std::vector<bool>> reach;
  reach.reserve(states.size());
  for (const std::size_t anchor : states) reach.push_back(Search(model, policy).from(anchor));

  std::vector<std::vector<bool>> classes;
  for (std::size_t i = 0; i < states.size(); ++i) {
    bool first_of_closed_class = true;
    for (std::size_t j = 0; j < states.size(); ++j) {
      if (reach[i][states[j]] && (j < i || !reach[j][states[i]])) first_of_closed_class = false;
    }
    if (first_of_closed_class) classes.push_back(reach[i]);
  }
  return classes;
}

}  // namespace selsp
