#include "selsp/report/text_parts.hpp"

#include <fmt/format.h>

#include "selsp/report/text_table.hpp"

namespace selsp {

std::string per_time_unit(const Plant& plant) {
  return "per " + (plant.spec().time_unit.empty() ? "time unit" : plant.spec().time_unit);
}

std::string performance_text(const Plant& plant, const Performance& performance) {
  const Estimate& cost = performance.cost;
  const auto money = [&](double value) { return format_like(value, cost.mean); };
  std::string text = cost.half_width > 0
                         ? fmt::format("Cost {}: {} ± {} (95 %)\n", per_time_unit(plant),
                                       money(cost.mean), money(cost.half_width))
                         : fmt::format("Cost {}: {:.8g}\n", per_time_unit(plant), cost.mean);
  if (performance.products.empty()) return text;

  const CostSplit& split = performance.split;
  const MachineShares& machine = performance.machine;
  text += fmt::format("  setups {}, production {}, holding {}, shortage {}\n", money(split.setup),
                      money(split.production), money(split.holding), money(split.shortage));
  text += fmt::format("Machine: producing {}, in setup {}, idle {}\n\n",
                      format_percent(machine.production), format_percent(machine.setup),
                      format_percent(machine.idle));
  TextTable table({"product", "fill rate", "mean stock"});
  for (int n = 0; n < plant.size(); ++n) {
    const ProductService& service = performance.products[n];
    table.add({plant[n].name, format_percent(service.fill_rate, 2),
               fmt::format("{:.2f}", service.mean_stock)});
  }
  return text + table.str();
}

std::string bounds_text(const CostBounds& bounds) {
  return fmt::format("Certified between {:.9g} and {:.9g} after {} sweeps{}\n", bounds.lower,
                     bounds.upper, bounds.sweeps, bounds.converged() ? "" : "; NOT CONVERGED");
}

std::string settings_text(const SavedRule& saved) {
  std::vector<std::string> header{"product"};
  for (const RuleParameter& parameter : saved.rule->parameters) header.push_back(parameter.name);
  TextTable table(std::move(header));
  for (std::size_t n = 0; n < saved.products.size(); ++n) {
    std::vector<std::string> row{saved.products[n]};
    for (const auto& values : saved.settings.values)
      row.push_back(fmt::format("{:.9g}", values[n]));
    table.add(std::move(row));
  }
  std::vector<std::string> cycle;
  for (const int n : saved.settings.sequence) cycle.push_back(saved.products[n]);
  return table.str() + (cycle.empty() ? "" : fmt::format("Sequence: {}\n", fmt::join(cycle, ", ")));
}

}  // namespace selsp
