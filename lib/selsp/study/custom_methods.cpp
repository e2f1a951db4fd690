#include "selsp/study/custom_methods.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/policy/rule_parts.hpp"
#include "selsp/study/effort.hpp"

namespace selsp {

Method given_method(std::string name, SavedPolicy policy) {
  return {.name = std::move(name),
          .kind = Method::Kind::formula,
          .run = [policy = std::move(policy)](const Plant&, const MethodOptions&, const Starts&) {
            return Outcome{policy};
          }};
}

Rule rule_of(std::string name, std::shared_ptr<const Policy> policy) {
  return {.name = std::move(name),
          .make_policy = [policy = std::move(policy)](const Plant&, const RuleSettings&) {
            return policy->clone();
          }};
}

SearchSpace plain_search_space(const std::vector<RuleParameter>& parameters, const Plant& plant,
                               const RuleSettings& start) {
  using Setter = std::function<void(std::span<const double>, RuleSettings&)>;
  constexpr double relative_step = 0.2;
  SearchSpace space;
  const StretchAxis stretch(space);
  std::vector<Setter> setters;
  for (int n = 0; n < plant.size(); ++n) {
    double scale = plant.grain(n);
    for (std::size_t i = 0; i < parameters.size(); ++i)
      scale = std::max(scale, parameters[i].counts_units ? std::abs(start.values[i][n]) : 0);
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      const double first = start.values[i][n];
      const double least = parameters[i].minimum;
      if (parameters[i].counts_units) {
        const double most = std::max(least, std::min(plant.stock_limit(n), Plant::max_quantity));
        setters.emplace_back([=, axis = LevelAxis(space, first, scale, plant.grain(n))](
                                 auto point, RuleSettings& settings) {
          settings.values[i][n] = axis.at(point, stretch.at(point), least, most);
        });
      } else {
        setters.emplace_back([=, axis = space.add_axis()](auto point, RuleSettings& settings) {
          const double moved =
              first + relative_step * (first == 0 ? 1 : std::abs(first)) * point[axis];
          settings.values[i][n] = std::clamp(moved, least, Plant::max_quantity);
        });
      }
    }
  }
  for (std::size_t i = 0; i < start.shared.size(); ++i) {
    setters.emplace_back([i, axis = space.add_axis()](auto point, RuleSettings& settings) {
      settings.shared[i] *= std::exp(relative_step * std::clamp(point[axis], -100.0, 100.0));
    });
  }
  space.decode = [start, setters](std::span<const double> point) {
    RuleSettings settings = start;
    for (const Setter& set : setters) set(point, settings);
    return settings;
  };
  return space;
}

Method rule_method(const Rule& rule, std::function<RuleSettings(const Plant&)> start) {
  const auto run = [&rule, start = std::move(start)](const Plant& plant,
                                                     const MethodOptions& options, const Starts&) {
    TuningResult tuned{.settings = start ? start(plant) : RuleSettings()};
    const RuleSettings& first = tuned.settings;
    if (first.values.size() != rule.parameters.size() ||
        first.shared.size() != rule.shared_parameters.size() ||
        std::ranges::any_of(first.values,
                            [&](const auto& values) { return std::ssize(values) != plant.size(); }))
      throw InputError(fmt::format(
          "the start of '{}' needs one value for each parameter and product", rule.name));
    if (!first.values.empty() || !first.shared.empty())
      tuned = tune(plant, rule, {first}, tuning_options(plant, options));
    return tuned_outcome(plant, rule, std::move(tuned));
  };
  return {.name = rule.name, .rule = &rule, .run = run};
}

}  // namespace selsp
