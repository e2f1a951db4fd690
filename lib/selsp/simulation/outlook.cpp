#include "selsp/simulation/outlook.hpp"

#include <algorithm>
#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/core/parallel.hpp"
#include "selsp/cyclic/common_cycle.hpp"
#include "selsp/simulation/line.hpp"

namespace selsp {
namespace {

constexpr std::size_t most_runs = 10'000;
constexpr double most_outlook_decisions = 1e7;

/// Tapes on which each product's mean demand comes evenly, or with each period.
class MeanDemand {
 public:
  MeanDemand(const Plant& plant, double span)
      : plant_(plant),
        step_(plant.periodic()
                  ? 1
                  : std::max(span / 2e5, std::min(span / 1000, typical_cycle_time(plant) / 500))),
        sold_(plant.size()) {}

  void draw(double duration, DemandTape& tape) {
    const double steps = std::ceil(duration / step_);
    tape.start(plant_.size(), duration, StreamKey(0, Purpose::sampling));
    for (int step = 1; step <= steps; ++step) {
      const double time = duration * (step / steps);
      for (const int n : plant_.by_name()) {
        const double due = plant_[n].demand_mean * (elapsed_ + time) - sold_[n];
        const auto size =
            static_cast<float>(std::max(0.0, plant_.whole_units() ? std::round(due) : due));
        if (size > 0 || (plant_.periodic() && plant_[n].demand_mean > 0))
          tape.add({plant_.periodic() ? step : time, size, n});
        sold_[n] += size;
      }
    }
    tape.close();
    elapsed_ += duration;
  }

