#include "selsp/simulation/trace.hpp"

#include <algorithm>
#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/cyclic/common_cycle.hpp"
#include "selsp/policy/admissible.hpp"
#include "selsp/policy/tally.hpp"
#include "selsp/simulation/line.hpp"

namespace selsp {
namespace {

/// Passes a policy's orders on, and notes the stocks where runs begin, from the time `start`.
class Recorder final : public Policy {
 public:
  struct Notes {
    const Plant& plant;
    double start = 0;
    Trace trace;
    int product = no_product;

    void add_stocks(double time, std::span<const double> stock) {
      if (time < start) return;
      trace.times.push_back(time - start);
      for (std::size_t n = 0; n < stock.size(); ++n) trace.stocks[n].push_back(stock[n]);
    }

    void add_activities(const WorkLog& log) {
      for (const WorkLog::Run& run : log.runs) {
        for (const auto& [setup, from, until] : run.spells) {
          if (until > start)
            trace.activities.push_back(
                {run.product, setup, std::max(from, start) - start, until - start});
        }
      }
    }
  };

  Recorder(const Policy& policy, Notes& notes) : policy_(policy.clone()), notes_(notes) {}

  [[nodiscard]] std::unique_ptr<Policy> clone() const override {
    return std::make_unique<Recorder>(*policy_, notes_);
  }
  double look(const Situation& situation) override { return policy_->look(situation); }
  [[nodiscard]] bool has_memory() const override { return true; }
  [[nodiscard]] std::vector<double> stock_ceilings() const override {
    return policy_->stock_ceilings();
  }

  Order decide(const Situation& situation) override {
    const Order order = admissible(policy_->decide(situation), notes_.plant, situation);

    if (order.product != notes_.product || notes_.plant.lots())
      notes_.add_stocks(situation.time, situation.stock);
    notes_.product = order.product;
    return order;
  }

 private:
  std::unique_ptr<Policy> policy_;
  Notes& notes_;
};

}  // namespace

Trace trace_policy(const Plant& plant, const Policy& policy, std::uint64_t seed) {
  constexpr double slices = 300;
  constexpr int warm_up_lengths = 2;
  constexpr double most_decisions_per_slice = 1e5;
  const DemandSource source(plant);
  const double rate = source.order_rate();
  const double least = plant.periodic() ? 30 : 40.0 * plant.size() / rate;
  const double wanted = std::min(std::max(6 * typical_cycle_time(plant), least), 1e6 / rate);
  const double step = source.whole_periods(wanted / slices);
  const auto count = static_cast<int>(std::ceil(wanted / step));
  const double length = count * step;
  DemandTape whole;
  source.draw(StreamKey(seed, Purpose::monitoring), (warm_up_lengths + 1) * length, whole);

  Recorder::Notes notes{
      .plant = plant, .start = warm_up_lengths * length, .trace = {.length = length}};
  notes.trace.stocks.resize(plant.size());
  Recorder recorder(policy, notes);
  Line line(plant, plant.dead_stocks());
  WorkLog log;
  line.keep_log(log);
  DemandTape slice;
  const CustomerOrder* order = whole.orders.data();
  for (int i = 0; i < (warm_up_lengths + 1) * count; ++i) {
    slice.start(plant.size(), step, whole.timing_key.child(i));
    for (; order->time <= (i + 1) * step; ++order)
      slice.add({std::clamp(order->time - i * step, 0.0, step), order->size, order->product});
    slice.close();
    if (!line.run(slice, recorder, most_decisions_per_slice)) break;
    notes.add_stocks((i + 1) * step, line.stock());
  }
  notes.add_activities(log);
  return std::move(notes.trace);
}

Replay replay_history(const Plant& plant, const Policy& policy, std::uint64_t seed) {
  Replay replay{.periods = static_cast<int>(plant[0].demand_history.size()),
                .warmed_up = std::ranges::count(plant.initial_stocks(), 0.0) == plant.size()};
  if (replay.periods == 0)
    throw InputError("the plant has no history to replay; give --history, or history in its file");
  DemandTape tape;
  tape.start(plant.size(), replay.periods, StreamKey(seed, Purpose::scoring));
  for (int period = 0; period < replay.periods; ++period) {
    for (const int n : plant.by_name()) {
      const double units = plant[n].demand_history[period];
      const double size = plant.whole_units() ? std::round(units) : units;
      if (size > 0 || (plant.periodic() && plant[n].demand_mean > 0))
        tape.add({period + 1.0, static_cast<float>(size), n});
    }
  }
  tape.close();
  const std::unique_ptr<Policy> own = policy.clone();
  Line line(plant, plant.initial_stocks());
  // So that the history's weekdays are the machine's in the pass that counts.
  const int lead = replay.warmed_up ? replay.periods % 7 : 0;
  if (plant.week_length() == 7) line.start_at((plant.spec().history_weekday + 7 - lead) % 7);
  for (int pass = replay.warmed_up ? 0 : 1; pass < 2; ++pass) {
    line.clear_tally();
    if (!line.run(tape, *own, 1e9)) throw TooLargeError("the policy decides over a billion times");
  }
  replay.performance = summarise(plant, line.tally());
  return replay;
}

}  // namespace selsp
