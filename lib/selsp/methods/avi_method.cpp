#include "selsp/methods/avi_method.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/methods/built_in.hpp"
#include "selsp/methods/effort.hpp"
#include "selsp/methods/saved_avi.hpp"
#include "selsp/methods/training.hpp"

namespace selsp {
namespace {

constexpr int paper_bins = 20;
constexpr double cap_over_base_stock = 1.2;
/// A deeper backlog is rare under a good policy, and would leave few bins for the stocks that are
/// not.
constexpr double backlog_scales = 2;
/// The pairwise basis grows with the cube of the number of products.
constexpr int most_products_by_default = 15;

std::int64_t effort_steps(const Plant& plant, const MethodOptions& options) {
  const std::int64_t paper = paper_steps(plant.size());
  return budgeted(options, paper / 50, std::min<std::int64_t>(paper, 150'000'000), paper);
}

std::vector<int> caps_for(const Plant& plant, const Starts& starts) {
  std::vector<double> levels;
  if (!starts.empty()) levels = starts.front()->policy->on(plant)->stock_ceilings();
  std::vector<int> caps;
  for (int n = 0; n < plant.size(); ++n) {
    const double limit = plant.stock_limit(n);
    const double cap = std::isfinite(limit) ? limit : std::round(cap_over_base_stock * levels[n]);
    caps.push_back(static_cast<int>(std::min(cap, Plant::max_quantity)));
  }
  return caps;
}

Outcome train_on(const std::string& name, const Plant& plant, AviState start,
                 const MethodOptions& options, const StepSizeRule& step_size = {}) {
  const auto state = std::make_shared<AviState>(std::move(start));
  const std::int64_t steps = target_steps(options, effort_steps(plant, options), state->steps);
  return with_checkpoints(std::make_shared<SavedAvi>(name, plant, state), options,
                          [&](const ProgressCallback& progress) {
                            return train_avi(
                                plant, *state,
                                {.steps = steps, .step_size = step_size, .progress = progress});
                          });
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

std::vector<Setting> avi_settings() {
  using Options = MethodOptions;
  constexpr double most_bins = PiecewiseBasis::max_bins;
  return {steps_setting(),
          number_setting("discount_rate", &Options::discount_rate,
                         "avi: per time unit (default 0.01)", 1e-12, 1e6),
          number_setting("step_size", &Options::step_size,
                         "avi: the first step size, b in the paper", 1e-12, 1),
          number_setting("step_size_decay", &Options::step_size_decay,
                         "avi: steps until it has halved, a in the paper", 1e-3, 1e18),
          flag_setting(
              "sampled_costs", &Options::sampled_costs,
              "avi: learn from costs as they turn out, as the paper does, not from their means"),
          number_setting("bins", &Options::bins,
                         "avi: intervals per stock, K in the paper (default 20)", 1, most_bins),
          number_setting("pair_bins", &Options::pair_bins, "avi: the same in pairs, L in the paper",
                         1, most_bins)};
}

using BasisChoice = std::function<std::shared_ptr<const Basis>(const Plant&, const StockLimits&,
                                                               const MethodOptions&)>;

/// `own_basis` is unset for the built-in ones.
Method avi_method(Method method, const BasisChoice& choose_basis, const BasisMaker& own_basis = {},
                  const StepSizeRule& step_size = {}) {
  method.kind = Method::Kind::training;
  method.settings = avi_settings();
  method.misfit = fixed_time_markov_misfit;
  method.needs = [](const Plant& plant, const MethodOptions&) {
    const bool capped = std::ranges::all_of(
        plant.by_name(), [&](int n) { return plant.stock_limit(n) < unlimited; });
    return capped ? std::vector<Method>() : std::vector{base_stock_method()};
  };
  method.run = [=, name = method.name](const Plant& plant, const MethodOptions& options,
                                       const Starts& starts) {
    const StockLimits limits{caps_for(plant, starts), backlog_limits(plant, backlog_scales)};
    const auto basis = choose_basis(plant, limits, options);
    if (!basis || basis->size() == 0) throw InputError("the basis has no functions");
    return train_on(
        name, plant,
        start_avi(plant, ValueFunction::zero(basis, limits), settings_from(plant, options)),
        options, step_size);
  };
  method.read = [own_basis, name = method.name](Archive& archive, const Plant& plant) {
    return SavedAvi::read(name, archive, plant, own_basis);
  };
  return method;
}

std::string too_many_products(const Plant& plant, const MethodOptions& /*options*/) {
  if (plant.size() <= most_products_by_default) return {};
  return fmt::format("slow and poor beyond {} products", most_products_by_default);
}

}  // namespace

Method avi_separable_method() {
  return avi_method({.name = "avi-separable",
                     .label = "AVI1",
                     .summary = "approximate value iteration on steps of each stock",
                     .reason_to_skip = too_many_products},
                    [](const Plant&, const StockLimits& limits, const MethodOptions& options) {
                      return std::make_shared<PiecewiseBasis>(limits,
                                                              options.bins.value_or(paper_bins), 0);
                    });
}

Method avi_pairwise_method() {
  return avi_method({.name = "avi-pairwise",
                     .label = "AVI2",
                     .summary = "approximate value iteration on steps of each pair of stocks",
                     .reason_to_skip = too_many_products},
                    [](const Plant&, const StockLimits& limits, const MethodOptions& options) {
                      return std::make_shared<PiecewiseBasis>(
                          limits, options.bins.value_or(paper_bins),
                          options.pair_bins.value_or(paper_bins));
                    });
}

Method basis_method(const std::string& name, const BasisMaker& make,
                    const StepSizeRule& step_size) {
  return avi_method(
      {.name = name},
      [make](const Plant& plant, const StockLimits& limits, const MethodOptions&) {
        return make(plant, limits.caps);
      },
      make, step_size);
}

Outcome SavedAvi::resume(const MethodOptions& options) const {
  const AviState& state = *state_;
  if (options.sampled_costs && !state.settings.sampled_costs)
    throw InputError("it was trained on expected costs, and cannot change to sampled ones");
  require_unchanged("discount rate", options.discount_rate, state.settings.discount_rate);
  require_unchanged("step size", options.step_size, state.settings.first_step_size);
  require_unchanged("step size decay", options.step_size_decay, state.settings.step_size_decay);
  require_unchanged("number of bins", options.bins, basis().bins());
  if (basis().pair_bins() > 0)
    require_unchanged("number of pair bins", options.pair_bins, basis().pair_bins());
  return train_on(name(), plant(), state, options);
}

}  // namespace selsp
