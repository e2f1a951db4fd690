// The only file that includes CLI11, which is slow to compile.

#include "cli/arguments.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <charconv>
#include <cmath>

#include "cli/commands.hpp"
#include "selsp/core/machine.hpp"
#include "selsp/core/text.hpp"
#include "selsp/study/settings.hpp"

namespace selsp::cli {
namespace {

/// Accepts "1e8" for a whole number too. CLI11's own conversions let NaN and negative seeds
/// through.
template <class Number>
Number parse_number(const std::string& flag, const std::string& text, double low, double high) {
  const char* end = text.data() + text.size();
  const auto parse = [&](auto& value) {
    const auto [stop, error] = std::from_chars(text.data(), end, value);
    return stop == end && error == std::errc() && static_cast<double>(value) >= low &&
           static_cast<double>(value) <= high;
  };
  if (Number value{}; parse(value)) return value;
  if (double real = 0; parse(real) && real == std::floor(real) && real < 0x1p63)
    return static_cast<Number>(real);
  throw InputError(fmt::format("{}: must be a {}number from {:g} to {:g}, not '{}'", flag,
                               std::is_integral_v<Number> ? "whole " : "", low, high, text));
}

double parse_setting(const MethodSetting& setting, const std::string& flag,
                     const std::string& text) {
  if (setting.type == MethodSetting::Type::whole)
    return static_cast<double>(parse_number<std::int64_t>(flag, text, setting.low, setting.high));
  if (setting.type == MethodSetting::Type::real)
    return parse_number<double>(flag, text, setting.low, setting.high);
  const auto found = std::ranges::find(setting.words, lower_case(text));
  if (found == setting.words.end())
    throw InputError(
        fmt::format("{}: unknown '{}'; {}", flag, text, suggestion(text, setting.words)));
  return static_cast<double>(found - setting.words.begin());
}

/// Declares one command's options.
class Options {
 public:
  Options(CLI::App& parent, Arguments& arguments, const std::string& name, Command command,
          const std::string& description, const std::string& example)
      : app_(*parent.add_subcommand(name, description)), arguments_(arguments) {
    app_.footer("Example:\n  selsp " + example);
    app_.callback([&arguments, command] { arguments.command = command; });
    flag("--json", arguments.json, "Print one JSON object");
    flag("-q,--quiet", arguments.quiet, "No progress bar and no warnings");
    number("--threads", arguments.threads, 1, 4096,
           "Default: all cores. Results do not depend on it");
    if (name != "study")
      number("--seed", arguments.seed, 0, 0x1p64, "Seed of all random numbers (default 1)");
  }

  template <class Number>
  Options& number(const std::string& name, std::optional<Number>& target, double low, double high,
                  const std::string& help) {
    const auto set = [=, &target](const std::string& text) {
      target = parse_number<Number>(name, text, low, high);
    };
    app_.add_option_function<std::string>(name, set, help)
        ->type_name(std::is_integral_v<Number> ? "N" : "X");
    return *this;
  }
  Options& flag(const std::string& name, bool& target, const std::string& help) {
    app_.add_flag(name, target, help);
    return *this;
  }
  Options& text(const std::string& name, std::string& target, const std::string& type,
                const std::string& help) {
    app_.add_option(name, target, help)->type_name(type)->required(name.front() != '-');
    return *this;
  }
  Options& list(const std::string& name, std::vector<std::string>& target, const std::string& type,
                const std::string& help) {
    app_.add_option(name, target, help)->type_name(type)->delimiter(',')->allow_extra_args(false);
    return *this;
  }

  Options& plant() { return text("PLANT", arguments_.plant, "", "The plant file"); }
  Options& file() { return text("FILE", arguments_.file, "", "A saved policy of any kind"); }
  Options& output(const std::string& type, const std::string& help) {
    return text("-o,--output", arguments_.output, type, help);
  }
  Options& time_limit() {
    return number("--time-limit", arguments_.time_limit, 0, 1e9,
                  "Stop after so many seconds with the best so far, as Ctrl-C does; exit status 3");
  }
  /// Members of MethodOptions, by their keys.
  Options& settings(const std::vector<std::string>& keys) {
    for (const std::string& key : keys) add(find_setting(key));
    return *this;
  }
  Options& effort() { return settings({"effort"}).time_limit(); }
  Options& tuning() {
    return settings(
        {"budget", "evaluations", "evaluation_orders", "population", "shared_levels", "joint"});
  }
  Options& iteration() {
    return settings({"tolerance"})
        .number("--max-sweeps", arguments_.max_sweeps, 1, 1e9,
                "Give up after so many; exit status 3");
  }

 private:
  void add(const MethodSetting& setting) {
    using Type = MethodSetting::Type;
    std::string name = "--" + setting.key;
    std::ranges::replace(name, '_', '-');
    MethodOptions& method = arguments_.method;
    if (setting.type == Type::flag) {
      app_.add_flag_callback(
          name, [&] { setting.set(method, 1); }, setting.help);
      return;
    }
    const auto set = [&, name](const std::string& text) {
      setting.set(method, parse_setting(setting, name, text));
    };
    const std::string number = setting.type == Type::whole ? "N" : "X";
    app_.add_option_function<std::string>(name, set, setting.help)
        ->type_name(setting.words.empty() ? number
                                          : fmt::format("{}", fmt::join(setting.words, "|")));
  }

