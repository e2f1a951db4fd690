#include "selsp/cyclic/lead_times.hpp"

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>

namespace selsp {
namespace {

constexpr int most_settling_orders = 30'000;

/// One order of a rotation.
struct Job {
  double time = 0;
  std::size_t release = 0;
  Moments service;
  Moments lead_time;
};

std::vector<Job> rotation(const Plant& plant, double period, const std::vector<Release>& releases,
                          int periods) {
  std::vector<Job> jobs;
  for (std::size_t i = 0; i < releases.size(); ++i) {
    const double cycle = releases[i].multiplier * period;
    for (int repeat = 0; repeat < periods / releases[i].multiplier; ++repeat) {
      jobs.push_back(
          {.time = std::fmod(releases[i].first_time, cycle) + repeat * cycle, .release = i});
    }
  }
  std::ranges::stable_sort(jobs, {}, &Job::time);
  int before = releases[jobs.back().release].product;
  for (Job& job : jobs) {
    const int n = releases[job.release].product;
    const Product& product = plant[n];
    const double cycle = releases[job.release].multiplier * period;
    const double setup = plant.spec().idle_keeps_setup
                             ? plant.setup_time(before, n)
                             : std::max(plant.setup_time(before, n), product.setup_time);
    const double lot_variance =
        (product.demand_variance + product.demand_mean * std::pow(product.unit_time_cv, 2)) * cycle;
    job.service = {
        setup + product.demand_mean * cycle * product.unit_time,
        std::pow(setup * product.setup_time_cv, 2) + lot_variance * std::pow(product.unit_time, 2)};
    before = n;
  }
  return jobs;
}

/// Lindley's recursion on two moments, round and round until it repeats. False if it does not.
bool find_lead_times(std::vector<Job>& jobs, double length) {
  Moments wait;
  for (std::size_t orders = 0; orders < most_settling_orders; orders += jobs.size()) {
    const Moments before = wait;
    for (std::size_t k = 0; k < jobs.size(); ++k) {
      const double next_time = k + 1 < jobs.size() ? jobs[k + 1].time : jobs.front().time + length;
      jobs[k].lead_time = wait + jobs[k].service;
      wait = TwoMomentFit(jobs[k].lead_time).excess_over(next_time - jobs[k].time);
    }
    if (std::abs(wait.mean - before.mean) +
            std::abs(std::sqrt(wait.variance) - std::sqrt(before.variance)) <
        1e-5 * length)
      return true;
  }
  return false;
}

Moments demand_over(const Product& product, const Moments& time) {
  return {product.demand_mean * time.mean,
          product.demand_variance * time.mean + std::pow(product.demand_mean, 2) * time.variance};
}

}  // namespace

std::optional<LeadTimeModel> LeadTimeModel::of(const Plant& plant, double period,
                                               const std::vector<Release>& releases,
                                               bool corrected) {
  const int periods = std::ranges::max(releases, {}, &Release::multiplier).multiplier;
  std::vector<Job> jobs = rotation(plant, period, releases, periods);
  if (!find_lead_times(jobs, periods * period)) return std::nullopt;

  std::vector<std::vector<Moments>> lead_times(releases.size());
  for (const Job& job : jobs) lead_times[job.release].push_back(job.lead_time);
  LeadTimeModel model;
  for (std::size_t i = 0; i < releases.size(); ++i) {
    const Product& product = plant[releases[i].product];
    Item& item = model.items_.emplace_back(Item{product, releases[i].multiplier * period});
    const double covariance =
        product.demand_mean * product.demand_variance * item.cycle * product.unit_time;
    for (std::size_t k = 0; k < lead_times[i].size(); ++k) {
      const Moments until_next =
          Moments{item.cycle, 0} + lead_times[i][(k + 1) % lead_times[i].size()];
      item.orders.push_back({TwoMomentFit(demand_over(product, lead_times[i][k])),
                             TwoMomentFit(demand_over(product, until_next) +
                                          Moments{0, corrected ? 2 * covariance : 0})});
    }
  }
  return model;
}

LeadTimeModel::Service LeadTimeModel::service(std::size_t release, double order_up_to) const {
  const Item& item = items_[release];
  const double share = 1 / static_cast<double>(item.orders.size());
  Service service{.fill_rate = 1, .cycle_service = 1};
  for (const auto& [first, last] : item.orders) {
    const double backlog_first = first.excess_over(order_up_to).mean;
    const double backlog_last = last.excess_over(order_up_to).mean;
    const double backlog = (backlog_first + backlog_last) / 2;
    service.fill_rate -=
        share * (backlog_last - backlog_first) / (item.product.demand_mean * item.cycle);
    service.cycle_service -= share * last.chance_above(order_up_to);
    service.mean_backlog += share * backlog;
    service.mean_stock += share * (order_up_to - (first.mean() + last.mean()) / 2 + backlog);
  }
  return service;
}

double LeadTimeModel::best_level(std::size_t release) const {
  const Item& item = items_[release];
  const Product& product = item.product;
  // With prices, stock should be on hand for the newsvendor's share of the time.
  const double target = product.target().value_or(std::min(
      1 - 1e-6, product.backorder_cost / (product.backorder_cost + product.holding_cost + 1e-300)));
  const auto surplus = [&](double level) {
    const Service reached = service(release, level);
    return (product.cycle_service ? reached.cycle_service : reached.fill_rate) - target;
  };
  std::uintmax_t iterations = 60;
  const double guess = 1.1 * item.orders.front().until_next_arrival.mean();
  return boost::math::tools::bracket_and_solve_root(
             surplus, guess, 1.3, true, boost::math::tools::eps_tolerance<double>(17), iterations)
      .second;
}

}  // namespace selsp
