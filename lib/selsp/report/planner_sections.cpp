#include "selsp/report/planner_sections.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "selsp/core/calendar.hpp"
#include "selsp/core/text.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/plant/time_units.hpp"
#include "selsp/report/html.hpp"
#include "selsp/report/text_parts.hpp"
#include "selsp/report/text_table.hpp"

namespace selsp {
namespace {

using Rows = std::vector<std::vector<std::string>>;

/// Whole, unless that would hide most of it.
std::string units_text(double units) { return rounded_text(units, std::abs(units) < 3 ? 2 : 1); }

std::string baseline_name(const RankedPolicy& baseline) {
  return baseline.name == present_policy ? "today" : "textbook rule";
}

std::string saving_text(const Plant& plant, const RankedPolicy& chosen,
                        const Recommendation& advice) {
  if (!advice.baseline) return "";
  const RankedPolicy& baseline = *advice.baseline;
  if (chosen.name == baseline.name) return "No other rule that was tried is measurably cheaper.";
  const double base = baseline.performance.cost.mean;
  const Estimate size{std::abs(advice.saving.mean), advice.saving.half_width};
  return fmt::format(
      "That is {} {} ({}) {} than {}{}.", with_interval(size, chosen.performance.cost.mean),
      per_time_unit(plant), format_percent(base > 0 ? size.mean / base : 0, 0),
      advice.saving.mean >= 0 ? "less" : "more",
      baseline.name == present_policy ? "today's policy"
                                      : "the textbook rule, with levels by formula",
      baseline.targets == TargetVerdict::missed ? ", which misses a service target" : "");
}

std::string levels_html(const RuleTable& table) {
  std::string text = html::table(table.rows);
  if (!table.never_made.empty())
    text += html::element("p",
                          fmt::format("Never made, so any demand for them is lost: {}.",
                                      fmt::join(table.never_made, ", ")),
                          "warning");
  for (const std::string& note : table.notes) text += html::element("p", note);
  return text;
}

/// Setups are counted per week where the plant's times are those of a calendar.
struct SetupCount {
  explicit SetupCount(const Plant& plant) {
    const auto day = plant.spec().time_unit.empty() ? std::nullopt : day_length(plant.spec());
    length = day ? 7 * *day : 1;
    heading = day ? "changeovers a week" : "changeovers " + per_time_unit(plant);
  }

  [[nodiscard]] double of(const ProductService& service) const {
    return service.runs ? length * service.runs->setup_rate : 0;
  }

