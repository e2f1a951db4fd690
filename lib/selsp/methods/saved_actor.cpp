#include "selsp/methods/saved_actor.hpp"

#include <fmt/format.h>

#include "selsp/core/text.hpp"
#include "selsp/learning/linear_cells.hpp"
#include "selsp/methods/catalogue.hpp"
#include "selsp/plant/switches.hpp"

namespace selsp {
void transfer(Archive& archive, Strides& strides) {
  archive.fields(strides.levels, strides.lots, strides.caps, strides.depths, strides.strides,
                 strides.cost_rates, strides.size_factors, strides.run_time, strides.idle_time,
                 strides.heeds_periods, strides.usual_fullness);
}

namespace {

/// The teacher goes as the text of its own file.
void transfer(Archive& archive, SavedActor::Contents& contents, std::string& teacher) {
  PolicyGradientState& state = contents.state;
  RuleCheck& check = contents.check;
  archive.fields(contents.dimensions, teacher, check.cost, check.rule_cost, check.half_width,
                 state.seed, state.planned_steps, state.steps, state.cost_rates);
  transfer(archive, state.strides);
  archive.fields(state.policy_weights, state.weights.weights, state.weights.mean,
                 state.weights.square);
  state.paths.resize(PolicyGradientState::path_count);
  for (StridePosition& at : state.paths) archive.fields(at.stock, at.setup, at.time, at.noise);
  CollapseGuard& guard = state.guard;
  archive.fields(guard.updates, guard.recent, guard.usual, guard.best, guard.deviation, guard.last,
                 guard.caution, guard.weights, guard.cost_rates);
  transfer(archive, state.curve);
}

void require_strides(const Strides& strides, const Plant& plant) {
  constexpr double least = 1e-300;
  constexpr double most = 1e300;
  const auto require_within = [](const std::vector<double>& numbers, double low) {
    for (const double number : numbers) Archive::require(number >= low && number <= most);
  };
  for (const auto* numbers : {&strides.levels, &strides.lots, &strides.strides}) {
    require_weights(*numbers, plant.size());
    require_within(*numbers, least);
  }
  require_weights(strides.cost_rates, plant.size());
  require_weights(strides.depths, plant.size());
  require_within(strides.depths, 0);
  require_per_product(strides.caps, plant, 0);
  require_within(strides.size_factors, least);
  require_within({strides.run_time}, least);
  require_within({strides.usual_fullness}, 0);
  Archive::require(strides.sizes() > 0 && Cell::size(strides) <= Cell::most_size);
  if (!strides.by_epochs()) require_within({strides.idle_time / strides.run_time}, 1e-3);
}

void require_state(const PolicyGradientState& state, const Plant& plant, std::size_t weight_count) {
  Archive::require(state.steps >= 0 && state.planned_steps >= 0);
  require_weights(state.cost_rates, plant.size());
  require_weights(state.guard.cost_rates, plant.size());
  Archive::require(state.guard.updates >= 0 && state.guard.caution > 0 && state.guard.caution <= 1);
  const AdamWeights& adam = state.weights;
  for (const auto* numbers :
       {&state.policy_weights, &adam.weights, &adam.mean, &adam.square, &state.guard.weights})
    require_weights(*numbers, weight_count);
  for (const StridePosition& at : state.paths) {
    require_weights(at.stock, plant.size());
    Archive::require(at.setup >= no_product && at.setup < plant.size() && at.time >= 0 &&
                     at.time < std::max(1.0, plant.week_length()) &&
                     (plant.backorders() || std::ranges::min(at.stock) >= 0));
  }
}

}  // namespace

SharedPolicy SavedActor::read(const Learner& learner, Archive& archive, const Plant& plant) {
  Contents contents;
  std::string teacher;
  Archive::require(archive.version() >= 2);
  transfer(archive, contents, teacher);
  Archive::require(!looks_like_archive(teacher) &&
                   contents.dimensions.size() == learner.dimensions.size());
  for (std::size_t i = 0; i < learner.dimensions.size(); ++i) {
    const int dimension = contents.dimensions[i];
    Archive::require(dimension >= 1 && dimension <= learner.dimensions[i].most);
  }
  contents.teacher = MethodCatalogue().parse(teacher, "the archive's rule");
  require_strides(contents.state.strides, plant);
  contents.approximator = learner.approximator(plant, contents.state.strides, contents.dimensions);
  const std::size_t weight_count = contents.approximator->weight_count();
  if (learner.dimensions.empty() && contents.state.policy_weights.size() != weight_count)
    throw InputError("it was trained on a basis with another number of functions");
  require_state(contents.state, plant, weight_count);
  return std::make_shared<SavedActor>(learner, plant,
                                      std::make_shared<Contents>(std::move(contents)));
}

void SavedActor::write_fields(Archive& archive) const {
  Contents copy = *contents_;
  std::string teacher = copy.teacher->file_contents();
  transfer(archive, copy, teacher);
}

std::unique_ptr<Policy> SavedActor::actor() const {
  return most_likely_choices(plant(), contents_->state.strides, *contents_->teacher->on(plant()),
                             contents_->approximator, contents_->state.policy_weights);
}

std::unique_ptr<Policy> SavedActor::on_own_plant() const {
  return fell_back() ? contents_->teacher->on(plant()) : actor();
}

std::string SavedActor::misfit(const Plant& other) const {
  const Plant& own = plant();
  if (own.lots() == other.lots() && own.whole_units() == other.whole_units() &&
      own.planned_in_periods() == other.planned_in_periods())
    return {};
  return fmt::format(R"(it was trained with demand = "{}", delivery = "{}" and timing = "{}")",
                     word_for(own.spec().demand), word_for(own.spec().delivery),
                     word_for(own.spec().timing));
}

void SavedActor::write_csv(std::ostream& out) const {
  if (!learner_.write_csv) throw InputError("the weights of a basis of your own have no export");
  learner_.write_csv(*this, out);
}

NumberArray SavedActor::values() const {
  return learner_.values ? learner_.values(*this) : SavedPolicy::values();
}

Description SavedActor::describe() const {
  const PolicyGradientState& state = contents_->state;
  const std::string teacher = contents_->teacher->name();
  Description description{
      .kind = learner_.kind,
      .text = fmt::format(
          "An actor and a critic of {} weights, after {} of {} planned steps with seed {}\n{}\n",
          describe_count(static_cast<double>(state.policy_weights.size())), state.steps,
          state.planned_steps, state.seed,
          fell_back() ? fmt::format("It decides by {}, which it was not shown to beat", teacher)
                      : fmt::format("It was taught by {}, and beat it in its check", teacher)),
      .facts = {{"planned_steps", static_cast<std::uint64_t>(state.planned_steps)},
                {"teacher", teacher},
                {"fell_back", fell_back()}},
      .caps = whole_caps(state.strides)};
  for (std::size_t i = 0; i < learner_.dimensions.size(); ++i)
    description.facts.emplace_back(learner_.dimensions[i].key,
                                   static_cast<std::uint64_t>(contents_->dimensions[i]));
  return description;
}

std::string SavedActor::how_it_works() const {
  if (!fell_back()) return ArchivedPolicy::how_it_works();
  return fmt::format("Its training fell back on {}. Ask selsp next for each decision.",
                     contents_->teacher->name());
}

std::string SavedActor::why(const Advice& advice, const Plant& other) const {
  return fell_back() ? contents_->teacher->why(advice, other) : ArchivedPolicy::why(advice, other);
}

std::optional<Training> SavedActor::training() const {
  const PolicyGradientState& state = contents_->state;
  return Training{state.steps, state.seed, state.curve.points};
}

}  // namespace selsp
