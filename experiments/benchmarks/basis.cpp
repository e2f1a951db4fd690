// The main paper's bases under its own training and under that of `td-pairwise`, as CSV.

#include <fmt/format.h>

#include "harness.hpp"
#include "learned_cost.hpp"
#include "selsp/learning/piecewise_basis.hpp"
#include "selsp/methods/catalogue.hpp"
#include "selsp/methods/td_method.hpp"

namespace selsp::bench {
namespace {

/// K and L of the paper's table 2.
constexpr int paper_bins = 20;

/// The paper's basis as it stands, under the training of `td-pairwise`.
Method on_paper_basis(const std::string& name, int pair_bins) {
  return td_basis_method(name, [pair_bins](const Plant& /*plant*/, const std::vector<int>& caps) {
    return std::make_shared<PiecewiseBasis>(StockLimits{.caps = caps}, paper_bins, pair_bins);
  });
}

}  // namespace

void basis() {
  const MethodCatalogue catalogue;
  const MethodOptions paper_effort{.effort = Effort::paper};
  const std::vector<std::pair<Method, MethodOptions>> trainings{
      {catalogue.find("avi-separable"), paper_effort},
      {catalogue.find("avi-pairwise"), paper_effort},
      {on_paper_basis("td-paper-separable", 0), {}},
      {on_paper_basis("td-paper-pairwise", paper_bins), {}},
      {catalogue.find("td-pairwise"), {}}};
  fmt::print("plant,method,per_cent_above_can_order,half_width\n");
  for (const std::string& name : family("five", 6)) {
    const Plant plant = bundled_plant(name);
    const auto can_order = found(plant, "can-order", {}).policy->on(plant);
    for (const auto& [method, options] : trainings) {
      const Outcome outcome = run_method(catalogue, plant, method, options);
      const Estimate above = per_cent_above(plant, *outcome.policy, *can_order).value();
      fmt::print("{},{},{:.2f},{:.2f}\n", name, method.name, above.mean, above.half_width);
    }
  }
}

}  // namespace selsp::bench
