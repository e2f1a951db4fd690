#include "selsp/bound/stage_model.hpp"

#include <ranges>

#include <boost/math/special_functions/gamma.hpp>

#include "selsp/bound/lot_sizes.hpp"
#include "selsp/bound/stage_capacity.hpp"

namespace selsp {
namespace {

/// What a stage model has whether it makes lots or runs. Its first layer of values is for the start
/// of a stage without the setup.
class StageModel : public Relaxation {
 public:
  StageModel(const LoneProduct& product, const StockLattice& lattice, const Stages& stages)
      : Relaxation(product, lattice), stages_(stages), demand_(Spread::of(stages.demand, lattice)) {
    const bool charged_after = product.plant().planned_in_periods() && !stages.lumped;
    stage_ = {.short_units = excess_at_nodes(stages.demand, lattice, 0)};
    const NodeValues excess = excess_at_nodes(stages.demand, lattice, -unlimited);
    for (int node = 0; node < lattice.size; ++node) {
      const double net = lattice.stock(node) - (charged_after ? stages.demand.mean() : 0);
      const double backlog = charged_after ? excess[node] : std::max(0.0, -net);
      stage_.stock_time.push_back((net + backlog) * stages.duration);
      stage_.backlog_time.push_back(backlog * stages.duration);
    }
    if (lattice.open_top) stage_.backlog_time.back() = stage_.short_units.back() = 0;
  }

  void set_costs(const LoneCosts& costs) override {
    costs_ = costs;
    if (stages_.lumped) costs_.machine.period_end = 0;
    stage_cost_ = cost_of(stage_, costs);
    wait_costs_.clear();
    for (const Wait& wait : waits_) wait_costs_.push_back(cost_of(wait, costs));
  }

  [[nodiscard]] double most_gain() const override {
    return std::min(stage_cost_[0],
                    lattice().open_top ? (1 - 1e-6) * stage_cost_.back() : unlimited) /
           stages_.duration;
  }

 protected:
  /// The stages' ends that a time passes at least.
  [[nodiscard]] int ends_passed(double time) const {
    return static_cast<int>(std::min(1e6, time / stages_.duration * (1 - 1e-9)));
  }

  /// Of a wait for so many stages.
  [[nodiscard]] OrderCounts counts_for(int ends, bool random) const {
    OrderCounts counts{.duration = ends * stages_.duration,
                       .chances = std::vector<double>(ends + 1),
                       .times = std::vector(ends, stages_.duration),
                       .mean = 1.0 * ends,
                       .doubt = random ? MachineTime::short_time_chance : 0};
    counts.chances.back() = 1;
    return counts;
  }

  /// Per node, for the stock that meets the stage's demand; `after` are the next stage's values.
  [[nodiscard]] NodeValues stage_values(std::span<const double> after, double extra,
                                        const ValueRange& range) const {
    return step_values(stage_cost_, extra, demand_, after, range);
  }

  [[nodiscard]] NodeValues wait_values(std::size_t index, std::span<const double> after,
                                       double extra, double gain, const ValueRange& range) const {
    const Wait& wait = waits_[index];
    return step_values(wait_costs_[index],
                       extra + (costs_.machine.period_end - gain) * wait.duration, wait.demand,
                       after, range);
  }

  /// Upward, since stocks only fall. Returns the values of making nothing, at `extra` a stage.
  [[nodiscard]] NodeValues sweep_idle(std::span<double> values, const NodeValues& leave,
                                      double extra, const ValueRange& range) const {
    NodeValues idling(lattice().size);
    RunningExpectation after(demand_, values, range);
    const double staying = after.staying_chance();
    for (int node = 0; node < lattice().size; ++node) {
      const double cost = stage_cost_[node] + extra;
      double value = unlimited;  // waiting at the floor for ever costs at least the gain
      if (node == lattice().top() && lattice().open_top) {
        idling[node] = value = top_value(demand_, cost, values, range);
      } else if (node > 0) {
        const double moved = cost + after.moving_part(node);
        if (staying < 1) value = moved / (1 - staying);
        if (staying > 0) value = std::min(value, moved + staying * after.least_below(node));
        idling[node] =
            moved +
            (staying > 0 ? staying * std::min({value, leave[node], after.least_below(node)}) : 0);
      }
      values[node] = std::min(value, leave[node]);
      after.set(node, values[node]);
      if (node == 0) idling[0] = cost + after.at(0);
    }
    return idling;
  }

