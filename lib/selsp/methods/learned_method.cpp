#include <fmt/format.h>

#include <algorithm>

#include "selsp/formats/csv.hpp"
#include "selsp/learning/network_approximator.hpp"
#include "selsp/methods/actor_method.hpp"
#include "selsp/methods/built_in.hpp"
#include "selsp/methods/saved_networks.hpp"

namespace selsp {
namespace {

constexpr int most_width = 1024;

/// A wider one ends nearer the optimum, but with many products more steps gain as much.
int usual_width(const Plant& plant) { return plant.size() <= 8 ? 64 : 32; }

/// About the same work from five products on, so the steps become fewer. Beyond 25 they stay, since
/// a cycle then takes so many that fewer would hardly gain on the teacher. Periods have shorter
/// strides, and get more.
std::int64_t network_steps(const Plant& plant) {
  const std::int64_t products = std::min(plant.size(), 25);
  const std::int64_t steps =
      std::min(2'000'000 * std::max<std::int64_t>(products * products, 9),
               (usual_width(plant) > 32 ? 350'000'000 : 900'000'000) / (products + 3));
  return plant.planned_in_periods() ? 2 * steps : steps;
}

void write_shared_network(const SavedActor& saved, std::ostream& out) {
  const SavedActor::Contents& contents = saved.contents();
  const Plant& plant = *saved.original_plant();
  const auto& parts =
      dynamic_cast<const NetworkApproximator&>(*contents.approximator).network().parts();
  out << "network,layer,input,output,weight\n";
  const float* weight = contents.state.policy_weights.data();
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const bool biases = i % 2 == 1;
    for (int row = 0; row < parts[i].rows; ++row) {
      std::string input = biases ? "bias" : std::to_string(row);
      if (biases && parts[i].rows > 1) input = csv_text("bias " + plant[row].name);
      for (int output = 0; output < parts[i].columns; ++output)
        out << fmt::format("shared,{},{},{},{}\n", i / 2, input, output, *weight++);
    }
  }
}

}  // namespace

Method learned_method() {
  Method method = by_policy_gradient(
      {.summary = "an actor and a critic in a network that all products share",
       .needs = always({adaptive_method(), can_order_method(), preemptive_cycle_method()}),
       .reason_to_skip = too_long_beyond(3, 15)},
      {.name = learned_name,
       .kind = "networks",
       .dimensions = {{"width", usual_width, most_width}},
       .approximator =
           [](const Plant& plant, const Strides& strides, const std::vector<int>& dimensions) {
             return std::make_shared<NetworkApproximator>(plant, strides, dimensions[0]);
           },
       .takes_short_strides = true,
       .usual_steps = network_steps,
       .write_csv = write_shared_network});
  method.read = [read = method.read](Archive& archive, const Plant& plant) {
    return archive.version() == 1 ? read_networks(archive, plant) : read(archive, plant);
  };
  return method;
}

}  // namespace selsp
