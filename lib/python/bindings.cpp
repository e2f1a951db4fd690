// The private half of the Python package. Results cross as the command's own JSON, and arrays as
// bytes, so that the module does not depend on NumPy's version.

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <map>

#include "python/function_policy.hpp"
#include "python/interruptible.hpp"
#include "selsp/core/error.hpp"
#include "selsp/core/machine.hpp"
#include "selsp/io/plant_tables.hpp"
#include "selsp/learning/environment.hpp"
#include "selsp/plant/design.hpp"
#include "selsp/report/pages.hpp"
#include "selsp/report/views.hpp"
#include "selsp/study/custom_methods.hpp"
#include "selsp/study/effort.hpp"
#include "selsp/study/run_methods.hpp"
#include "selsp/study/settings.hpp"
#include "selsp/study/training.hpp"

namespace py = pybind11;

namespace selsp::python {
namespace {

struct HeldPolicy {
  SavedPolicy saved;
  std::shared_ptr<const Rule> own_rule;  ///< Of a Python function.
};

struct Job {
  Job(const std::string& settings_toml, std::uint64_t seed, int threads, double seconds)
      : limits{threads, seconds} {
    const TomlTable parsed = TomlTable::parse(settings_toml, "options");
    TomlTable table = TomlTable::blank("options");
    for (const std::string& key : parsed.keys()) {
      const std::vector<TomlValue> values = parsed.values(key);
      if (values.size() != 1) table.fail(key, key + " takes one value");
      table.set(key, values.front().toml);
      read_setting(table, key, options);
    }
    options.seed = seed;
  }

  template <class Work>
  auto run(const Work& work) const {
    std::optional<decltype(work(options))> result;
    run_interruptibly(limits, [&](const ProgressCallback& progress) {
      MethodOptions watched = options;
      watched.progress = progress;
      result.emplace(work(watched));
    });
    return std::move(result.value());
  }

  MethodOptions options;
  RunLimits limits;
};

using Found = std::pair<View, HeldPolicy>;

template <class Number>
py::bytes bytes_of(const std::vector<Number>& numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)};
}

Found scored(const Plant& plant, const std::string& name, const Outcome& outcome,
             const MethodOptions& options) {
  const SimulationResult score = simulate(plant, *make_policy(outcome.policy, plant),
                                          scoring_options(plant, options, outcome.stop_reason));
  return {view_outcome(plant, name, outcome, score), {outcome.policy}};
}

Found find_policy(const Job& job, const Plant& plant, const std::string& name, bool training) {
  const Method& method = find_method(name);
  require_command(method, training);
  return job.run([&](const MethodOptions& options) {
    return scored(plant, method.name, run_method(plant, method, options), options);
  });
}

Found resume_policy(const Job& job, const Plant& plant, const HeldPolicy& checkpoint) {
  return job.run([&](MethodOptions options) {
    if (const auto status = training_status(checkpoint.saved)) options.seed = status->seed;
    return scored(plant, policy_name(checkpoint.saved),
                  resume_training(plant, checkpoint.saved, options), options);
  });
}

Found solve_plant(const Job& job, const Plant& plant, int max_sweeps) {
  return job.run([&](const MethodOptions& options) {
    SolveOptions solving = solve_options(options);
    solving.iteration.max_sweeps = max_sweeps;
    solving.max_states = options.max_states.value_or(unlimited);
    Solution solution = solve(plant, solving);
    const View view = view_solution(plant, solution);
    return Found{view,
                 {SavedTable{plant, std::make_shared<PolicyTable>(std::move(solution.table))}}};
  });
}

View evaluate_policy(const Job& job, const Plant& plant, const HeldPolicy& held, bool exact,
                     std::optional<double> horizon) {
  return job.run([&](const MethodOptions& options) {
    const auto policy = make_policy(held.saved, plant);
    if (exact) {
      ExactEvaluationOptions exactly;
      exactly.iteration.tolerance = options.tolerance.value_or(exactly.iteration.tolerance);
      exactly.iteration.progress = options.progress;
      return view_evaluation(plant, held.saved, evaluate_exactly(plant, *policy, exactly));
    }
    SimulationOptions scoring = scoring_options(plant, options, StopReason::finished);
    scoring.horizon = horizon;
    return view_evaluation(plant, held.saved, simulate(plant, *policy, scoring));
  });
}

struct Compared {
  View view;
  std::map<std::string, HeldPolicy> policies;
  std::string page;
};

Compared compare_policies(const Job& job, const Plant& plant, const std::vector<std::string>& names,
                          const std::map<std::string, HeldPolicy>& own, bool with_page) {
  std::vector<const Method*> methods;
  methods.reserve(names.size());
  for (const std::string& name : names) methods.push_back(&find_method(name));
  std::map<std::string, Method> given;
  std::vector<const Method*> more;
  for (const auto& [name, held] : own) {
    require_free_name(name);
    more.push_back(&(given[name] = given_method(name, held.saved)));
  }
  return job.run([&](const MethodOptions& options) {
    const Comparison comparison = compare(plant, methods, options, more);
    Compared compared{view_comparison(plant, comparison), own};
    for (const RankedPolicy& ranked : comparison.policies)
      compared.policies.emplace(ranked.name, HeldPolicy{ranked.outcome.policy});
    if (with_page && !comparison.policies.empty())
      compared.page = comparison_page(plant, comparison, options);
    return compared;
  });
}

