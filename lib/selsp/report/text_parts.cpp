#include "selsp/report/text_parts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include "selsp/plant/switches.hpp"
#include "selsp/policy/tally.hpp"
#include "selsp/report/text_table.hpp"

namespace selsp {

namespace {

std::string share_text(const Estimate& share) {
  return share.half_width > 0
             ? fmt::format("{:.2f} ± {:.2f} %", 100 * share.mean, 100 * share.half_width)
             : format_percent(share.mean, 2);
}

}  // namespace

std::vector<std::vector<std::string>> service_rows(const Plant& plant,
                                                   const Performance& performance,
                                                   const std::optional<Performance>& estimate) {
  std::vector<std::vector<std::string>> rows(plant.size() + 1);
  const auto column = [&](bool wanted, const char* heading, const auto& cell) {
    if (!wanted) return;
    rows[0].emplace_back(heading);
    for (int n = 0; n < plant.size(); ++n) rows[n + 1].push_back(cell(n));
  };
  const auto beside_estimate = [&](bool wanted, const char* heading, const auto& cell) {
    column(wanted, heading, [&](int n) { return cell(performance.products[n]); });
    if (estimate) column(wanted, "estimated", [&](int n) { return cell(estimate->products[n]); });
  };
  column(true, "product", [&](int n) { return plant[n].name; });
  column(plant.has_targets(), "target", [&](int n) {
    return plant[n].target() ? format_percent(plant[n].target().value_or(0)) : "";
  });
  beside_estimate(true, "fill rate",
                  [](const ProductService& service) { return share_text(service.fill_rate); });
  beside_estimate(plant.lots(), "cycle service", [](const ProductService& service) {
    return share_text(service.cycle_service.value_or(Estimate{}));
  });
  beside_estimate(true, "mean stock", [](const ProductService& service) {
    return fmt::format("{:.2f}", service.mean_stock);
  });
  column(plant.backorders(), "mean backlog",
         [&](int n) { return fmt::format("{:.2f}", performance.products[n].mean_backlog); });
  return rows;
}

std::vector<std::string> omission_lines(const std::vector<Omission>& omitted) {
  std::map<std::string, std::vector<std::string>> by_reason;
  for (const auto& [name, reason, exact] : omitted) {
    if (!exact) by_reason[reason].push_back(name);
  }
  std::vector<std::string> lines;
  lines.reserve(by_reason.size());
  for (const auto& [reason, names] : by_reason)
    lines.push_back(fmt::format("{}: {}", fmt::join(names, ", "), reason));
  return lines;
}

const char* target_note(TargetVerdict verdict) {
  return std::array{"", " (may miss a target)", " (misses a target)"}[static_cast<int>(verdict)];
}

std::string per_time_unit(const Plant& plant) { return "per " + time_unit_name(plant); }

std::string with_interval(const Estimate& estimate, double scale) {
  const std::string mean = format_like(estimate.mean, 10 * scale);
  return estimate.half_width > 0 ? mean + " ± " + format_like(estimate.half_width, 10 * scale)
                                 : mean;
}

std::string performance_text(const Plant& plant, const Performance& performance,
                             const std::optional<Performance>& estimate) {
  const Estimate& cost = performance.cost;
  const auto money = [&](double value) { return format_like(value, cost.mean); };
  std::string text = cost.half_width > 0
                         ? fmt::format("Cost {}: {} ± {} (95 %)\n", per_time_unit(plant),
                                       money(cost.mean), money(cost.half_width))
                         : fmt::format("Cost {}: {:.8g}\n", per_time_unit(plant), cost.mean);
  if (estimate)
    text += fmt::format("  estimated without simulation: {}\n", money(estimate->cost.mean));
  if (performance.products.empty()) return text;

  const CostSplit& split = performance.split;
  const MachineShares& machine = performance.machine;
  text += fmt::format("  setups {}, production {}, holding {}, shortage {}\n", money(split.setup),
                      money(split.production), money(split.holding), money(split.shortage));
  text += fmt::format("Machine: producing {}, in setup {}, idle {}\n\n",
                      format_percent(machine.production), format_percent(machine.setup),
                      format_percent(machine.idle));
  const std::string missed = std::array{
      "", "A service target lies within its interval, so it may be missed.\n",
      "A service target is missed.\n"}[static_cast<int>(judge_targets(plant, performance))];
  const auto rows = service_rows(plant, performance, estimate);
  TextTable table(rows[0]);
  for (int n = 0; n < plant.size(); ++n) table.add(rows[n + 1]);
  return text + table.str() + missed;
}

std::string bounds_text(const CostBounds& bounds) {
  if (std::isinf(bounds.upper)) {
    return fmt::format(
        "Certified at least {:.9g} after {} sweeps, with no upper end; NOT CONVERGED\n",
        bounds.lower, bounds.sweeps);
  }
  return fmt::format("Certified between {:.9g} and {:.9g} after {} sweeps{}\n", bounds.lower,
                     bounds.upper, bounds.sweeps, bounds.converged() ? "" : "; NOT CONVERGED");
}

std::string settings_text(const SavedRule& rule) {
  const NamedSettings& saved = rule.named();
  std::vector<std::string> header{"product"};
  for (const RuleParameter& parameter : rule.rule().parameters) header.push_back(parameter.name);
  TextTable table(std::move(header));
  for (std::size_t n = 0; n < saved.products.size(); ++n) {
    std::vector<std::string> row{saved.products[n]};
    for (const auto& values : saved.settings.values)
      row.push_back(fmt::format("{:.7g}", values[n]));
    table.add(std::move(row));
  }
  std::vector<std::string> cycle;
  cycle.reserve(saved.settings.sequence.size());
  for (const int n : saved.settings.sequence) cycle.push_back(saved.products[n]);
  std::string shared;
  for (std::size_t i = 0; i < saved.settings.shared.size(); ++i)
    shared +=
        fmt::format("{}: {:.6g}\n", rule.rule().shared_parameters[i], saved.settings.shared[i]);
  return shared + table.str() +
         (cycle.empty() ? "" : fmt::format("Sequence: {}\n", fmt::join(cycle, ", ")));
}

}  // namespace selsp
