#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <algorithm>

#include "cli/options.hpp"
#include "selsp/core/error.hpp"
#include "selsp/core/machine.hpp"
#include "selsp/core/text.hpp"

namespace selsp::cli {
namespace {

void add_option(CLI::App& app, const Option& option) {
  using Kind = Option::Kind;
  if (option.kind == Kind::flag) {
    app.add_flag_callback(
           option.names, [&option] { option.take(""); }, option.help)
        ->group(option.group);
    return;
  }
  const auto take_all = [&option](const CLI::results_t& values) {
    std::ranges::for_each(values, option.take);
    return true;
  };
  CLI::Option* added = app.add_option(option.names, take_all, option.help);
  added->type_name(option.type)->group(option.group)->required(option.kind == Kind::required);
  if (option.kind == Kind::repeated || option.kind == Kind::list) added->take_all();
  if (option.kind == Kind::list) added->delimiter(',');
}

void add_command(CLI::App& parent, const CommandLine& line, Arguments& arguments) {
  CLI::App& app = *parent.add_subcommand(line.name, line.description);
  app.footer("Example:\n  selsp " + line.example);
  for (const Option& option : line.options) add_option(app, option);
  for (const CommandLine& part : line.parts) add_command(app, part, arguments);
  if (line.command == nullptr) {
    app.require_subcommand(1);
  } else {
    app.callback([&] { arguments.command = line.command; });
  }
}

}  // namespace

std::optional<Arguments> parse_arguments(int argc, const char* const* argv) {
  Arguments arguments;
  CLI::App app(
      "One machine, several products, setups, random demand: what to make next, and how much.",
      "selsp");
  app.set_version_flag("--version", std::string("selsp ") + version());
  app.require_subcommand(1)->footer(
      "Start with:\n  selsp init\n  selsp compare plant.toml -o results\nEach command has its own "
      "--help.");
  const std::vector<CommandLine> lines = command_lines(arguments);
  std::vector<std::string> names;
  for (const CommandLine& line : lines) {
    add_command(app, line, arguments);
    names.push_back(line.name);
  }
  if (argc < 2)
    throw InputError(
        fmt::format("a command is needed: {} (see selsp --help)", fmt::join(names, ", ")));
  if (argv[1][0] != '-' && std::ranges::find(names, argv[1]) == names.end())
    throw InputError(fmt::format("unknown command '{}'; {}", argv[1], suggestion(argv[1], names)));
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