  double length;
  std::string heading;
};

std::vector<std::string> line_figures(const Plant& plant, const Performance& performance,
                                      double scale) {
  const SetupCount setups(plant);
  double demand = 0;
  double served = 0;
  double stock = 0;
  double changeovers = 0;
  double made = 0;
  double runs = 0;
  for (int n = 0; n < plant.size(); ++n) {
    const ProductService& service = performance.products[n];
    const double output = plant[n].demand_mean * (plant.backorders() ? 1 : service.fill_rate.mean);
    demand += plant[n].demand_mean;
    served += plant[n].demand_mean * service.fill_rate.mean;
    stock += service.mean_stock;
    changeovers += setups.of(service);
    made += service.runs ? output : 0;
    runs += service.runs && service.runs->mean_lot > 0 ? output / service.runs->mean_lot : 0;
  }
  const auto money = [&](double value) { return format_like(value, 10 * scale); };
  return {
      with_interval(performance.cost, scale),
      money(performance.split.holding),
      money(performance.split.shortage),
      money(performance.split.setup),
      money(performance.split.production),
      format_percent(served / demand),
      units_text(stock),
      runs > 0 ? units_text(made / runs) : "",
      rounded_text(changeovers, 2),
      format_percent(std::min(1.0, (performance.machine.production + performance.machine.setup) /
                                       plant.working_share()),
                     0)};
}

Rows line_rows(const Plant& plant, const RankedPolicy& chosen, const RankedPolicy* baseline) {
  Rows rows{{""},
            {"cost " + per_time_unit(plant)},
            {"– for stock"},
            {"– for shortages"},
            {"– for changeovers"},
            {"– for making"},
            {"fill rate"},
            {"mean stock, in units"},
            {"typical lot"},
            {SetupCount(plant).heading},
            {"machine busy"}};
  for (const RankedPolicy* policy : {baseline, &chosen}) {
    if (policy == nullptr) continue;
    rows[0].push_back(policy == &chosen ? "recommended" : baseline_name(*policy));
    const std::vector<std::string> figures =
        line_figures(plant, policy->performance, chosen.performance.cost.mean);
    for (std::size_t i = 0; i < figures.size(); ++i) rows[i + 1].push_back(figures[i]);
  }
  if (chosen.performance.split.production == 0)
    std::erase_if(rows, [](const auto& row) { return row[0] == "– for making"; });
  return rows;
}

Rows product_rows(const Plant& plant, const RankedPolicy& chosen, const RankedPolicy* baseline) {
  const SetupCount setups(plant);
  Rows rows{{"product", "fill rate", "mean stock", "typical lot", setups.heading}};
  if (plant.has_targets()) rows[0].emplace_back("target");
  for (int n = 0; n < plant.size(); ++n) {
    const auto both = [&](const auto& text) {
      return (baseline != nullptr ? text(baseline->performance.products[n]) + " → " : "") +
             text(chosen.performance.products[n]);
    };
    rows.push_back(
        {plant[n].name,
         both([](const ProductService& service) { return format_percent(service.fill_rate.mean); }),
         both([](const ProductService& service) { return units_text(service.mean_stock); }),
         both([](const ProductService& service) {
           return service.runs ? units_text(service.runs->mean_lot) : "none";
         }),
         both([&](const ProductService& service) { return rounded_text(setups.of(service), 2); })});
    if (const auto target = plant[n].target())
      rows.back().push_back(
          plant[n].fill_rate ? format_percent(*target)
                             : fmt::format("{} of lots on time; {} are", format_percent(*target),
                                           both([&](const ProductService& service) {
                                             return format_percent(service.targeted(plant[n]).mean);
                                           })));
  }
  return rows;
}

Rows input_rows(const Plant& plant) {
  const std::string per = per_time_unit(plant);
  const std::optional<double> hours = plant.spec().hours_per_day;
  const std::optional<double> day = day_length(plant.spec());
  const double hour = hours && day ? *day / *hours : 0;
  Rows rows{{"product", "demand " + per, "its deviation",
             hour > 0 ? "made per hour" : "made " + per, "setup", "setup cost",
             "holding cost " + per,
             plant.has_targets()  ? "shortage cost or target"
             : plant.backorders() ? "backorder cost " + per
                                  : "lost-sale cost",
             "load"}};
  for (const Product& product : plant.products()) {
    const double share = plant.working_share();
    const double price = product.lost_sale_cost + product.backorder_cost;
    rows.push_back(
        {product.name, rounded_text(product.demand_mean, 3),
         rounded_text(std::sqrt(product.demand_variance), 3),
         rounded_text((hour > 0 ? hour / share : plant.time_stretch()) / product.unit_time, 3),
         duration_text(plant, share * product.setup_time), rounded_text(product.setup_cost, 4),
         rounded_text(product.holding_cost, 3),
         product.target() ? format_percent(product.target().value_or(0)) : rounded_text(price, 4),
         format_percent(product.demand_mean * product.unit_time, 0)});
  }
  return rows;
}

std::string plant_sentences(const Plant& plant) {
  const PlantSpec& spec = plant.spec();
  std::string text = fmt::format(
      "Making the mean demand takes {} of the machine's working time, changeovers aside. ",
      format_percent(plant.load(), 0));
  if (spec.hours_per_day || plant.rests())
    text +=
        fmt::format("It works {}{} days a week. ",
                    spec.hours_per_day ? fmt::format("{} hours a day, ", *spec.hours_per_day) : "",
                    spec.days_per_week);
  text += plant.backorders() ? "Demand that finds no stock waits. "
                             : "Demand that finds no stock is lost. ";
  text += plant.lots() ? "A lot arrives whole at its end. "
                       : "Units can be sold as soon as they are made. ";
  text += spec.idle_keeps_setup ? "An idle machine keeps its setup. "
                                : "After standing idle the machine needs a new setup. ";
  if (!spec.changeover_time.empty() || !spec.changeover_cost.empty())
    text += "Changeovers depend on the product before; the table has those from an idle machine. ";
  return text + (spec.demand == DemandLaw::history
                     ? fmt::format("Demand is drawn from the {} periods of the history.",
                                   plant[0].demand_history.size())
                     : fmt::format("Demand is {}.", word_for(spec.demand)));
}

}  // namespace

std::string line_name(const Plant& plant) {
  const std::string& name = plant.spec().name;
  const bool says_nothing =
      name.empty() ||
      listed(" products product items skus plant line table data sheet1 book1 input ",
             lower_case(name));
  return says_nothing ? some_of(plant.product_names()) : name;
}

std::string recommendation_section(const Plant& plant, const Comparison& comparison,
                                   const Illustrations& drawn) {
  const Recommendation& advice = comparison.recommendation.value();
  const RankedPolicy& policy = comparison.policies[advice.policy];
  const Estimate& cost = policy.performance.cost;
  std::string body =
      html::element("p",
                    fmt::format("It costs {} {}. {}", with_interval(cost, cost.mean),
                                per_time_unit(plant), saving_text(plant, policy, advice)),
                    "lead");
  if (policy.targets != TargetVerdict::met)
    body += html::element("p", "No policy was shown to meet every service target, nor is this one.",
                          "warning");
  if (comparison.stop_reason != StopReason::finished)
    body += html::element("p", "The work was stopped early; this is the best so far.", "warning");
  body += html::element("p", policy.outcome.policy->how_it_works());
  const SavedRule* rule = policy.outcome.policy->as_rule();
  if (drawn.levels && rule != nullptr && rule->explained().by_hand) {
    body += levels_html(*drawn.levels);
  } else {
    body +=
        html::element("p", "No table can state this policy. Ask it with selsp plan or selsp next.");
  }
  body += html::element(
      "p",
      fmt::format("It is saved beside this page as {}{}, which selsp plan turns into a schedule. A "
                  "figure after ± is the reach of a 95 % interval, on demand that no tuning saw.",
                  policy.name, policy.outcome.policy->extension()),
      "note");
  return R"(<div class="card">)" +
         html::section(
             "Recommendation: " +
                 (policy.name == present_policy ? "keep your present policy" : policy.name),
             "", body) +
         "</div>\n";
}

std::string side_by_side_section(const Plant& plant, const Comparison& comparison) {
  const Recommendation& advice = comparison.recommendation.value();
  const RankedPolicy& chosen = comparison.policies[advice.policy];
  const RankedPolicy* baseline =
      advice.baseline && advice.baseline->name != chosen.name ? &*advice.baseline : nullptr;
  const bool today = baseline != nullptr && baseline->name == present_policy;
  std::string introduction = "The fill rate is the share of units served from stock at once.";
  if (baseline != nullptr)
    introduction += fmt::format(" Per product, each arrow leads from {} to the recommendation.",
                                today ? "today's policy" : "the textbook rule");
  if (baseline != nullptr && !today) introduction += " Give --present to see your own policy here.";
  return html::section(baseline == nullptr ? "What to expect"
                       : today             ? "Beside today's policy"
                                           : "Beside the textbook rule",
                       introduction,
                       html::table(line_rows(plant, chosen, baseline)) +
                           html::table(product_rows(plant, chosen, baseline)));
}

std::string gap_section(const Plant& plant, const Comparison& comparison) {
  const RankedPolicy& chosen = comparison.policies[comparison.recommendation.value().policy];
  const Reference& reference = comparison.reference;
  const double scale = chosen.performance.cost.mean;
  // A bound is rounded so that it stays one.
  const double digit =
      scale > 0 ? std::min(1.0, std::pow(10, std::floor(std::log10(scale)) - 3)) : 1;
  const std::string lower = format_like(digit * std::floor(reference.lower / digit), 10 * scale) +
                            " " + per_time_unit(plant);
  std::string text =
      "How far the recommendation is from the best possible is not known: " +
      (reference.why_no_bound.empty() ? "no bound was asked for"
                                      : "there is no bound, as " + reference.why_no_bound) +
      ".";
  if (chosen.gap && reference.kind == Reference::Kind::optimal) {
    text = fmt::format("The best possible policy costs {}. The recommendation is {} above that.",
                       lower, format_percent(*chosen.gap));
  } else if (chosen.gap) {
    text = fmt::format(
        "No policy{} costs less than {}, so the recommendation is at most {} above the best "
        "possible. The true gap may be far smaller.",
        plant.has_targets() ? " that meets the targets" : "", lower,
        format_percent(std::ceil(100 * *chosen.gap) / 100, 0));
  } else if (reference.lower > 0) {
    text = fmt::format("No policy that meets the targets costs less than {}.", lower);
  }
  std::string body = html::element("p", text);
  if (const RankedPolicy& first = comparison.policies.front(); &first != &chosen) {
    const bool measurable = chosen.above_best.mean > chosen.above_best.half_width;
    body += html::element(
        "p", fmt::format(
                 "The cheapest policy that was found, {}, costs {} less ({}), but {}.", first.name,
                 with_interval(chosen.above_best, scale),
                 format_percent(scale > 0 ? chosen.above_best.mean / scale : 0),
                 measurable ? "no table can state it. It is saved too, and selsp plan can follow it"
                            : "that is within the noise"));
  }
  return html::section("The gap to the best possible", "", body);
}

std::string inputs_section(const Plant& plant, const InputNotes& notes) {
  std::vector<std::string> tables;
  tables.reserve(notes.tables.size());
  for (const TableReading& table : notes.tables)
    tables.push_back(
        fmt::format("{}: {}.{}", table.file, describe(table),
                    table.period.empty() ? "" : " Each figure totals a " + table.period + "."));
  return html::section("The inputs, as they were understood", "",
                       html::element("p", plant_sentences(plant)) + html::table(input_rows(plant)) +
                           html::list(notes.warnings, "warning") + html::list(tables, "note"));
}

}  // namespace selsp