  CLI::App& app_;
  Arguments& arguments_;
};

void declare_methods(CLI::App& app, Arguments& a) {
  Options(app, a, "compare", compare_command,
          "Tune or train the policies that fit a plant, and rank them",
          "compare plant.toml --policies base-stock,fixed-cycle -o results")
      .plant()
      .list("--policies", a.policies, "A,B", "Only these (see `selsp policies`)")
      .output("DIR", "Save every policy, and the ranking, in this folder")
      .effort()
      .tuning()
      .settings({"reference", "max_states", "replications", "scoring_orders"});
  Options(app, a, "solve", solve_command, "Find the optimal policy, with certified bounds",
          "solve plant.toml --tolerance 1e-4 -o optimal.selsp")
      .plant()
      .iteration()
      .output("FILE", "Save the policy table and the relative values")
      .time_limit();
  Options(app, a, "bound", bound_command, "Find a cost that no policy can beat, at any size",
          "bound plant.toml")
      .plant()
      .time_limit();
  Options(app, a, "cyclic", cyclic_command, "Find cyclic schedules for the mean demand",
          "cyclic plant.toml")
      .plant();
  Options(app, a, "search", search_command, "Tune one rule",
          "search plant.toml --policy can-order -o rule.toml")
      .plant()
      .text("--policy", a.policy, "NAME", "The rule (required)")
      .output("FILE", "Save the rule as TOML")
      .effort()
      .tuning();

  Options(app, a, "train", train_command, "Learn a value function",
          "train plant.toml --policy avi-pairwise --steps 1e8 -o values.selsp")
      .plant()
      .text("--policy", a.policy, "NAME", "The learner (required unless resuming)")
      .settings({"steps"})
      .text("--resume", a.resume, "FILE", "Go on from this checkpoint")
      .output("FILE",
              "Save the value function, which is also a checkpoint, every minute and at the end")
      .effort()
      .settings({"budget", "discount_rate", "step_size", "step_size_decay", "sampled_costs", "bins",
                 "pair_bins"});
  Options(app, a, "study", study_command,
          "Run an experiment over many plants; run it again to resume",
          "study experiments/studies/smoke.toml -o smoke")
      .text("SPEC", a.file, "", "The study's file")
      .output("DIR", "The folder for its work and results (required)")
      .flag("--dry-run", a.dry_run, "Only count the jobs and estimate the time")
      .text("--shard", a.shard, "I/N",
            "Only the I-th of N parts, for job arrays; I may count from 0 or 1")
      .flag("--update", a.update, "Accept a changed spec, and keep the jobs that are the same")
      .flag("--retry-failed", a.retry_failed, "Run failed jobs again")
      .time_limit();
}

void declare_uses(CLI::App& app, Arguments& a) {
  Options(app, a, "evaluate", evaluate_command, "Score a saved policy",
          "evaluate plant.toml rule.toml --exact")
      .plant()
      .file()
      .flag("--exact", a.exact, "From the Markov model, for a policy without memory")
      .number("--horizon", a.horizon, 1e-12, 1e15,
              "Only so many time units, from the initial stocks")
      .settings({"replications", "scoring_orders"})
      .iteration()
      .effort();
  Options(app, a, "next", next_command, "Say what to do now",
          "next plant.toml rule.toml --stock A=3,B=0 --setup A")
      .plant()
      .file()
      .list("--stock", a.stocks, "A=3,B=0", "Every product's stock (required)")
      .text("--setup", a.setup, "NAME", "What the machine is set up for (default: nothing)");
  Options(app, a, "inspect", inspect_command, "Show what a saved file holds",
          "inspect optimal.selsp")
      .file();
  Options(app, a, "policies", policies_command, "List the policies", "policies --json");
}

void declare_exports(CLI::App& app, Arguments& a) {
  CLI::App& group =
      *app.add_subcommand("export", "Write values, policies or the model for other tools");
  group.require_subcommand(1)->footer(
      "Example:\n  selsp export values optimal.selsp -o values.csv");
  const std::string csv = "The CSV file (default: standard output)";
  Options(group, a, "values", export_values_command,
          "A table's values and actions, a learner's weights or a rule's settings",
          "export values optimal.selsp -o values.csv")
      .file()
      .output("FILE", csv);
  Options(group, a, "policy", export_policy_command, "The action in every state",
          "export policy plant.toml rule.toml -o actions.csv")
      .plant()
      .file()
      .output("FILE", csv);
  Options(group, a, "curve", export_curve_command, "A training's learning curve",
          "export curve values.selsp")
      .file()
      .output("FILE", csv);
  Options(group, a, "model", export_model_command, "The explicit model, as Matrix Market and CSV",
          "export model plant.toml -o model")
      .plant()
      .output("DIR", "The folder (required)");
}

}  // namespace

std::optional<Arguments> parse_arguments(int argc, const char* const* argv) {
  Arguments arguments;
  CLI::App app(
      "One machine, several products, setups, random demand: what to make next, and how much.",
      "selsp");
  app.set_version_flag("--version", std::string("selsp ") + version());
  app.require_subcommand(1)->footer(
      "Start with:\n  selsp compare plant.toml\nEach command has its own --help.");
  declare_methods(app, arguments);
  declare_uses(app, arguments);
  declare_exports(app, arguments);

  std::vector<std::string> names;
  for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
  if (argc < 2)
    throw InputError(
        fmt::format("a command is needed: {} (see selsp --help)", fmt::join(names, ", ")));
  if (argv[1][0] != '-' && std::ranges::find(names, argv[1]) == names.end()) {
    throw InputError(fmt::format("unknown command '{}'; {}", argv[1], suggestion(argv[1], names)));
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    throw InputError(fmt::format("{} (see --help)", error.what()));
  }
  arguments.method.seed = arguments.seed.value_or(arguments.method.seed);
  return arguments;
}

}  // namespace selsp::cli
