#include "selsp/bound/order_model.hpp"

namespace selsp {
namespace {

class OrderLots final : public OrderModel {
 public:
  using OrderModel::OrderModel;

  [[nodiscard]] std::size_t states() const override {
    return static_cast<std::size_t>(phases_.size()) * lattice().size;
  }

  void sweep(std::span<double> values, double gain, bool /*anticipate*/) const override {
    const ValueRange range = range_of(values);
    PhaseValues leave(phases_.size(), ceiling());
    each_entry(values, gain, range, [&](int phase, const NodeValues& offer, double /*duration*/) {
      lower_to(leave[phase], offer);
    });
    for (int phase = 0; phase < phases_.size() && instant_; ++phase)
      lot_sizes_[0].offer_at_once(lattice(), layer(values, phase), costs_.setup, leave[phase]);
    sweep_idle(values, leave, -gain, range);
  }

  [[nodiscard]] double least_rate(std::span<double> values, double gain) const override {
    for (int phase = 0; phase < phases_.size(); ++phase) {
      lower_to(layer(values, phase), ceiling());
      if (instant_) lot_sizes_[0].allow_at_once(lattice(), layer(values, phase), costs_.setup);
    }
    return gain + least_excess_without_setup(values, values, gain, range_of(values));
  }
};

}  // namespace

std::unique_ptr<Relaxation> order_lots(const LoneProduct& product, const StockLattice& lattice,
                                       double longest_lead) {
  return std::make_unique<OrderLots>(product, lattice, longest_lead);
}

}  // namespace selsp
