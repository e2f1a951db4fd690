#include "selsp/simulation/replication.hpp"

#include <cmath>
#include <utility>

#include "selsp/core/statistics.hpp"
#include "selsp/simulation/line.hpp"

namespace selsp {
namespace {

/// Each is about as long as the least warm-up, so their correlation tells if that is long enough.
constexpr int segment_count = 16;

/// One policy's line, and what is noted of it as the tapes go by.
class Runner {
 public:
  /// `random` is the same for all policies, so that equal windows are cut alike.
  Runner(const ReplicationPlan& plan, std::size_t index, RandomStream random)
      : plan_(plan),
        least_warm_up_(plan.windows[index].warm_up),
        policy_(plan.policies[index]->clone()),
        line_(plan.plant, plan.horizon ? plan.plant.initial_stocks() : plan.plant.dead_stocks()),
        paths_(plan.horizon ? 0 : plan.plant.size() + 1),
        integrals_(paths_.size()),
        means_(paths_.size()) {
    const auto length = static_cast<double>(plan.windows[index].length);
    start_ = std::llround(static_cast<double>(least_warm_up_) * random.uniform(1, 3));
    end_ = start_ + plan.windows[index].length;
    // Uneven segments cannot fall into step with a regular cycle.
    for (int i = 1; i < segment_count && !plan.horizon; ++i) {
      const double jitter = 2 * i == segment_count ? 0 : random.uniform(-0.25, 0.25);
      cuts_.push_back(start_ + std::llround(length * (i + jitter) / segment_count));
    }
    cuts_.push_back(end_);
  }

  [[nodiscard]] bool done() const { return abandoned_ || tapes_ == end_; }

  void run(const DemandTape& tape) {
    // Enough to judge the pace by, and too little to keep anyone waiting.
    constexpr double trial_share = 0.01;
    const double allowed = trial_share * plan_.most_work;
    abandoned_ = !line_.run(tape, *policy_, allowed / decision_work());
    orders_ += static_cast<double>(tape.orders.size());
    ++tapes_;
    const double share_done = static_cast<double>(tapes_) / static_cast<double>(end_);
    abandoned_ |=
        line_.decisions() * decision_work() > std::max(allowed, share_done * plan_.most_work);
    if (plan_.horizon) return;
    if (tapes_ == least_warm_up_) note(&StockPath::after_least_warm_up);
    if (tapes_ == start_) {
      line_.clear_tally();
      note(&StockPath::start);
    }
    if (tapes_ == cuts_[segment_count / 2 - 1]) {
      note(&StockPath::middle);
      first_half_cost_ = cost_rates(plan_.plant, line_.smoothed_tally()).total();
    }
    if (std::ranges::binary_search(cuts_, tapes_)) end_segment();
  }

  [[nodiscard]] Replication finish() {
    note(&StockPath::end);
    for (std::size_t n = 0; n < paths_.size() && !abandoned_; ++n) {
      const std::vector<double>& means = means_[n];
      const double centre = sample_moments(means).mean;
      for (std::size_t i = 0; i < means.size(); ++i) {
        paths_[n].squares += (means[i] - centre) * (means[i] - centre);
        if (i > 0) paths_[n].lag_products += (means[i] - centre) * (means[i - 1] - centre);
      }
    }
    return {.tally = line_.smoothed_tally(),
            .stocks = std::move(paths_),
            .first_half_cost = first_half_cost_,
            .work = orders_ * plan_.source.work_per_order() + line_.decisions() * decision_work(),
            .abandoned = abandoned_};
  }

 private:
  /// A decision looks at every product.
  [[nodiscard]] double decision_work() const { return 3 + 0.3 * plan_.plant.size(); }

  [[nodiscard]] std::vector<double> with_machine_time(std::vector<double> units) const {
    double time = 0;
    for (const int n : plan_.plant.by_name()) time += units[n] * plan_.plant[n].unit_time;
    units.push_back(time);
    return units;
  }

  void note(double StockPath::*place) {
    const std::vector<double> stock = with_machine_time(line_.stock());
    for (std::size_t n = 0; n < paths_.size(); ++n) paths_[n].*place = stock[n];
  }

  void end_segment() {
    const Tally& tally = line_.tally();
    const double duration = tally.time - std::exchange(segment_start_, tally.time);
    std::vector<double> integrals;
    integrals.reserve(tally.products.size());
    for (const Tally::PerProduct& product : tally.products)
      integrals.push_back(product.stock_time - product.backlog_time);
    integrals = with_machine_time(std::move(integrals));
    const std::vector<double> stock = with_machine_time(line_.stock());
    for (std::size_t n = 0; n < paths_.size(); ++n) {
      means_[n].push_back((integrals[n] - integrals_[n]) / duration);
      paths_[n].lowest = std::min(paths_[n].lowest, stock[n]);
      paths_[n].highest = std::max(paths_[n].highest, stock[n]);
    }
    integrals_ = std::move(integrals);
  }

  const ReplicationPlan& plan_;
  std::int64_t least_warm_up_;
  std::int64_t start_ = 0;
  std::int64_t end_ = 0;
  std::vector<std::int64_t> cuts_;
  std::unique_ptr<Policy> policy_;
  Line line_;
  std::int64_t tapes_ = 0;
  double orders_ = 0;
  bool abandoned_ = false;
  std::vector<StockPath> paths_;
  double first_half_cost_ = 0;
  double segment_start_ = 0;
  std::vector<double> integrals_;
  std::vector<std::vector<double>> means_;
};

}  // namespace

double ReplicationPlan::mean_tapes() const {
  std::int64_t tapes = 0;
  for (const Window& window : windows) tapes = std::max(tapes, 2 * window.warm_up + window.length);
  return static_cast<double>(tapes);
}

std::vector<Replication> replicate(const ReplicationPlan& plan, const StreamKey& key,
                                   const std::function<bool()>& go_on) {
  std::vector<Runner> runners;
  runners.reserve(plan.policies.size());
  for (std::size_t i = 0; i < plan.policies.size(); ++i)
    runners.emplace_back(plan, i, RandomStream(key.child(0)));

  const StreamKey demand = key.child(1);
  DemandTape tape;
  DemandSource::Arrivals arrivals;
  for (std::uint64_t index = 0; !std::ranges::all_of(runners, &Runner::done); ++index) {
    if (!go_on()) return {};
    const double left =
        plan.horizon.value_or(unlimited) - static_cast<double>(index) * plan.tape_duration;
    plan.source.draw(demand.child(index), std::min(plan.tape_duration, left), tape, arrivals);
    for (Runner& runner : runners) {
      if (!runner.done()) runner.run(tape);
    }
  }
  std::vector<Replication> replications;
  replications.reserve(runners.size());
  for (Runner& runner : runners) replications.push_back(runner.finish());
  return replications;
}

}  // namespace selsp
