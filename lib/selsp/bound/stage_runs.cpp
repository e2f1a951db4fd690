#include "selsp/bound/lot_sizes.hpp"
#include "selsp/bound/stage_capacity.hpp"
#include "selsp/bound/stage_model.hpp"

#include <boost/math/special_functions/gamma.hpp>

namespace selsp {
namespace {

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
                         lattice.exact ? 2 * lattice.size : 512);
  }

  [[nodiscard]] std::size_t states() const override { return std::size_t{3} * lattice().size; }

  [[nodiscard]] double most_gain() const override {
    return StageModel::most_gain() + std::min(0.0, full_pause_cost()) / stages_.duration;
  }

  void sweep(std::span<double> values, double gain, bool anticipate) const override {
    const ValueRange range = range_of(values);
    const double old_top = layer(values, 0).back();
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
    sweep_running(running, closing, product().may_pause() ? 0 : layer(values, 0).back() - old_top,
                  gain, anticipate, range);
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
  void sweep_running(std::span<double> values, Closing& closing, double top_change, double gain,
                     bool anticipate, const ValueRange& range) const {
    const int top = lattice().top();
    const double extra = costs_.machine.period_end - gain * stages_.duration;
    const int ahead = outputs_[outputs_.size() > 1 ? 1 : 0].least;
    RunningExpectation after(demand_, values, range);
    std::vector<NodeValues> stopping;
    std::vector<WindowMinimum> windows;
    double change = anticipate ? std::min(0.0, top_change) : 0;
    if (lattice().open_top) {
      const double cost = stage_cost_[top] + extra;
      closing.running[top] =
          std::min(top_value(demand_, cost, without_climb_to_top(values), range) + change,
                   cost + closing.free[top]);
    }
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
      if (anticipate) change = value - values[node];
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

std::unique_ptr<Relaxation> stage_runs(const LoneProduct& product, const StockLattice& lattice,
                                       const Stages& stages, double longest_lead) {
  return std::make_unique<StageRuns>(product, lattice, stages, longest_lead);
}

}  // namespace selsp
