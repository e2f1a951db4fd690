#pragma once

#include <optional>
#include <tuple>
#include <vector>

#include "selsp/exact/depletion.hpp"
#include "selsp/exact/prices.hpp"
#include "selsp/exact/sparse_smdp.hpp"
#include "selsp/exact/stock_grid.hpp"

namespace selsp {

/// The plant's semi-Markov decision process with stocks within given limits (Löhndorf and Minner
/// 2013, section 2.2), one state and action at a time. A product without demand must have a cap of
/// 0; its one level stands for its initial stock. Throws InputError if the plant has no such model.
class MarkovModel {
 public:
  /// A setup or a unit, after which the machine is set up for `product`.
  struct Step {
    int product = 0;
    double duration = 0;  ///< On average.
    double duration_cv = 0;
    bool makes_unit = false;
    TimeMixture time;
    /// Per product. They are independent only if the time is fixed.
    std::vector<Depletion> depletions;
    /// Under a random time: the same for each of its parts, within which they are independent.
    std::vector<std::vector<Depletion>> part_depletions;

    [[nodiscard]] bool random() const { return time.parts.size() > 1; }
  };

  /// A way to set a product up.
  struct Entry {
    int product = 0;
    double time = 0;
    double cost = 0;

    bool operator<(const Entry& other) const {
      return std::tie(product, time, cost) < std::tie(other.product, other.time, other.cost);
    }
  };
  /// A way to leave the current setup, or idleness, other than by idling.
  struct Move {
    int product = 0;
    int step = 0;
    double cost = 0;
  };

  /// `entries` are further setups, open in every state. Only `moves` lists them: they are for
  /// relaxations, of which the solver's bounds are wanted and not its policy.
  MarkovModel(Plant plant, StockLimits limits, const std::vector<Entry>& entries = {});

  [[nodiscard]] const Plant& plant() const { return plant_; }
  [[nodiscard]] const StockGrid& grid() const { return grid_; }

  [[nodiscard]] const Prices& prices() const { return prices_; }

  /// Nothing if the action would make a unit that there is no room for.
  [[nodiscard]] std::optional<Transition> transition(std::size_t state, int action) const;

  /// Every state and action. Throws TooLargeError if that would not fit in memory.
  [[nodiscard]] SparseSmdp to_sparse() const;

  /// The distinct steps. Step n makes a unit of product n; the setups follow.
  [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }
  /// The step of choosing `product` under `setup`. A setup that takes no time is a unit's step.
  [[nodiscard]] int step_index(int setup, int product) const {
    return step_indices_[(setup + 1) * plant_.size() + product];
  }
  [[nodiscard]] const std::vector<Move>& moves(int setup) const { return moves_[setup + 1]; }
  [[nodiscard]] const Depletion& one_order(int product) const { return one_order_[product]; }
  [[nodiscard]] Usage usage(const Step& step, int product, int level) const;
  /// Per time unit.
  [[nodiscard]] Usage idle_usage(int product, int level) const;
  /// What the machine is set up for after idling.
  [[nodiscard]] int after_idling(int setup) const {
    return plant_.spec().idle_keeps_setup ? setup : no_product;
  }

 private:
  int add_step(int product, double duration, bool makes_unit);
  [[nodiscard]] std::vector<Transition::Successor> successors(
      std::size_t state, const Step& step, const std::vector<Depletion>& depletions) const;
  [[nodiscard]] Transition idle_transition(std::size_t state) const;

  Plant plant_;
  StockGrid grid_;
  Prices prices_;
  std::vector<Step> steps_;
  std::vector<int> step_indices_;
  std::vector<std::vector<Move>> moves_;
  std::vector<Depletion> one_order_;
};

/// The plant's own caps, and ample backlog limits. Throws InputError if a product with demand has
/// no `max_stock`.
StockLimits stated_limits(const Plant& plant);

}  // namespace selsp
