#pragma once

#include <cstdint>
#include <vector>

#include "selsp/core/random.hpp"
#include "selsp/plant/demand.hpp"
#include "selsp/plant/discrete_demand.hpp"
#include "selsp/plant/plant.hpp"
#include "selsp/plant/two_moment_fit.hpp"

namespace selsp {

struct CustomerOrder {
  double time = 0;  ///< From the start of its tape.
  float size = 0;
  std::int32_t product = 0;
};

/// The demand of all products over a stretch of time, drawn once for many policies to read.
struct DemandTape {
  double duration = 0;
  /// In order of time, and closed by one at an infinite time.
  std::vector<CustomerOrder> orders;
  /// Per product, the units ordered, and the stock-time that serving them all would remove from
  /// the tape. A simulator then has to account for the shortages alone.
  std::vector<double> units;
  std::vector<double> unit_time_to_end;
  /// A reader that serves every order itself is quicker without those two.
  bool keeps_totals = true;
  /// Of the random setup and unit times meanwhile.
  StreamKey timing_key{0, Purpose::sampling};

  // A tape is filled by these, in this order.
  void start(int products, double length, const StreamKey& timing);
  void add(const CustomerOrder& order) {
    orders.push_back(order);
    if (!keeps_totals) return;
    units[order.product] += order.size;
    unit_time_to_end[order.product] += order.size * (duration - order.time);
  }
  void close();
};

enum class DemandDetail {
  exact,
  /// Where a product has thousands of customers between two runs, they come in a few hundred lumps
  /// with the same mean and variance. That is close enough to tune on, and never used for a score.
  lumped,
};

/// Draws a plant's tapes. The order in which the plant lists its products does not affect them.
class DemandSource {
 public:
  /// Per stream of orders that runs on across tapes, the time of its next one. Empty at first.
  using Arrivals = std::vector<double>;

  explicit DemandSource(const Plant& plant, DemandDetail detail = DemandDetail::exact);

  /// Whether tapes are independent, so that any succession of them is a valid demand path.
  [[nodiscard]] bool memoryless() const { return periodic_ || streams_.empty(); }
  /// The time that drawing an order takes, against one of compound Poisson demand.
  [[nodiscard]] double work_per_order() const { return memoryless() ? (periodic_ ? 4 : 1) : 12; }

  [[nodiscard]] double order_rate() const { return order_rate_; }
  /// The duration of a tape that fits in the processor's cache.
  [[nodiscard]] double tape_duration() const { return whole_periods(4096 / order_rate_); }
  /// Rounded up to whole time units if demand is periodic, as a tape's duration must then be.
  [[nodiscard]] double whole_periods(double duration) const;

  /// Overwrites `tape`, reusing its memory, with the demand that follows `arrivals`, and moves
  /// those on. With one key, a shorter tape is a prefix of a longer.
  void draw(const StreamKey& key, double duration, DemandTape& tape, Arrivals& arrivals) const;
  /// The same from the steady state.
  void draw(const StreamKey& key, double duration, DemandTape& tape) const;

 private:
  /// An order of exactly `size`, or of `size` plus a geometric excess if `excess_scale` is not 0.
  struct Outcome {
    std::int32_t product = 0;
    float size = 0;
    double excess_scale = 0;
  };
  /// A column of Walker's alias table.
  struct Column {
    std::uint32_t threshold = 0;
    std::uint32_t alias = 0;
  };

  /// A product whose orders are drawn apart from the others'.
  struct Stream {
    std::int32_t product = 0;
    Moments size;  ///< Of lumps: per time unit.
    TwoMomentFit sizes;
    TwoMomentFit gaps;
    bool lumped = false;
  };

  void add_compound_poisson(const Plant& plant, const std::vector<int>& products);
  void add_stream(const Plant& plant, int index);
  [[nodiscard]] float draw_lump(const Stream& stream, double gap, RandomStream& random) const;
  void build_alias_table(std::vector<double> rates);
  void draw_compound_poisson(const StreamKey& key, DemandTape& tape) const;
  void draw_renewal(const StreamKey& key, DemandTape& tape, Arrivals& arrivals) const;
  void draw_history(const StreamKey& key, DemandTape& tape) const;
  void draw_discrete(const StreamKey& key, DemandTape& tape) const;
  void draw_periodic(const StreamKey& key, DemandTape& tape) const;

  DemandLaw law_;
  bool periodic_;
  int product_count_;
  double order_rate_ = 0;
  double poisson_rate_ = 0;
  std::vector<Outcome> outcomes_;
  std::vector<Column> columns_;
  std::vector<Stream> streams_;
  std::vector<float> history_;            ///< Period by period, a quantity for each stream.
  std::vector<DiscreteDemand> discrete_;  ///< One for each stream.
};

}  // namespace selsp