 private:
  const Plant& plant_;
  double step_;
  std::vector<double> sold_;
  double elapsed_ = 0;
};

/// Of the first tape, before the start.
double time_gone(const Plant& plant, const LineStart& start) {
  return plant.periodic() ? start.time - std::floor(start.time) : 0;
}

Line started_line(const Plant& plant, const LineStart& start, WorkLog& log) {
  Line line(plant, start.stock, start.setup);
  line.start_at(start.time);
  line.keep_log(log);
  return line;
}

/// A setup that is kept for a later run belongs to that run.
std::vector<WorkLog::Run> runs_within(const WorkLog& log, double from, double span) {
  std::vector<WorkLog::Run> runs;
  for (WorkLog::Run run : log.runs) {
    for (WorkLog::Spell& spell : run.spells)
      spell = {spell.setup, std::max(0.0, spell.start - from), spell.end - from};
    run.first_arrival -= from;
    if (!runs.empty() && runs.back().quantity == 0) {
      if (runs.back().product == run.product)
        run.spells.insert(run.spells.begin(), runs.back().spells.begin(), runs.back().spells.end());
      runs.pop_back();
    }
    if (!run.spells.empty() && run.spells.front().start < span * (1 - 1e-9))
      runs.push_back(std::move(run));
  }
  if (!runs.empty() && runs.back().quantity == 0) runs.pop_back();
  return runs;
}

std::vector<double> first_arrivals(const std::vector<WorkLog::Run>& runs, int products,
                                   double latest) {
  std::vector<double> arrivals(products, latest);
  for (const WorkLog::Run& run : runs) {
    for (const int n : {run.product, run.partner}) {
      if (n != no_product) arrivals[n] = std::min(arrivals[n], run.first_arrival);
    }
  }
  return arrivals;
}

/// Per product, when on the tape its stock first fails a customer, if nothing is made.
std::vector<double> run_out_times(const DemandTape& tape, std::vector<double> stock) {
  std::vector<double> times(stock.size(), unlimited);
  for (std::size_t n = 0; n < stock.size(); ++n) times[n] = stock[n] < 0 ? -unlimited : unlimited;
  for (const auto& [time, size, n] : std::span(tape.orders).first(tape.orders.size() - 1)) {
    stock[n] -= size;
    if (stock[n] < -1e-6 * size) times[n] = std::min(times[n], time);
  }
  return times;
}

/// The half-width reaches the farther end of Wilson's interval.
Estimate share_of_trials(double events, double trials) {
  constexpr double z = 1.96;
  const double share = events / trials;
  const double centre = (events + z * z / 2) / (trials + z * z);
  return {share, std::abs(centre - share) +
                     z * std::sqrt(events * (1 - share) + z * z / 4) / (trials + z * z)};
}

}  // namespace

Outlook expected_outlook(const Plant& plant, const Policy& policy, const LineStart& start,
                         double span) {
  constexpr int slices = 50;
  const auto whole = [&](double time) { return plant.periodic() ? std::ceil(time - 1e-9) : time; };
  const double slice = whole(span / slices);
  const double end = whole(span + time_gone(plant, start));
  const double latest =
      end + std::max({span, 2 * typical_cycle_time(plant), 2 * plant.week_length()});

  WorkLog log;
  Line line = started_line(plant, start, log);
  const std::unique_ptr<Policy> own = policy.clone();
  MeanDemand demand(plant, span);
  DemandTape tape;
  Outlook outlook;
  double time = 0;
  const auto advance = [&](double duration) {
    demand.draw(duration, tape);
    time += duration;
    if (!line.run(tape, *own, most_outlook_decisions) || log.runs.size() > 2 * most_runs)
      throw TooLargeError("the plan would have more than 10,000 runs; ask for fewer days");
  };
  while (time < end * (1 - 1e-9)) advance(std::min(slice, end - time));
  for (const Tally::PerProduct& product : line.tally().products)
    outlook.shortages.push_back(product.short_units);

  const std::size_t runs = log.runs.size();
  const auto goes_on = [&] {
    return runs > 0 && log.runs.size() == runs && line.state().order.product != no_product;
  };
  for (double duration = slice; goes_on() && time < latest && duration < 100 * end;
       duration = whole(1.2 * duration))
    advance(duration);
  outlook.cut_off = goes_on();
  outlook.runs = runs_within(log, start.time, span);
  if (outlook.runs.size() > most_runs)
    throw TooLargeError("the plan would have more than 10,000 runs; ask for fewer days");
  return outlook;
}

std::vector<RunOutRisk> run_out_risks(const Plant& plant, const Policy& policy,
                                      const LineStart& start, double span, const Outlook& outlook,
                                      std::uint64_t seed) {
  constexpr double work = 5e7;  // in customer orders
  constexpr double fewest_trials = 200;
  const bool too_many = DemandSource(plant).order_rate() * span * fewest_trials > 10 * work;
  const DemandSource source(plant, too_many ? DemandDetail::lumped : DemandDetail::exact);
  const double gone = time_gone(plant, start);
  const double duration = source.whole_periods(span + gone - 1e-9);
  const double each = source.order_rate() * duration * source.work_per_order() +
                      30.0 * static_cast<double>(outlook.runs.size()) * plant.size();
  const auto trials = static_cast<std::size_t>(std::clamp(work / each, fewest_trials, 4000.0));
  const std::vector<double> planned = first_arrivals(outlook.runs, plant.size(), span);

  std::vector<std::vector<std::pair<bool, bool>>> ran_out(trials);
  parallel_each(trials, [&](std::size_t trial) {
    DemandTape tape;
    source.draw(StreamKey(seed, Purpose::scoring).child(trial), duration, tape);
    WorkLog log;
    if (!started_line(plant, start, log).run(tape, *policy.clone(), most_outlook_decisions))
      throw TooLargeError("the policy decides too often to be simulated");
    const std::vector<double> arrivals = first_arrivals(log.runs, plant.size(), start.time + span);
    const std::vector<double> times = run_out_times(tape, start.stock);
    for (int n = 0; n < plant.size(); ++n) {
      const double time = times[n] - gone - 1e-12;
      ran_out[trial].emplace_back(time <= arrivals[n] - start.time, time <= planned[n]);
    }
  });

  std::vector<RunOutRisk> risks;
  for (int n = 0; n < plant.size(); ++n) {
    double following = 0;
    double keeping = 0;
    for (const auto& trial : ran_out) {
      following += trial[n].first ? 1 : 0;
      keeping += trial[n].second ? 1 : 0;
    }
    risks.push_back({share_of_trials(following, static_cast<double>(trials)),
                     share_of_trials(keeping, static_cast<double>(trials))});
  }
  return risks;
}

}  // namespace selsp
