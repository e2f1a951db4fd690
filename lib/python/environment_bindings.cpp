#include "python/environment_bindings.hpp"

#include <pybind11/stl.h>

#include "python/function_policy.hpp"
#include "python/jobs.hpp"
#include "selsp/formats/archive.hpp"
#include "selsp/formats/plant_text.hpp"
#include "selsp/learning/environment.hpp"
#include "selsp/methods/saved_actor.hpp"

namespace selsp::python {
namespace {

/// An environment as it is pickled.
struct EnvironmentState {
  std::string plant;
  Strides strides;
  std::vector<Environment::Journey> journeys;

  void transfer_fields(Archive& archive) {
    std::uint64_t copies = journeys.size();
    archive.fields(plant, copies);
    Archive::require(copies <= Environment::max_copies);
    transfer(archive, strides);
    journeys.resize(copies);
    for (auto& [episode, leg, start, actions] : journeys)
      archive.fields(episode.seed, episode.stream, episode.number, leg, start.stock, start.setup,
                     start.time, actions);
  }
};

pybind11::bytes pickled(const Environment& lines) {
  Archive archive = Archive::for_writing();
  EnvironmentState{plant_to_toml(lines.plant()), lines.strides(), lines.journeys()}.transfer_fields(
      archive);
  return archive.finish();
}

std::shared_ptr<Environment> unpickled(const pybind11::bytes& bytes) {
  Archive archive = Archive::for_reading(bytes);
  EnvironmentState state;
  state.transfer_fields(archive);
  const auto copies = static_cast<int>(state.journeys.size());
  auto lines = std::make_shared<Environment>(parse_plant(state.plant, "the pickled plant"),
                                             state.strides, copies, std::vector<int>());
  for (int copy = 0; copy < copies; ++copy) lines->replay(copy, state.journeys[copy]);
  return lines;
}

}  // namespace

void bind_environment(pybind11::module_& module) {
  pybind11::class_<Strides>(module, "Strides")
      .def(pybind11::init([](const Plant& plant, int length, const Job& job) {
        return job.strides(plant, static_cast<StepLength>(length));
      }))
      .def("by_epochs", &Strides::by_epochs)
      .def_readonly("caps", &Strides::caps);
  pybind11::class_<Environment, std::shared_ptr<Environment>>(module, "Environment")
      .def(pybind11::init<Plant, Strides, int, std::vector<int>>())
      .def(pybind11::pickle(&pickled, &unpickled))
      .def("reset",
           [](Environment& lines, int copy, std::uint64_t seed, std::uint64_t stream,
              std::uint64_t episode) {
             lines.reset(copy, {seed, stream, episode});
           })
      .def("step", &Environment::step)
      .def("strides", &Environment::strides)
      .def("orders",
           [](const Environment& lines) {
             const Strides& strides = lines.strides();
             std::vector<std::pair<int, double>> orders;
             for (int choice = 1; choice < strides.choices(); ++choice)
               orders.emplace_back(strides.product_of(choice),
                                   strides.quantity_of(choice, lines.plant()));
             return orders;
           })
      .def("whole_units", [](const Environment& lines) { return lines.plant().whole_units(); })
      .def("highest_stocks", &Environment::highest_stocks)
      .def("backorders", [](const Environment& lines) { return lines.plant().backorders(); })
      .def("policy",
           [](const std::shared_ptr<Environment>& lines, pybind11::function agent) {
             return HeldPolicy{agent_policy(std::move(agent), lines)};
           })
      .def("view", [](const Environment& lines) {
        const Environment::View& view = lines.view();
        return std::tuple(bytes_of(view.observations), bytes_of(view.allowed), bytes_of(view.costs),
                          bytes_of(view.durations), bytes_of(view.shortages));
      });
}

}  // namespace selsp::python