/// The bytes, the shape, and the lowest stock of each product.
using Grid = std::tuple<py::bytes, std::vector<int>, std::vector<int>>;

template <class Number>
Grid on_grid(const std::vector<Number>& numbers, const StockGrid& grid) {
  std::vector<int> shape{grid.products() + 1};
  std::vector<int> lowest;
  for (int n = 0; n < grid.products(); ++n) {
    shape.push_back(grid.levels(n));
    lowest.push_back(-grid.limits().backlog(n));
  }
  return {bytes_of(numbers), shape, lowest};
}

Grid values_of(const HeldPolicy& held) {
  if (const auto* table = std::get_if<SavedTable>(&held.saved))
    return on_grid(table->content->values, table->content->grid);
  if (const auto* avi = std::get_if<SavedAvi>(&held.saved)) {
    const ValueFunction& function = avi->content->function;
    return {bytes_of(function.weights),
            {2 * function.products() + 1, static_cast<int>(function.basis->size())},
            {}};
  }
  throw InputError("only the optimal policy has values, and the avi policies weights");
}

Grid actions_of(const HeldPolicy& held, const Plant& plant, const Job& job) {
  if (const auto* table = std::get_if<SavedTable>(&held.saved);
      table != nullptr && table->plant.products() == plant.products())
    return on_grid(table->content->actions, table->content->grid);
  const auto [actions, grid] = job.run([&](const MethodOptions&) {
    const auto policy = make_policy(held.saved, plant);
    require_no_memory(*policy);
    const MarkovModel model = model_for(plant, *policy);
    return std::pair(tabulate(*policy, model), model.grid());
  });
  return on_grid(actions, grid);
}

PlantOptions warning_options(std::vector<std::string>& warnings) {
  return {
      .tables = {.warn = [&warnings](const std::string& message) { warnings.push_back(message); }}};
}

void bind_plants(py::module_& module) {
  py::class_<Plant>(module, "Plant")
      .def("view", &view_plant)
      .def("toml", &plant_to_toml)
      .def("names", &Plant::product_names);
  module.def(
      "load_plant",
      [](const std::string& path) {
        std::vector<std::string> warnings;
        Plant plant = load_plant(path, warning_options(warnings));
        return std::pair(std::move(plant), warnings);
      },
      py::call_guard<py::gil_scoped_release>());
  module.def(
      "parse_plant",
      [](const std::string& toml) {
        std::vector<std::string> warnings;
        PlantDocument document = parse_document(toml, "plant");
        attach_tables(document, {}, warning_options(warnings));
        return std::pair(read_plant(document), warnings);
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
      .def("view", [](const HeldPolicy& held) { return view_saved_policy(held.saved); })
      .def(
          "save",
          [](const HeldPolicy& held, const std::string& path) {
            if (held.own_rule) throw InputError("a Python function cannot be saved");
            save_policy(held.saved, path);
          },
          py::call_guard<py::gil_scoped_release>())
      .def("values", &values_of)
      .def("actions", &actions_of)
      .def("advise", [](const HeldPolicy& held, const Plant& plant,
                        const std::vector<double>& stock, const std::string& setup) {
        if (std::ssize(stock) != plant.size())
          throw InputError("it needs one stock for each product");
        const int product = setup.empty() ? no_product : plant.index_of(setup);
        return view_advice(plant, held.saved,
                           advise(plant, *make_policy(held.saved, plant), stock, product));
      });
  module.def(
      "load_policy",
      [](const std::string& path) { return HeldPolicy{load_policy(path, find_rule)}; },
      py::call_guard<py::gil_scoped_release>());
  module.def("function_policy",
             [](const Plant& plant, const std::string& name, py::function function, bool by_epoch) {
               const auto rule = std::make_shared<const Rule>(
                   rule_of(name, function_policy(plant, std::move(function), by_epoch)));
               return HeldPolicy{SavedRule{rule.get(), plant.product_names()}, rule};
             });
  module.def("catalogue", &view_catalogue);
  module.def("write_file",
             [](const std::string& path, const std::string& text) { write_file(path, text); });
}

void bind_methods(py::module_& module) {
  py::class_<Compared>(module, "Compared")
      .def_readonly("view", &Compared::view)
      .def_readonly("policies", &Compared::policies)
      .def_readonly("page", &Compared::page);
  py::class_<Job>(module, "Job")
      .def(py::init<const std::string&, std::uint64_t, int, double>())
      .def("find", &find_policy)
      .def("resume", &resume_policy)
      .def("solve", &solve_plant)
      .def("evaluate", &evaluate_policy)
      .def("compare", &compare_policies)
      .def("bound", [](const Job& job, const Plant& plant) {
        return job.run([&](const MethodOptions& options) {
          return view_bound(plant, lower_bound(plant, {options.progress}));
        });
      });
  py::class_<Environment>(module, "Environment")
      .def(py::init<Plant, int, std::vector<int>>())
      .def("reset", &Environment::reset)
      .def("step", &Environment::step)
      .def("limits",
           [](const Environment& lines) {
             return std::pair(lines.limits().caps, lines.limits().backlogs);
           })
      .def("view", [](const Environment& lines) {
        const Environment::View& view = lines.view();
        return std::tuple(bytes_of(view.observations), bytes_of(view.allowed), bytes_of(view.costs),
                          bytes_of(view.durations));
      });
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
      .def_property_readonly("json", &View::json);
  python::bind_plants(module);
  python::bind_policies(module);
  python::bind_methods(module);
}
