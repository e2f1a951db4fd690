#include "selsp/methods/saved_avi.hpp"
#include "selsp/learning/greedy_policy.hpp"

#include <fmt/format.h>

#include "selsp/core/text.hpp"
#include "selsp/formats/csv.hpp"
#include "selsp/formats/export.hpp"

namespace selsp {
namespace {

void transfer(Archive& archive, AviState& state) {
  AviSettings& settings = state.settings;
  archive.fields(settings.sampled_costs, settings.seed, settings.discount_rate,
                 settings.first_step_size, settings.step_size_decay, state.steps,
                 state.function.limits.caps, state.function.limits.backlogs,
                 state.function.weights);
  transfer(archive, state.position);
  transfer(archive, state.curve);
  if (archive.version() == 1) return;
  archive.fields(settings.steps_between_restarts, settings.steps_between_checks, state.kept.weights,
                 state.kept.cost, state.kept.steps, state.latest_cost);
}

}  // namespace

SharedPolicy SavedAvi::read(const std::string& name, Archive& archive, const Plant& plant,
                            const BasisMaker& make) {
  int bins = 0;
  int pair_bins = 0;
  AviState state;
  archive.fields(bins, pair_bins);
  transfer(archive, state);
  ValueFunction& function = state.function;
  require_limits(function.limits, plant);
  function.basis = make ? make(plant, function.limits.caps)
                        : std::make_shared<PiecewiseBasis>(function.limits, bins, pair_bins);
  if (make && (!function.basis ||
               function.weights.size() != function.basis->size() * (2 * plant.size() + 1)))
    throw InputError("it was trained on a basis with another number of functions");
  require_weights(function.weights, function.basis->size() * (2 * plant.size() + 1));
  require_position(state.position, plant, function.limits);
  for (const std::int64_t steps :
       {state.steps, state.settings.steps_between_restarts, state.settings.steps_between_checks})
    Archive::require(steps >= 0 && steps < std::int64_t{1} << 60);
  require_weights(state.kept.weights, state.kept.cost < unlimited ? function.weights.size() : 0);
  return std::make_shared<SavedAvi>(name, plant, std::make_shared<AviState>(std::move(state)));
}

std::unique_ptr<Policy> SavedAvi::on_own_plant() const {
  const ValueFunction& latest = state_->function;
  return greedy_policy(std::make_shared<ValueFunction>(
                           ValueFunction{latest.basis, latest.limits, state_->best_weights()}),
                       plant());
}

void SavedAvi::write_fields(Archive& archive) const {
  const auto* piecewise = dynamic_cast<const PiecewiseBasis*>(state_->function.basis.get());
  int bins = piecewise != nullptr ? piecewise->bins() : 0;
  int pair_bins = piecewise != nullptr ? piecewise->pair_bins() : 0;
  AviState copy = *state_;
  archive.fields(bins, pair_bins);
  transfer(archive, copy);
}

void SavedAvi::write_csv(std::ostream& out) const {
  const int count = plant().size();
  out << "action,product,first_product,first_bin,second_product,second_bin,weight\n";
  const double* weight = state_->best_weights().data();
  const std::vector<std::string> functions =
      basis_function_columns(plant(), basis().bins(), basis().pair_bins());
  for (int part = 0; part <= 2 * count; ++part) {
    const int product = part > count ? part - count - 1 : part - 1;
    const std::string action =
        fmt::format("{},{}", action_name(product, part > count ? product : no_product),
                    product == no_product ? "" : csv_text(plant()[product].name));
    for (const std::string& function : functions)
      out << fmt::format("{},{},{}\n", action, function, *weight++);
  }
}

Description SavedAvi::describe() const {
  const AviSettings& settings = state_->settings;
  const std::int64_t best_step = state_->kept_is_best() ? state_->kept.steps : state_->steps;
  const std::string procedure =
      settings.steps_between_checks > 0
          ? fmt::format("Its policy is the best in its checks: that after {} steps", best_step)
          : "It was trained without restarts and checks";
  return {.kind = "value-function",
          .text = fmt::format(
              "A value function of {} weights after {} steps with seed {}\nDiscount rate {}, step "
              "size {} with decay {}, {} bins, {} pair bins\n{}\n",
              describe_count(static_cast<double>(state_->function.weights.size())), state_->steps,
              settings.seed, settings.discount_rate, settings.first_step_size,
              settings.step_size_decay, basis().bins(), basis().pair_bins(), procedure),
          .facts = {{"best_step", static_cast<std::uint64_t>(best_step)},
                    {"discount_rate", settings.discount_rate},
                    {"step_size", settings.first_step_size},
                    {"step_size_decay", settings.step_size_decay},
                    {"sampled_costs", settings.sampled_costs},
                    {"bins", static_cast<std::uint64_t>(basis().bins())},
                    {"pair_bins", static_cast<std::uint64_t>(basis().pair_bins())}},
          .caps = state_->function.limits.caps};
}

}  // namespace selsp
