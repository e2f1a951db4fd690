#include "selsp/methods/custom_methods.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/methods/effort.hpp"
#include "selsp/methods/saved_rule.hpp"
#include "selsp/policy/rule_parts.hpp"

namespace selsp {

namespace {

class LivePolicy final : public SavedPolicy {
 public:
  LivePolicy(std::string own_name, PolicyMaker make)
      : name_(std::move(own_name)), make_(std::move(make)) {}

  [[nodiscard]] std::string name() const override { return name_; }
  [[nodiscard]] std::unique_ptr<Policy> on(const Plant& plant) const override {
    return make_(plant);
  }
  [[nodiscard]] std::string extension() const override { return {}; }
  [[nodiscard]] std::string file_contents() const override {
    throw InputError("a function cannot be saved");
  }
  void write_csv(std::ostream& out) const override { out << file_contents(); }
  [[nodiscard]] Description describe() const override { return {.kind = "function"}; }
  [[nodiscard]] std::string how_it_works() const override { return ExplainedRule().how_it_works; }
  [[nodiscard]] std::string why(const Advice& /*advice*/, const Plant& /*plant*/) const override {
    return "Your function says so.";
  }

 private:
  std::string name_;
  PolicyMaker make_;
};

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

}  // namespace

Method given_method(std::string name, SharedPolicy policy) {
  return {.name = std::move(name),
          .kind = Method::Kind::formula,
          .run = [policy = std::move(policy)](const Plant&, const MethodOptions&, const Starts&) {
            return Outcome{policy};
          }};
}

SharedPolicy live_policy(std::string name, PolicyMaker make) {
  return std::make_shared<LivePolicy>(std::move(name), std::move(make));
}

Method rule_method(Rule given, std::function<RuleSettings(const Plant&)> start) {
  if (!given.make_policy)
    throw InputError(fmt::format("the rule '{}' needs make_policy", given.name));
  if (!given.search_space)
    given.search_space = std::bind_front(plain_search_space, given.parameters);
  const SharedRule explained = std::make_shared<ExplainedRule>(ExplainedRule{std::move(given)});
  const auto run = [explained, start = std::move(start)](
                       const Plant& plant, const MethodOptions& options, const Starts&) {
    const Rule& rule = explained->rule;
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
    return rule_outcome(explained, plant, std::move(tuned));
  };
  return {.name = explained->rule.name, .run = run, .rule = explained};
}

}  // namespace selsp
