#include <numeric>
#include <ranges>

#include "selsp/bound/lot_sizes.hpp"
#include "selsp/bound/stage_model.hpp"

namespace selsp {
namespace {

class StageLots final : public StageModel {
 public:
  StageLots(const LoneProduct& product, const StockLattice& lattice, const Stages& stages,
            double longest_lead)
      : StageModel(product, lattice, stages) {
    const auto ends_for = [&](int size) {
      return ends_passed(
          std::min(longest_lead, product.time_for(size * lattice.step).sure_minimum()));
    };
    std::vector<int> least_sizes{lattice.exact ? 1 : 0};
    std::vector<OrderCounts> counts;
    std::vector<int> nodes(lattice.size + 1);
    std::iota(nodes.begin(), nodes.end(), 0);
    instant_ = ends_for(least_sizes[0]) == 0;
    for (;;) {
      const int ends = ends_for(least_sizes.back());
      if (ends > 0) counts.push_back(counts_for(ends, product.time_for(1).random()));
      // The next class starts where lots first pass more ends.
      const int wanted = std::max(ends + 1, ends_for(next_lot_size(least_sizes.back(), lattice)));
      const auto next =
          std::ranges::partition_point(nodes, [&](int size) { return ends_for(size) < wanted; });
      if (next == nodes.end()) break;
      least_sizes.push_back(*next);
    }
    lot_sizes_ = lot_sizes_from(least_sizes, lattice);
    waits_ = waits_for(counts, stages.demand, lattice, 160);
  }

  [[nodiscard]] std::size_t states() const override { return lattice().size; }

  void sweep(std::span<double> values, double gain, bool /*anticipate*/) const override {
    const ValueRange range = range_of(values);
    NodeValues leave = ordering_values(values, gain, range);
    if (instant_) lot_sizes_[0].offer_at_once(lattice(), values, costs_.setup, leave);
    sweep_idle(values, leave, -gain * stages_.duration, range);
  }

  [[nodiscard]] double least_rate(std::span<double> values, double gain) const override {
    lower_to(values, ceiling());
    if (instant_) lot_sizes_[0].allow_at_once(lattice(), values, costs_.setup);
    const ValueRange range = range_of(values);
    NodeValues best = ordering_values(values, gain, range);
    lower_to(best, stage_values(values, -gain * stages_.duration, range));
    return gain + shortfall(values, best) / stages_.duration;
  }

  [[nodiscard]] double start_value(std::span<const double> values, int node,
                                   bool /*set_up*/) const override {
    return values[node];
  }

 private:
  [[nodiscard]] NodeValues ordering_values(std::span<const double> values, double gain,
                                           const ValueRange& range) const {
    NodeValues best = ceiling();
    for (std::size_t i = 0; i < waits_.size(); ++i) {
      const LotSizes& sizes = lot_sizes_[i + (instant_ ? 1 : 0)];
      NodeValues offer =
          wait_values(i, sizes.arrivals(lattice(), values), costs_.setup, gain, range);
      sizes.bar_where_too_large(lattice(), offer);
      lower_to(best, offer);
    }
    return best;
  }

  bool instant_ = false;  ///< Lots of the first class arrive in the stage of their order.
  std::vector<LotSizes> lot_sizes_;
};

}  // namespace

std::unique_ptr<Relaxation> stage_lots(const LoneProduct& product, const StockLattice& lattice,
                                       const Stages& stages, double longest_lead) {
  return std::make_unique<StageLots>(product, lattice, stages, longest_lead);
}

}  // namespace selsp
