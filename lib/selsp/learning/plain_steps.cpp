#include "selsp/learning/avi_steps.hpp"

namespace selsp {

AviSteps take_plain_steps(AviSteps steps, TrainingPath& path, const Plant& plant,
                          ValueFunction& function,
                          const std::function<double(std::int64_t)>& step_size) {
  std::vector<Basis::Feature> here;
  std::vector<Basis::Feature> next;
  const auto best_at = [&](const std::vector<Basis::Feature>& features) {
    return choose(function, plant, {path.setup(), path.stock()}, features);
  };
  evaluate_checked(*function.basis, path.stock(), here);
  for (; !steps.done(); ++steps.step) {
    const auto [action, value] = best_at(here);
    double* weights =
        &function.weights[function.part(path.setup(), action) * function.basis->size()];
    ExpectedEpochs::Epoch target;
    if (steps.expected != nullptr) target = steps.expected->of(path.setup(), action, path.stock());
    const TrainingPath::Epoch epoch = path.step(action, [](int, double) {});
    if (steps.expected == nullptr) target = {epoch.cost, epoch.discount};

    evaluate_checked(*function.basis, path.stock(), next);
    const double error = (target.cost - value) + target.discount * best_at(next).value;
    const double change =
        steps.rounded((step_size ? step_size(steps.step + 1) : steps.harmonic_size()) * error);
    for (const Basis::Feature& feature : here) weights[feature.index] += change * feature.value;
    std::swap(here, next);
    steps.cost += target.cost;
    steps.time += epoch.duration;
  }
  steps.value = best_at(here).value;
  return steps;
}

}  // namespace selsp
