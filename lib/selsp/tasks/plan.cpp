#include "selsp/tasks/plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "selsp/core/calendar.hpp"
#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"
#include "selsp/tasks/next.hpp"

namespace selsp {
namespace {

Plant at_mean_times(const Plant& plant) {
  PlantSpec spec = plant.spec();
  for (Product& product : spec.products) product.setup_time_cv = product.unit_time_cv = 0;
  return Plant(std::move(spec));
}

/// The whole numbers between the marks; none if there is anything else.
std::vector<int> numbers_between(std::string_view text, char mark) {
  std::vector<int> numbers;
  for (std::size_t end = 0; end != std::string_view::npos;
       text.remove_prefix(end == std::string_view::npos ? 0 : end + 1)) {
    end = text.find(mark);
    const std::string_view digits = text.substr(0, end);
    if (digits.empty() || digits.size() > 4 ||
        digits.find_first_not_of("0123456789") != std::string_view::npos)
      return {};
    numbers.push_back(std::stoi(std::string(digits)));
  }
  return numbers;
}

double hour_of(std::string_view text) {
  const std::vector<int> parts = numbers_between(text, ':');
  if (parts.size() < 2 || parts.size() > 3 || parts[0] > 23 || parts[1] > 59)
    throw InputError(fmt::format("'{}' is no time of day; write it as 06:30", text));
  return parts[0] + parts[1] / 60.0;
}

void add_warnings(Plan& plan, const Plant& plant) {
  if (!plant.spec().hours_per_day)
    plan.warnings.emplace_back(
        "the plant has no hours_per_day, so the clock times are for a machine that works round the "
        "clock");
  if (plant.spec().time_unit.empty())
    plan.warnings.emplace_back("the plant has no time_unit, so it is taken for a day");
  if (plan.outlook.cut_off)
    plan.warnings.emplace_back("the last run goes on beyond the end that is shown");
  std::vector<std::string> short_products;
  for (int n = 0; n < plant.size(); ++n) {
    if (plan.outlook.shortages[n] >= 0.5 * plant.grain(n))
      short_products.push_back(
          fmt::format("{} of '{}'", rounded_text(plan.outlook.shortages[n], 2), plant[n].name));
  }
  if (!short_products.empty())
    plan.warnings.push_back("even at mean demand, stock does not cover " + some_of(short_products));
}

}  // namespace

Plan make_plan(const Plant& plant, const SavedPolicy& saved, const PlanRequest& request) {
  require_possible_stocks(plant, request.stock);
  if (!(request.days > 0 && request.days <= PlanRequest::max_days))
    throw InputError(
        fmt::format("a plan can be for more than 0 and at most {} days", PlanRequest::max_days));
  const WorkClock clock(plant, request.start);
  const std::unique_ptr<Policy> policy = saved.on(plant);
  const Plant floor = with_round_lots(plant);
  const LineStart start{request.stock, request.setup, clock.line_time()};

  Plan plan{saved.name(), request, clock, request.days * clock.day_length()};
  constexpr double most_periods = 1e6;
  if (plant.periodic() && plan.span > most_periods)
    throw TooLargeError("the plan would have more than a million periods; ask for fewer days");
  plan.outlook = expected_outlook(at_mean_times(floor), *policy, start, plan.span);
  for (WorkLog::Run& run : plan.outlook.runs) {
    run.quantity = round_quantity(floor, run.product, run.quantity);
    if (run.partner != no_product)
      run.partner_quantity = round_quantity(floor, run.partner, run.partner_quantity);
  }
  plan.risks = run_out_risks(floor, *policy, start, plan.span, plan.outlook, request.seed);
  add_warnings(plan, plant);
  return plan;
}

WorkClock::Start plan_start(const std::string& start, const std::string& day_start) {
  WorkClock::Start found{today()};
  if (!day_start.empty()) found.first_hour = hour_of(day_start);
  if (start.empty()) return found;
  const std::size_t split = start.find_first_of("T ");
  const std::vector<int> parts = numbers_between(std::string_view(start).substr(0, split), '-');
  const auto day = parts.size() == 3 && parts[0] >= 1900 && parts[0] <= 2200
                       ? day_number({parts[0], parts[1], parts[2]})
                       : std::nullopt;
  if (!day)
    throw InputError(fmt::format(
        "'{}' is no date; write it as 2025-03-31, or with a time as '2025-03-31 14:30'", start));
  found.day = *day;
  if (split != std::string::npos)
    found.time = hour_of(trimmed(std::string_view(start).substr(split + 1)));
  return found;
}

}  // namespace selsp
