#pragma once

#include <functional>

#include "selsp/simulation/line.hpp"

namespace selsp {

/// Fills the tape with the given number, from 0, that follows the arrivals so far.
using TapeFeed = std::function<void(std::uint64_t, DemandSource::Arrivals&, DemandTape&)>;

/// One random demand path, in tapes of about so many orders.
TapeFeed random_demand(std::shared_ptr<const DemandSource> source, const StreamKey& key,
                       double orders_per_tape = 4096);
TapeFeed no_demand(const Plant& plant);

/// The simulator, an order at a time, with each order's own cost. A step takes time in proportion
/// to the products and to the customers in it, not to the units. A copy meets the same demand.
class SteppedLine {
 public:
  struct Step {
    double cost = 0;
    double duration = 0;
    double made = 0;  ///< Of the order's product.
  };

  /// The plant must outlive the line. It starts at `time`, as Line::start_at has it, or if the
  /// machine rests then, when it works again.
  SteppedLine(const Plant& plant, TapeFeed feed, std::vector<double> stock, int setup,
              double time = 0);

  /// Valid until the next step.
  [[nodiscard]] Situation situation() const {
    return line_.state().situation_at(line_.state().now);
  }

  /// What the order would come to now.
  [[nodiscard]] Order fitted(const Order& order) const { return line_.fitted(order); }

  /// Carries the order out. Some customer must come to end one that waits for it. `looker` is shown
  /// the stocks during a lot, if the order asks for that.
  Step step(const Order& order, Policy* looker = nullptr);

  // Per product, of the last step.
  [[nodiscard]] const std::vector<double>& costs() const { return costs_; }
  [[nodiscard]] const std::vector<double>& demands() const { return demands_; }
  /// The units that were not served at once.
  [[nodiscard]] const std::vector<double>& shortages() const { return shortages_; }

 private:
  void next_tape();
  /// Adds what has not been charged yet, up to a time on the tape.
  void charge(double until);

  TapeFeed feed_;
  std::uint64_t tapes_ = 0;
  DemandSource::Arrivals arrivals_;
  std::shared_ptr<DemandTape> tape_;
  Line line_;
  const CustomerOrder* counted_ = nullptr;
  // Per product.
  /// The stock-time that the customers from `counted_` on will remove before the tape ends.
  std::vector<double> coming_;
  std::vector<double> charged_;  ///< To earlier steps, of the cost on this tape.
  std::vector<double> costs_;
  std::vector<double> demands_;
  std::vector<double> counted_shortages_;  ///< In earlier steps on this tape.
  std::vector<double> shortages_;
  double charged_setups_ = 0;
};

}  // namespace selsp
