#include "selsp/study/avi_method.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/learning/piecewise_basis.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/study/effort.hpp"
#include "selsp/study/training.hpp"

namespace selsp {
namespace {

constexpr int paper_bins = 20;
constexpr double cap_over_base_stock = 1.2;
/// The pairwise basis grows with the cube of the number of products.
constexpr int most_products_by_default = 15;

std::int64_t effort_steps(const Plant& plant, const MethodOptions& options) {
  const std::int64_t paper = paper_steps(plant.size());
  return budgeted(options, paper / 50, std::min<std::int64_t>(paper, 150'000'000), paper);
}

std::vector<int> caps_for(const Plant& plant, const Starts& starts) {
  std::vector<double> levels;
  if (!starts.empty()) levels = make_policy(starts.front()->policy, plant)->stock_ceilings();
  std::vector<int> caps;
  for (int n = 0; n < plant.size(); ++n) {
    const double limit = plant.stock_limit(n);
    const double cap = std::isfinite(limit) ? limit : std::round(cap_over_base_stock * levels[n]);
    caps.push_back(static_cast<int>(std::min(cap, Plant::max_quantity)));
  }
  return caps;
}

Outcome train_on(const Plant& plant, AviState start, const MethodOptions& options,
                 const StepSizeRule& step_size = {}) {
  const auto state = std::make_shared<AviState>(std::move(start));
  const std::int64_t steps = target_steps(options, effort_steps(plant, options), state->steps);
  const SavedAvi saved{plant, state};
  const StopReason reason = with_checkpoints(saved, options, [&](const ProgressCallback& progress) {
    return train_avi(plant, *state, {.steps = steps, .step_size = step_size, .progress = progress});
  });
  return {saved, state->curve.points, reason};
}

AviSettings settings_from(const Plant& plant, const MethodOptions& options) {
  AviSettings settings = paper_settings(plant.size());
  settings.seed = options.seed;
  settings.sampled_costs = options.sampled_costs;
  settings.discount_rate = options.discount_rate.value_or(settings.discount_rate);
  settings.first_step_size = options.step_size.value_or(settings.first_step_size);
  // Table 2's decay is a hundredth of its steps. It follows the effort and not `options.steps`, so
  // that a short training is the beginning of a long one.
  settings.step_size_decay =
      options.step_size_decay.value_or(static_cast<double>(effort_steps(plant, options)) / 100);
  return settings;
}

StockLimits limits_for(const Plant& plant, const Starts& starts) {
  return {caps_for(plant, starts), backlog_limits(plant, 2)};
}

Outcome train(const Plant& plant, const MethodOptions& options, const Starts& starts,
              bool pairwise) {
  StockLimits limits = limits_for(plant, starts);
  auto basis =
      std::make_shared<PiecewiseBasis>(limits, options.bins.value_or(paper_bins),
                                       pairwise ? options.pair_bins.value_or(paper_bins) : 0);
  return train_on(plant,
                  start_avi(plant, ValueFunction::zero(std::move(basis), std::move(limits)),
                            settings_from(plant, options)),
                  options);
}

}  // namespace

Method avi_method(bool pairwise) {
  return {
      .name = pairwise ? "avi-pairwise" : "avi-separable",
      .label = pairwise ? "AVI2" : "AVI1",
      .summary = fmt::format("approximate value iteration on steps of each {}",
                             pairwise ? "pair of stocks" : "stock"),
      .kind = Method::Kind::training,
      .misfit = markov_misfit,
      .needs =
          [](const Plant& plant, const MethodOptions&) {
            for (int n = 0; n < plant.size(); ++n) {
              if (std::isinf(plant.stock_limit(n))) return std::vector<std::string>{"base-stock"};
            }
            return std::vector<std::string>();
          },
      .run = [pairwise](const Plant& plant, const MethodOptions& options,
                        const Starts& starts) { return train(plant, options, starts, pairwise); },
      .reason_to_skip =
          [](const Plant& plant, const MethodOptions&) {
            if (plant.size() <= most_products_by_default) return std::string();
            return fmt::format("slow and poor beyond {} products", most_products_by_default);
          }};
}

Method basis_method(const std::string& name, BasisMaker make, StepSizeRule step_size) {
  Method method = avi_method(false);
  return {.name = name,
          .kind = method.kind,
          .misfit = method.misfit,
          .needs = method.needs,
          .run = [name, make = std::move(make), step_size = std::move(step_size)](
                     const Plant& plant, const MethodOptions& options, const Starts& starts) {
            const StockLimits limits = limits_for(plant, starts);
            const auto basis = make(plant, limits.caps);
            if (!basis || basis->size() == 0) throw InputError("the basis has no functions");
            ValueFunction function = ValueFunction::zero(basis, limits);
            function.basis_name = name;
            return train_on(plant,
                            start_avi(plant, std::move(function), settings_from(plant, options)),
                            options, step_size);
          }};
}

Outcome resume_avi(const SavedAvi& checkpoint, const MethodOptions& options) {
  const AviState& state = *checkpoint.content;
  const auto& basis = dynamic_cast<const PiecewiseBasis&>(*state.function.basis);
  if (options.sampled_costs && !state.settings.sampled_costs)
    throw InputError("it was trained on expected costs, and cannot change to sampled ones");
  require_unchanged("discount rate", options.discount_rate, state.settings.discount_rate);
  require_unchanged("step size", options.step_size, state.settings.first_step_size);
  require_unchanged("step size decay", options.step_size_decay, state.settings.step_size_decay);
  require_unchanged("number of bins", options.bins, basis.bins());
  if (basis.pair_bins() > 0)
    require_unchanged("number of pair bins", options.pair_bins, basis.pair_bins());
  return train_on(checkpoint.plant, state, options);
}

}  // namespace selsp
