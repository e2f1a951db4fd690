#include "selsp/tasks/strides_for.hpp"

#include "selsp/methods/built_in.hpp"
#include "selsp/methods/run_methods.hpp"
#include "selsp/plant/switches.hpp"

namespace selsp {

Strides strides_for(const MethodCatalogue& catalogue, const Plant& plant, StepLength length,
                    const ProgressCallback& progress) {
  const bool by_epochs =
      length == StepLength::usual ? markov_misfit(plant).empty() : length == StepLength::epochs;
  if (by_epochs && !plant.lots()) return Strides::of_epochs(plant);
  const MethodOptions options{.effort = Effort::quick, .progress = progress};
  const Outcome rule = run_method(catalogue, plant, can_order_method(), options);
  Strides strides = Strides::around(plant, *rule.policy->on(plant), options.seed);
  if (by_epochs) strides.shorten_to_epochs(plant);
  return strides;
}

}  // namespace selsp