  Stages stages_;
  Spread demand_;
  Wait stage_;
  std::vector<Wait> waits_;

  LoneCosts costs_;
  NodeValues stage_cost_;
  std::vector<NodeValues> wait_costs_;
};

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
    const auto nodes = std::views::iota(0, lattice.size + 1);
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

  void sweep(std::span<double> values, double gain) const override {
    const ValueRange range = range_of(values);
    if (instant_) lot_sizes_[0].allow_at_once(lattice(), values, costs_.setup);
    NodeValues leave = ordering_values(values, gain, range);
    if (instant_) {
      NodeValues arrivals =
          window_minima(values, 1, std::max(1, lot_sizes_[0].most), lattice().size);
      arrivals.back() = unlimited;
      lower_to(leave, arrivals, costs_.setup);
    }
    (void)sweep_idle(values, leave, -gain * stages_.duration, range);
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

/// Its second layer is for a run that goes on from the last stage. Its third is for a setup that
/// ends in this stage, after which any amount may be made.
class StageRuns final : public StageModel {
 public:
  StageRuns(const LoneProduct& product, const StockLattice& lattice, const Stages& stages,
            double longest_lead)
      : StageModel(product, lattice, stages),
        outputs_(outputs_in(stages.duration, product, lattice)),
        most_output_(outputs_.back().most) {
    const Plant& plant = product.plant();
    const MachineTime setup = product.time_for(0);
    if (outputs_.size() > 1) demand_.doubt += stray_output_chance;
    if (product.may_pause()) outputs_ = {{1, most_output_, most_output_}};
    runs_on_ = !plant.planned_in_periods() || product.may_pause();
    if (setup.random() && setup.mean() > 2 * stages.duration && !plant.spec().horizon &&
        setup.mean() + setup.parts[0].variance / setup.mean() <= longest_lead) {
      add_random_setup(setup.parts[0]);
      return;
    }
    const double time = std::min(longest_lead, setup.sure_minimum());
    const int ends = ends_passed(time);
    if (setup.random() && time > 0) demand_.doubt += MachineTime::short_time_chance;
    if (ends == 0)
      first_output_ =
          stages.lumped
              ? most_output_
              : outputs_in(std::max(0.0, stages.duration - time), product, lattice).back().most;
    if (!plant.planned_in_periods() || (stages.lumped && runs_on_))
      waits_ = waits_for({counts_for(std::max(1, ends), false)}, stages.demand, lattice,
                         lattice.exact ? lattice.size : 512);
  }

  [[nodiscard]] std::size_t states() const override { return std::size_t{3} * lattice().size; }

  [[nodiscard]] double most_gain() const override {
    return StageModel::most_gain() + std::min(0.0, full_pause_cost()) / stages_.duration;
  }

  void sweep(std::span<double> values, double gain) const override {
    const ValueRange range = range_of(values);
    const double top_lead = layer(values, 1).back() - layer(values, 0).back();
    Closing closing = closing_values(values, gain, range);
    std::ranges::copy(ready_values(closing), layer(values, 2).begin());
    closing.setting_up = setup_values(values, closing, gain, range);
    closing.free =
        sweep_idle(layer(values, 0), starting_values(closing), -gain * stages_.duration, range);
    lower_to(closing.free, closing.setting_up);
    if (!runs_on_) {
      std::ranges::copy(layer(values, 0), layer(values, 1).begin());
      return;
    }
    const std::span<double> running = layer(values, 1);
    if (product().may_pause()) {
      NodeValues leave = stopping_values(closing, most_output_, 1);
      const double extra = costs_.machine.period_end - gain * stages_.duration;
      lower_to(leave, ceiling());
      closing.running = sweep_idle(running, leave, extra + pause_cost(), range);
      for (double& value : closing.running) value -= pause_cost();
    }
    sweep_running(running, closing, layer(values, 0).back() + top_lead, gain, range);
  }

  [[nodiscard]] double least_rate(std::span<double> values, double gain) const override {
    for (int index = 0; index < 3; ++index) lower_to(layer(values, index), ceiling());
    const Closing closing = closing_values(values, gain, range_of(values));
    NodeValues best = starting_values(closing);
    lower_to(best, closing.free);
    double least = std::min(shortfall(layer(values, 0), best),
                            shortfall(layer(values, 2), ready_values(closing)));
    if (!runs_on_) return gain + least / stages_.duration;

    std::ranges::fill(best, 0.0);
    for (const Output& output : outputs_) {
      NodeValues offer = LotSizes{output.least, output.most}.arrivals(lattice(), closing.running);
      LotSizes{output.least, output.most}.bar_where_too_large(lattice(), offer);
      const NodeValues stopping = stopping_values(closing, output.most, 0);
      for (int node = 0; node < lattice().size; ++node)
        best[node] += output.chance * std::min(offer[node] + full_pause_cost(), stopping[node]);
    }
    return gain + std::min(least, shortfall(layer(values, 1), best)) / stages_.duration;
  }

  [[nodiscard]] double start_value(std::span<const double> values, int node,
                                   bool set_up) const override {
    return layer(values, set_up ? 2 : 0)[node];
  }

 private:
  /// By the stock when a stage's making is over.
  struct Closing {
    NodeValues running;     ///< The run goes on.
    NodeValues setting_up;  ///< A setup begins that runs over the stage's end.
    NodeValues free;        ///< The better of that and of leaving the machine.
  };

  /// The first wait is one stage. The second is the setup, if it passes the end of any.
  void add_random_setup(const Moments& time) {
    const double scale = time.variance / time.mean;
    const auto chance_beyond = [&](std::size_t ends) {
      return boost::math::gamma_q(time.mean / scale,
                                  static_cast<double>(ends) * stages_.duration / scale);
    };
    passing_chance_ = chance_beyond(1);
    OrderCounts counts{.chances = {0}};
    for (double beyond = 1; beyond > stray_chance / 10;) {
      counts.times.push_back(beyond * stages_.duration);
      counts.mean += beyond;
      const double further = chance_beyond(counts.chances.size() + 1) / passing_chance_;
      counts.chances.push_back(beyond - further);
      beyond = further;
    }
    counts.duration = counts.mean * stages_.duration;
    waits_ = waits_for({counts_for(1, false), counts}, stages_.demand, lattice(), 512);
  }

  /// The price of keeping the setup all through a stage. Each unit made takes its time off that.
  [[nodiscard]] double pause_cost() const {
    return costs_.machine.time * (stages_.duration - overrun_in(stages_.duration, product()));
  }
  [[nodiscard]] double credit_per_step() const {
    return costs_.machine.time * product().figures().unit_time * lattice().step;
  }
  [[nodiscard]] double full_pause_cost() const {
    return product().may_pause()
               ? std::min(pause_cost() - credit_per_step() * most_output_,
                          most_output_ < lattice().size
                              ? unlimited
                              : pause_cost() - costs_.machine.time * stages_.duration)
               : 0;
  }

  [[nodiscard]] NodeValues after_making(const NodeValues& values, int least, int most) const {
    return window_minima(values, least, std::max(least, most), lattice().size);
  }

  [[nodiscard]] Closing closing_values(std::span<const double> values, double gain,
                                       const ValueRange& range) const {
    Closing closing{.running = NodeValues(lattice().size, unlimited),
                    .free = stage_values(layer(values, 0), -gain * stages_.duration, range)};
    if (runs_on_)
      closing.running = stage_values(layer(values, 1),
                                     costs_.machine.period_end - gain * stages_.duration, range);
    closing.setting_up = setup_values(values, closing, gain, range);
    lower_to(closing.free, closing.setting_up);
    return closing;
  }

  [[nodiscard]] NodeValues setup_values(std::span<const double> values, const Closing& closing,
                                        double gain, const ValueRange& range) const {
    const std::span<const double> ready = layer(values, 2);
    if (waits_.empty()) return NodeValues(lattice().size, unlimited);
    if (waits_.size() == 1) return wait_values(0, ready, costs_.setup, gain, range);

    // Begun late in a stage, a random setup passes one end more.
    NodeValues quick = wait_values(0, ready, 0, gain, range);
    NodeValues late_or_not = quick;
    lower_to(late_or_not, ready);
    NodeValues passing = wait_values(1, late_or_not, 0, gain, range);
    lower_to(quick, closing.running);
    lower_to(quick, closing.free);
    lower_to(quick, passing, costs_.setup);
    quick = after_making(quick, 0, most_output_);
    for (int node = 0; node < lattice().size; ++node)
      passing[node] =
          costs_.setup + passing_chance_ * passing[node] + (1 - passing_chance_) * quick[node];
    return passing;
  }

  [[nodiscard]] NodeValues with_setup(const Closing& closing, int most) const {
    NodeValues best = closing.free;
    lower_to(best, closing.running);
    return after_making(best, 0, most);
  }

  [[nodiscard]] NodeValues ready_values(const Closing& closing) const {
    NodeValues ready = with_setup(closing, most_output_);
    lower_to(ready, ceiling());
    return ready;
  }

  /// Of setting up in this stage.
  [[nodiscard]] NodeValues starting_values(const Closing& closing) const {
    NodeValues best = closing.setting_up;
    lower_to(best, ceiling());
    if (first_output_) lower_to(best, with_setup(closing, *first_output_), costs_.setup);
    return best;
  }

  /// Of a run that does not go on at full pace. One that pauses makes `least_if_pausing` steps or
  /// more.
  [[nodiscard]] NodeValues stopping_values(const Closing& closing, int most,
                                           int least_if_pausing) const {
    NodeValues best = closing.free;
    if (first_output_) lower_to(best, closing.running, costs_.setup);
    best = after_making(best, 0, most);
    if (!product().may_pause()) return best;
    NodeValues credited = closing.running;
    for (int node = 0; node < lattice().size; ++node) credited[node] -= node * credit_per_step();
    credited = after_making(credited, least_if_pausing, most);
    for (int node = 0; node + least_if_pausing < lattice().size; ++node)
      best[node] = std::min(best[node], credited[node] + node * credit_per_step() + pause_cost());
    return best;
  }

  /// Downward, since the stock climbs. The nodes below are expected to change as the last one has.
  void sweep_running(std::span<double> values, Closing& closing, double top_guess, double gain,
                     const ValueRange& range) const {
    const int top = lattice().top();
    const double extra = costs_.machine.period_end - gain * stages_.duration;
    const int ahead = outputs_[outputs_.size() > 1 ? 1 : 0].least;
    RunningExpectation after(demand_, values, range);
    std::vector<NodeValues> stopping;
    std::vector<WindowMinimum> windows;
    double change = product().may_pause() ? 0 : top_guess - values[top];
    if (lattice().open_top) closing.running[top] += change;
    const auto running_at = [&](int node) {
      const bool barred = !lattice().open_top && node > top + (lattice().exact ? 0 : 1);
      return barred ? unlimited : closing.running[std::min(node, top)];
    };
    const auto refresh = [&](int node, int from) {
      if (node < top + (lattice().open_top ? 0 : 1))
        closing.running[node] = stage_cost_[node] + extra + after.at(node) +
                                change * after.chance_to_reach(node - from);
    };
    for (const Output& output : outputs_) {
      stopping.push_back(stopping_values(closing, output.most, 0));
      WindowMinimum& window = windows.emplace_back(output.most - output.least + 1);
      for (int node = top + output.most; node > top + output.least; --node)
        window.add(running_at(node));
    }

    for (int node = top; node >= 0; --node) {
      refresh(node + ahead, node);
      const bool from_below =
          node == 0 && lattice().open_floor;  // whence any smaller rise is possible too
      for (int reached = 0; from_below && reached < ahead; ++reached) refresh(reached, 0);
      double value = 0;
      for (std::size_t i = 0; i < outputs_.size(); ++i) {
        double going_on = windows[i].add(running_at(node + outputs_[i].least));
        if (from_below)
          going_on = std::ranges::min(
              std::span(closing.running).first(std::min(outputs_[i].most, top) + 1));
        value += outputs_[i].chance * std::min(going_on + full_pause_cost(), stopping[i][node]);
      }
      value = std::min(value, ceiling()[node]);
      change = value - values[node];
      values[node] = value;
      after.set_downward(node, value);
    }
  }

  std::vector<Output> outputs_;
  int most_output_;
  /// In the stage of its setup, if that can be short enough.
  std::optional<int> first_output_;
  bool runs_on_ = true;  ///< From one stage into the next.
  double passing_chance_ = 1;
};

}  // namespace

std::unique_ptr<Relaxation> stage_model(const LoneProduct& product, const StockLattice& lattice,
                                        const Stages& stages, double longest_lead) {
  if (product.plant().lots())
    return std::make_unique<StageLots>(product, lattice, stages, longest_lead);
  return std::make_unique<StageRuns>(product, lattice, stages, longest_lead);
}

}  // namespace selsp
