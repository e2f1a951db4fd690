#include "selsp/methods/avi_method.hpp"

#include <algorithm>
#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/cyclic/common_cycle.hpp"
#include "selsp/methods/avi_doubts.hpp"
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
constexpr const char* as_published = "as_published";
/// The paper's rate of 0.01 looks about so many cycles ahead on its three-product plants. A rate
/// four times higher or lower doubles the gap.
constexpr double discount_cycles = 30;
constexpr double cycles_between_restarts = 100;
constexpr std::int64_t checks = 32;
constexpr std::int64_t least_steps_between_checks = 1 << 16;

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
  const auto saved = std::make_shared<SavedAvi>(name, plant, state);
  Outcome outcome = with_checkpoints(saved, options, [&](const ProgressCallback& progress) {
    return train_avi(plant, *state, {.steps = steps, .step_size = step_size, .progress = progress});
  });
  if (outcome.stop_reason != StopReason::finished) return outcome;
  if (const auto warning = avi_warning(*saved)) outcome.warnings.push_back(*warning);
  return outcome;
}

AviSettings settings_from(const Plant& plant, const MethodOptions& options) {
  AviSettings settings = paper_settings(plant.size());
  settings.seed = options.seed;
  const bool to_the_letter = has_own_flag(options, as_published);
  settings.sampled_costs = options.sampled_costs || to_the_letter;
  if (!to_the_letter) {
    settings.steps_between_restarts =
        std::llround(std::min(cycles_between_restarts * epochs_per_cycle(plant), 1e15));
    settings.steps_between_checks =
        std::max(effort_steps(plant, options) / checks, least_steps_between_checks);
    if (!has_own_flag(options, of_paper_design))
      settings.discount_rate = 1 / (discount_cycles * typical_cycle_time(plant));
  }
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
  std::vector<Setting> settings{
      steps_setting(),
      number_setting("discount_rate", &Options::discount_rate,
                     "avi: per time unit (default: 1 per 30 cycles)", 1e-12, 1e6),
      number_setting("step_size", &Options::step_size, "avi: the first step size, b in the paper",
                     1e-12, 1),
      number_setting("step_size_decay", &Options::step_size_decay,
                     "avi: steps until it has halved, a in the paper", 1e-3, 1e18),
      flag_setting(
          "sampled_costs", &Options::sampled_costs,
          "avi: learn from costs as they turn out, as the paper does, not from their means"),
      own_setting({.key = as_published,
                   .type = Setting::Type::flag,
                   .help = "avi: the paper's procedure to the letter: no restarts or checks, "
                           "sampled costs, discount rate 0.01"})};
  std::ranges::copy(bin_settings(), std::back_inserter(settings));
  return settings;
}

/// Values start too low, which makes the greedy path try everything. But from 0 they take longer
/// than a training to rise where cycles are short, so they start from half of a simple rule's.
void raise_first_values(const Plant& plant, const AviSettings& settings, ValueFunction& function) {
  const auto* basis = dynamic_cast<const PiecewiseBasis*>(function.basis.get());
  if (basis == nullptr) return;
  constexpr double share = 0.5;
  double cost = unlimited;
  for (const auto& [name, rule] : untuned_rules(plant)) {
    const SimulationResult result =
        simulate(plant, *rule,
                 SimulationOptions{.seed = settings.seed, .purpose = Purpose::monitoring}.brief());
    if (!result.doubt) cost = std::min(cost, result.performance.cost.mean);
  }
  if (!std::isfinite(cost)) return;
  // With few digits, sums of weights stay exact.
  int exponent = 0;
  const double digits = std::frexp(share * cost / settings.discount_rate / plant.size(), &exponent);
  const double weight = std::ldexp(std::round(64 * digits) / 64, exponent);
  for (std::size_t part = 0; part < function.weights.size(); part += basis->size())
    std::fill_n(&function.weights[part], plant.size() * basis->bins(), weight);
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
    const AviSettings settings = settings_from(plant, options);
    ValueFunction function = ValueFunction::zero(basis, limits);
    if (!has_own_flag(options, as_published)) raise_first_values(plant, settings, function);
    return train_on(name, plant, start_avi(plant, std::move(function), settings), options,
                    step_size);
  };
  method.read = [own_basis, name = method.name](Archive& archive, const Plant& plant) {
    return SavedAvi::read(name, archive, plant, own_basis);
  };
  return method;
}

}  // namespace

Method avi_separable_method() {
  return avi_method({.name = "avi-separable",
                     .label = "AVI1",
                     .summary = "approximate value iteration on steps of each stock",
                     .reason_to_skip = avi_reason_to_skip},
                    [](const Plant&, const StockLimits& limits, const MethodOptions& options) {
                      return std::make_shared<PiecewiseBasis>(limits,
                                                              options.bins.value_or(paper_bins), 0);
                    });
}

Method avi_pairwise_method() {
  return avi_method({.name = "avi-pairwise",
                     .label = "AVI2",
                     .summary = "approximate value iteration on steps of each pair of stocks",
                     .reason_to_skip = avi_reason_to_skip},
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
  if (has_own_flag(options, as_published) && state.settings.steps_between_checks > 0)
    throw InputError("it was trained with restarts and checks, and cannot change to do without");
  require_unchanged("discount rate", options.discount_rate, state.settings.discount_rate);
  require_unchanged("step size", options.step_size, state.settings.first_step_size);
  require_unchanged("step size decay", options.step_size_decay, state.settings.step_size_decay);
  require_unchanged("number of bins", options.bins, basis().bins());
  if (basis().pair_bins() > 0)
    require_unchanged("number of pair bins", options.pair_bins, basis().pair_bins());
  return train_on(name(), plant(), state, options);
}

}  // namespace selsp
