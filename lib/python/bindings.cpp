// The private half of the Python package. Results cross as the command's own JSON, and arrays as
// bytes, so that the module does not depend on NumPy's version.

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <map>

#include "python/environment_bindings.hpp"
#include "python/function_policy.hpp"
#include "python/jobs.hpp"
#include "selsp/core/error.hpp"
#include "selsp/core/machine.hpp"
#include "selsp/formats/plant_tables.hpp"

#include "selsp/plant/design.hpp"
#include "selsp/plant/traps.hpp"
#include "selsp/report/plan_views.hpp"
#include "selsp/report/views.hpp"
#include "selsp/tasks/next.hpp"

namespace py = pybind11;

namespace selsp::python {
namespace {

using HeldPolicies = std::vector<std::pair<std::string, HeldPolicy>>;

Job::OwnPolicies unwrapped(const HeldPolicies& held) {
  Job::OwnPolicies own;
  for (const auto& [name, policy] : held) own.emplace_back(name, policy.saved);
  return own;
}

std::pair<View, HeldPolicy> wrapped(const Job::Viewed& found) {
  return {found.first, {found.second}};
}

/// What reading a plant warned of, and the files that it read.
struct Reading : InputNotes {
  InputFiles inputs;

  PlantOptions options() {
    return {.tables = {.warn = [this](const std::string& message) { warnings.push_back(message); },
                       .inputs = &inputs,
                       .readings = &tables}};
  }
};

void bind_plants(py::module_& module) {
  py::class_<Plant>(module, "Plant")
      .def("view",
           [](const Plant& plant) {
             return view_plant(plant, methods_for(MethodCatalogue(), plant));
           })
      .def("toml", &plant_to_toml)
      .def("names", &Plant::product_names);
  py::class_<Reading>(module, "Reading")
      .def(py::init())
      .def_readonly("warnings", &Reading::warnings)
      .def("protect_from", [](const Reading& reading, const std::string& output) {
        reading.inputs.protect_from(output);
      });
  module.def(
      "load_plant",
      [](const std::string& path, Reading& reading) { return load_plant(path, reading.options()); },
      py::call_guard<py::gil_scoped_release>());
  module.def(
      "parse_plant",
      [](const std::string& toml, Reading& reading) {
        PlantDocument document = parse_document(toml, "plant");
        attach_tables(document, {}, reading.options());
        Plant plant = read_plant(document);
        std::ranges::move(model_traps(plant), std::back_inserter(reading.warnings));
        return plant;
      },
      py::call_guard<py::gil_scoped_release>());
  module.def("design_plant", [](bool tractable, int products, std::uint64_t index) {
    if (products < 1 || products > Plant::max_products)
      throw InputError("a plant needs 1 to 1000 products");
    Design design = tractable ? tractable_design() : Design();
    design.products = products;
    return design_plant(design, index);
  });
}

void bind_policies(py::module_& module) {
  py::class_<HeldPolicy>(module, "Policy")
      .def("view", [](const HeldPolicy& held) { return view_saved_policy(*held.saved); })
      .def(
          "save",
          [](const HeldPolicy& held, const std::string& path) { save_policy(*held.saved, path); },
          py::call_guard<py::gil_scoped_release>())
      .def("has_file", [](const HeldPolicy& held) { return !held.saved->extension().empty(); })
      .def(py::pickle([](const HeldPolicy& held) { return py::bytes(held.saved->file_contents()); },
                      [](const py::bytes& bytes) {
                        return HeldPolicy{MethodCatalogue().parse(bytes, "the pickled policy")};
                      }))
      .def("values",
           [](const HeldPolicy& held) {
             const NumberArray values = held.saved->values();
             return std::pair(bytes_of(values.numbers), values.shape);
           })
      .def("actions",
           [](const HeldPolicy& held, const Plant& plant, const Job& job) {
             const Decisions decisions = job.decisions(plant, *held.saved);
             return std::pair(bytes_of(decisions.actions), decisions.grid.shape());
           })
      .def("backlog_limits",
           [](const HeldPolicy& held, const Plant& plant) {
             return decision_grid(plant, *held.saved).limits().backlogs;
           })
      .def(
          "plan",
          [](const HeldPolicy& held, const Plant& plant, const std::vector<double>& stock,
             const std::string& setup, double days, const std::string& start,
             const std::string& day_start, std::uint64_t seed) {
            return view_plan(
                plant, make_plan(plant, *held.saved,
                                 {stock, setup.empty() ? no_product : plant.index_of(setup), days,
                                  plan_start(start, day_start), seed}));
          },
          py::call_guard<py::gil_scoped_release>())
      .def("advise", [](const HeldPolicy& held, const Plant& plant,
                        const std::vector<double>& stock, const std::string& setup) {
        return view_advice(plant, advise(plant, *held.saved, stock,
                                         setup.empty() ? no_product : plant.index_of(setup)));
      });
  module.def(
      "load_policy",
      [](const std::string& path) { return HeldPolicy{MethodCatalogue().load(path)}; },
      py::call_guard<py::gil_scoped_release>());
  module.def("function_policy", [](py::function function, bool by_epoch) {
    return HeldPolicy{function_policy(std::move(function), by_epoch)};
  });
  module.def("catalogue", [] { return view_catalogue(MethodCatalogue()); });
  module.def("write_file",
             [](const std::string& path, const std::string& text) { write_file(path, text); });
}

void bind_methods(py::module_& module) {
  py::class_<Compared>(module, "Compared")
      .def_readonly("view", &Compared::view)
      .def_property_readonly("policies",
                             [](const Compared& compared) {
                               std::map<std::string, HeldPolicy> held;
                               for (const auto& [name, policy] : compared.policies)
                                 held[name] = {policy};
                               return held;
                             })
      .def_readonly("page", &Compared::page);
  py::class_<Job>(module, "Job")
      .def(py::init<const std::string&, std::uint64_t, int, double>())
      .def("find", [](const Job& job, const Plant& plant, const std::string& name,
                      bool training) { return wrapped(job.find(plant, name, training)); })
      .def("resume", [](const Job& job, const Plant& plant,
                        const HeldPolicy& held) { return wrapped(job.resume(plant, *held.saved)); })
      .def("solve", [](const Job& job, const Plant& plant,
                       int max_sweeps) { return wrapped(job.solve(plant, max_sweeps)); })
      .def("evaluate",
           [](const Job& job, const Plant& plant, const HeldPolicy& held, bool exact,
              std::optional<double> horizon) {
             return job.evaluate(plant, *held.saved, exact, horizon);
           })
      .def("compare",
           [](const Job& job, const Plant& plant,
              const std::optional<std::vector<std::string>>& names, const HeldPolicies& own,
              const Reading* for_page) {
             return job.compare(plant, names, unwrapped(own), for_page);
           })
      .def("study", [](const Job& job, const std::string& spec, const std::string& folder,
                       const HeldPolicies& own,
                       bool update) { return job.study(spec, folder, unwrapped(own), update); })
      .def("bound", &Job::bound);
}

}  // namespace
}  // namespace selsp::python

PYBIND11_MODULE(_core, module) {
  using namespace selsp;
  const auto& input_error =
      py::register_exception<InputError>(module, "InputError", PyExc_ValueError);
  py::register_exception<TooLargeError>(module, "TooLargeError", input_error);
  module.attr("version") = version();
  py::class_<View>(module, "View")
      .def_readonly("text", &View::text)
      .def("after", &View::after)
      .def_property_readonly("json", &View::json);
  python::bind_plants(module);
  python::bind_policies(module);
  python::bind_methods(module);
  python::bind_environment(module);
}
