#include "selsp/methods/td_method.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "selsp/formats/csv.hpp"
#include "selsp/learning/basis_approximator.hpp"
#include "selsp/learning/piecewise_basis.hpp"
#include "selsp/learning/table_cells.hpp"
#include "selsp/methods/actor_method.hpp"
#include "selsp/methods/built_in.hpp"
#include "selsp/methods/training.hpp"

namespace selsp {
namespace {

/// Twice the paper's. Cells are interpolated between knots, so more of them are no harder to learn.
int td_bins(const Plant& /*plant*/) { return 40; }

/// A step's work grows with the square of the products, so beyond ten the steps become fewer.
std::int64_t td_steps(const Plant& plant) {
  const std::int64_t products = std::max(plant.size(), 4);
  return std::min(6'000'000 * products, 600'000'000 / products);
}

void visit_cells(const SavedActor& saved, const std::function<void(const TableCell&)>& visit) {
  const SavedActor::Contents& contents = saved.contents();
  each_table_cell(dynamic_cast<const PairwiseTables&>(*contents.approximator),
                  contents.state.policy_weights, visit);
}

void write_cells(const SavedActor& saved, std::ostream& out) {
  const Plant& plant = *saved.original_plant();
  const Strides& strides = saved.contents().state.strides;
  out << "product,bin,from,partner,partner_product,partner_bin,partner_from,setup,value,idle";
  for (const double factor : strides.size_factors)
    out << (strides.sizes() == 1 ? ",make" : fmt::format(",make_{}", factor));
  out << "\n";
  visit_cells(saved, [&](const TableCell& cell) {
    const bool paired = cell.partner != TableCell::Partner::none;
    const std::array partners{"", "stock", "time", "total"};
    const std::array setups{"other", "own", "none", "partner"};
    out << fmt::format(
        "{},{},{:.7g},{},{},{},{},{:.7g}\n", csv_text(plant[cell.product].name), cell.bin,
        cell.from, partners[static_cast<int>(cell.partner)],
        cell.partner == TableCell::Partner::stock ? csv_text(plant[cell.partner_product].name) : "",
        paired ? fmt::format("{},{:.7g}", cell.partner_bin, cell.partner_from) : ",",
        setups[static_cast<int>(cell.setup)], fmt::join(cell.weights, ","));
  });
}

/// The last columns of the export.
NumberArray cell_weights(const SavedActor& saved) {
  const auto numbers = std::make_shared<std::vector<double>>();
  int rows = 0;
  visit_cells(saved, [&](const TableCell& cell) {
    numbers->insert(numbers->end(), cell.weights.begin(), cell.weights.end());
    ++rows;
  });
  return {*numbers, {rows, static_cast<int>(numbers->size() / rows)}, numbers};
}

/// The teacher is one of the paper's own rules, so that all gain over them is the basis's.
Method from_paper_rules(Method method, const Learner& learner) {
  method.needs = always({can_order_method(), preemptive_cycle_method()});
  return by_policy_gradient(std::move(method), learner);
}

}  // namespace

Method td_pairwise_method() {
  constexpr int most_bins = PiecewiseBasis::max_bins;
  return from_paper_rules(
      {.summary = "an actor and a critic on steps of each pair of stocks",
       .settings = bin_settings(),
       .reason_to_skip = too_long_beyond(5, 15)},
      {.name = "td-pairwise",
       .kind = "tables",
       .dimensions = {{"bins", td_bins, most_bins, &MethodOptions::bins},
                      {"pair_bins", td_bins, most_bins, &MethodOptions::pair_bins}},
       .approximator =
           [](const Plant& plant, const Strides& strides, const std::vector<int>& bins) {
             return std::make_shared<PairwiseTables>(plant, strides, bins[0], bins[1]);
           },
       .usual_steps = td_steps,
       .write_csv = write_cells,
       .values = cell_weights});
}

Method td_basis_method(const std::string& name, const BasisMaker& make) {
  return from_paper_rules(
      {}, {.name = name,
           .kind = "basis",
           .approximator =
               [make](const Plant& plant, const Strides& strides, const std::vector<int>&) {
                 const auto basis = make(plant, whole_caps(strides));
                 if (!basis || basis->size() == 0) throw InputError("the basis has no functions");
                 return std::make_shared<BasisApproximator>(plant, strides, basis);
               },
           .usual_steps = td_steps});
}

}  // namespace selsp
