#include "cli/options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "cli/commands.hpp"
#include "selsp/core/about.hpp"
#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"
#include "selsp/spreadsheets/headers.hpp"
#include "selsp/tasks/plan.hpp"

namespace selsp::cli {
namespace {

/// Accepts "1e8" for a whole number too.
template <class Number>
Number parse_number(const std::string& flag, const std::string& text, double low, double high) {
  const double real = plain_number(text).value_or(low - 1);
  if (real >= low && real <= high) {
    if constexpr (std::is_integral_v<Number>) {
      const char* end = text.data() + text.size();
      Number value{};
      if (const auto [stop, error] = std::from_chars(text.data(), end, value);
          stop == end && error == std::errc())
        return value;
    }
    if (!std::is_integral_v<Number> || (real == std::floor(real) && real < 0x1p63))
      return static_cast<Number>(real);
  }
  throw InputError(fmt::format("{}: must be a {}number from {:g} to {:g}, not '{}'", flag,
                               std::is_integral_v<Number> ? "whole " : "", low, high, text));
}

int parse_word(const std::string& flag, const std::string& text,
               const std::vector<std::string>& words) {
  return static_cast<int>(about(flag, [&] { return place_of_word(text, words); }));
}

std::pair<std::string, std::string> parse_pair(const std::string& flag, const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos)
    throw InputError(fmt::format("{}: '{}' needs an = between the key and the rest", flag, text));
  return {std::string(trimmed(text.substr(0, equals))),
          std::string(trimmed(text.substr(equals + 1)))};
}

/// Declares one command.
class Declaration {
 public:
  using Kind = Option::Kind;

  Declaration(Arguments& arguments, const std::string& name, Command command,
              const std::string& description, const std::string& example)
      : line{name, command, description, example}, a_(arguments) {
    flag("--json", a_.json, "Print one JSON object");
    flag("-q,--quiet", a_.quiet, "No progress bar and no warnings");
    number("--threads", a_.threads, 1, 4096,
           "Default: all that the system or the scheduler grants. Results do not depend on it");
    if (name != "study")
      number("--seed", a_.seed, 0, 0x1p64, "Seed of all random numbers (default 1)");
  }

  Declaration& add(Option option) {
    option.group = group_;
    line.options.push_back(std::move(option));
    return *this;
  }
  template <class Number>
  Declaration& number(const std::string& name, std::optional<Number>& target, double low,
                      double high, const std::string& help) {
    return add({name, Kind::optional, std::is_integral_v<Number> ? "N" : "X", help,
                [=, &target](const std::string& text) {
                  target = parse_number<Number>(name, text, low, high);
                }});
  }
  Declaration& flag(const std::string& name, bool& target, const std::string& help) {
    return add({name, Kind::flag, "", help, [&target](const std::string&) { target = true; }});
  }
  template <class Text>
  Declaration& text(const std::string& name, Text& target, const std::string& type,
                    const std::string& help) {
    return add({name, name.front() == '-' ? Kind::optional : Kind::required, type, help,
                [&target](const std::string& value) { target = value; }});
  }
  Declaration& list(const std::string& name, std::vector<std::string>& target,
                    const std::string& type, const std::string& help) {
    return add({name, Kind::list, type, help,
                [&target](const std::string& value) { target.push_back(value); }});
  }
  Declaration& word(const std::string& name, const std::vector<std::string>& words,
                    const std::string& help, const std::function<void(int)>& set) {
    return add({name, Kind::optional, fmt::format("{}", fmt::join(words, "|")), help,
                [=](const std::string& value) { set(parse_word(name, value, words)); }});
  }

  Declaration& settings(const std::vector<Setting>& all) {
    for (const Setting& setting : all) add_setting(setting);
    return *this;
  }
  /// Those of the scoring settings with these keys.
  Declaration& scoring(const std::vector<std::string>& keys) {
    for (const Setting& setting : scoring_settings()) {
      if (std::ranges::count(keys, setting.key) > 0) add_setting(setting);
    }
    return *this;
  }
  Declaration& plant() {
    return text("PLANT", a_.plant, "", "A plant file, or a table of products as CSV or .xlsx")
        .plant_parts();
  }
  Declaration& file() { return text("FILE", a_.file, "", "A saved policy of any kind"); }
  Declaration& output(const std::string& type, const std::string& help) {
    return text("-o,--output", a_.output, type, help);
  }
  Declaration& time_limit() {
    return number("--time-limit", a_.time_limit, 0, 1e9,
                  "Stop after so many seconds with the best so far, as Ctrl-C does; exit status 3");
  }
  Declaration& effort() { return settings({effort_settings().front()}).time_limit(); }
  Declaration& budget() { return settings({effort_settings().back()}); }
  Declaration& tuning() {
    return budget().settings(search_settings()).settings(a_.catalogue.own_settings(false));
  }
  Declaration& iteration() {
    return scoring({"tolerance"})
        .number("--max-sweeps", a_.max_sweeps, 1, 1e9, "Give up after so many; exit status 3");
  }

  Declaration& plant_parts() {
    PlantOptions& plant = a_.plant_options;
    TableOptions& tables = plant.tables;
    group_ = "Tables from a spreadsheet";
    if (line.name != "fit") text("--history", plant.history, "CSV", "Orders by date and product");
    text("--changeovers", plant.changeovers, "CSV",
         "Changeover times: a square table, or from, to and time");
    text("--changeover-costs", plant.changeover_costs, "CSV", "Changeover costs, likewise");
    number("--hours-per-day", tables.hours_per_day, 0.01, 24,
           "The machine's working hours, to convert times");
    add({"--days-per-week", Kind::optional, "N",
         "The machine's working days, from Monday (default: 7)",
         [&plant](const std::string& value) {
           plant.changes.emplace_back(
               "days_per_week", std::to_string(parse_number<int>("--days-per-week", value, 1, 7)));
         }});
    text("--time-unit", plant.time_unit, "UNIT",
         "Of figures without a unit, and of the results (default: day)");
    add({"--set", Kind::repeated, "KEY=VALUE", "A key of the plant, or of all its products",
         [&plant](const std::string& value) {
           plant.changes.push_back(parse_pair("--set", value));
         }});
    group_ = Option().group;
    return table_flags();
  }

  /// Today's state, and what a plan needs beyond it.
  Declaration& state(const std::string& stocks_help) {
    return list("--stock,--stocks", a_.stocks, "A=3,B=0", stocks_help)
        .text("--setup", a_.setup, "NAME", "What the machine is set up for (default: nothing)");
  }

  Declaration& calendar() {
    return number("--days", a_.days, 1e-3, PlanRequest::max_days, "The calendar days to plan")
        .text("--start", a_.start, "DATE", "2025-03-31, or '2025-03-31 14:30' (default: today)")
        .text("--day-start", a_.day_start, "HH:MM",
              "When work begins each day (default: 06:00, or midnight beyond 18 hours)");
  }

  Declaration& table_flags() {
    TableOptions& tables = a_.plant_options.tables;
    group_ = "What a table leaves open";
    add({"--sheet", Kind::repeated, "[TABLE=]NAME",
         "Of a workbook; as in history=Orders, of one table", [&tables](const std::string& value) {
           const std::string kind = value.substr(0, value.find('='));
           const bool of_one = kind != value && std::ranges::count(table_kind_words(), kind) > 0;
           tables.sheets.push_back(of_one ? parse_pair("--sheet", value)
                                          : std::pair(std::string(), value));
         }});
    word("--period", period_words(), "What one figure of a history totals",
         [&tables](int i) { tables.period = static_cast<TableOptions::Period>(i); });
    word("--layout", layout_words(),
         "Of a history: a row for each date and product, or a column for each product or period",
         [&tables](int i) { tables.layout = static_cast<TableOptions::Layout>(i); });
    add({"--unit", Kind::repeated, "KEY=UNIT", "Of a product table's column, as in setup_time=min",
         [&tables](const std::string& value) {
           const auto [key, unit] = parse_pair("--unit", value);
           tables.units.emplace_back(product_keys()[parse_word("--unit", key, product_keys())],
                                     unit);
         }});
    text("--changeover-unit", tables.changeover_unit, "UNIT", "Of changeover times that name none");
    add({"--column", Kind::repeated, "KEY=HEADER", "The column for a key, if it is not recognised",
         [&tables](const std::string& value) {
           const auto [key, header] = parse_pair("--column", value);
           const std::string& known = mappable_keys()[parse_word(
               "--column", key == "product" ? "name" : key, mappable_keys())];
           tables.columns.emplace_back(known, header);
         }});
    word("--decimal", decimal_words(), "The decimal mark",
         [&tables](int i) { tables.decimal = static_cast<TableOptions::Decimal>(i); });
    word("--date-order", date_order_words(), "Of day, month and year",
         [&tables](int i) { tables.date_order = static_cast<TableOptions::DateOrder>(i); });
    text("--encoding", tables.encoding, "NAME",
         "Of a table that is not Unicode (default: windows-1252)");
    group_ = Option().group;
    return *this;
  }

  CommandLine line;

 private:
  void add_setting(const Setting& setting) {
    using Type = Setting::Type;
    std::string name = "--" + setting.key;
    std::ranges::replace(name, '_', '-');
    const auto set = [setting, &method = a_.method](const SettingValue& value) {
      setting.set(method, value);
    };
    if (setting.type == Type::flag) {
      add({name, Kind::flag, "", setting.help, [=](const std::string&) { set(true); }});
    } else if (setting.type == Type::word) {
      word(name, setting.words, setting.help, [=](int place) { set(setting.words[place]); });
    } else {
      const bool whole = setting.type == Type::whole;
      add({name, Kind::optional, whole ? "N" : "X", setting.help, [=](const std::string& value) {
             set(whole ? SettingValue(
                             parse_number<std::int64_t>(name, value, setting.low, setting.high))
                       : parse_number<double>(name, value, setting.low, setting.high));
           }});
    }
  }

  Arguments& a_;
  std::string group_ = Option().group;
};

std::vector<CommandLine> finding_commands(Arguments& a) {
  return {
      Declaration(a, "compare", compare_command,
                  "Tune or train the policies that fit a plant, and rank them",
                  "compare plant.toml --policies base-stock,fixed-cycle -o results")
          .plant()
          .list("--policies", a.policies, "A,B", "Only these (see `selsp policies`)")
          .text("--present", a.file, "FILE",
                "Your own policy: a saved one, or a CSV table of reorder points and levels")
          .state("Today's stocks, or a table of them, for the plan in the report")
          .calendar()
          .output("DIR", "Save report.html, every policy and the ranking in this folder")
          .effort()
          .tuning()
          .scoring({"reference", "max_states", "replications", "scoring_orders"})
          .line,
      Declaration(a, "solve", solve_command, "Find the optimal policy, with certified bounds",
                  "solve plant.toml --tolerance 1e-4 -o optimal.selsp")
          .plant()
          .iteration()
          .output("FILE", "Save the policy table and the relative values")
          .time_limit()
          .line,
      Declaration(a, "bound", bound_command, "Find a cost that no policy can beat, at any size",
                  "bound plant.toml")
          .plant()
          .time_limit()
          .line,
      Declaration(a, "cyclic", cyclic_command, "Find cyclic schedules for the mean demand",
                  "cyclic plant.toml")
          .plant()
          .line,
      Declaration(a, "search", search_command, "Tune one rule",
                  "search plant.toml --policy can-order -o rule.toml")
          .plant()
          .text("--policy", a.policy, "NAME", "The rule (required)")
          .output("FILE", "Save the rule as TOML")
          .effort()
          .tuning()
          .scoring({"replications", "scoring_orders"})
          .line,
      Declaration(a, "train", train_command, "Learn a value function",
                  "train plant.toml --policy avi-pairwise --steps 1e8 -o values.selsp")
          .plant()
          .text("--policy", a.policy, "NAME", "The learner (required unless resuming)")
          .text("--resume", a.resume, "FILE", "Go on from this checkpoint")
          .output(
              "FILE",
              "Save the value function, which is also a checkpoint, every minute and at the end")
          .effort()
          .budget()
          .settings(a.catalogue.own_settings(true))
          .scoring({"replications", "scoring_orders"})
          .line,
      Declaration(a, "study", study_command,
                  "Run an experiment over many plants; run it again to resume",
                  "study experiments/studies/smoke.toml -o smoke")
          .text("SPEC", a.file, "", "The study's file")
          .output("DIR", "The folder for its work and results (required)")
          .flag("--dry-run", a.dry_run, "Only count the jobs and estimate the time")
          .text("--shard", a.shard, "I/N",
                "Only the I-th of N parts, for job arrays; I may count from 0 or 1")
          .flag("--update", a.update, "Accept a changed spec, and keep the jobs that are the same")
          .flag("--retry-failed", a.retry_failed, "Run failed jobs again")
          .time_limit()
          .line};
}

std::vector<CommandLine> using_commands(Arguments& a) {
  return {
      Declaration(a, "init", init_command, "Write a commented plant to start from",
                  "init line.toml")
          .add({"FILE,-o,--output", Option::Kind::optional, "", "Default: plant.toml",
                [&a](const std::string& path) { a.output = path; }})
          .line,
      Declaration(a, "check", check_command,
                  "Show a plant as it is understood, with its load and the methods that fit",
                  "check products.csv --changeovers changeovers.csv --hours-per-day 16")
          .plant()
          .output("FILE", "Save it as one plant file")
          .line,
      Declaration(a, "fit", fit_command, "Find each product's demand from an order history",
                  "fit orders.csv --plant products.csv -o plant.toml")
          .text("HISTORY", a.file, "",
                "A CSV table of date, product and quantity, or with a column per product")
          .text("--plant", a.plant, "PLANT",
                "Merge the demand into this plant, and save that as -o")
          .output("FILE", "Without --plant: the demand as a CSV table")
          .plant_parts()
          .line,
      Declaration(a, "evaluate", evaluate_command, "Score a saved policy",
                  "evaluate plant.toml rule.toml --exact")
          .plant()
          .file()
          .flag("--exact", a.exact, "From the Markov model, for a policy without memory")
          .flag("--replay", a.replay, "On the plant's order history, day by day as it came")
          .number("--horizon", a.horizon, 1e-12, 1e15,
                  "Only so many time units, from the initial stocks")
          .scoring({"replications", "scoring_orders"})
          .iteration()
          .effort()
          .line,
      Declaration(a, "next", next_command, "Say what to make now, how much, and why",
                  "next plant.toml rule.toml --stock A=3,B=0 --setup A")
          .plant()
          .file()
          .state("Every product's stock, or a table of them (required)")
          .line,
      Declaration(a, "plan", plan_command,
                  "Schedule the coming days from today's stocks, with each product's risk",
                  "plan plant.toml rule.toml --stock stock.csv --days 7 -o plan.csv")
          .plant()
          .file()
          .state("Every product's stock, or a table of them (required)")
          .calendar()
          .output("FILE", "Save it as .csv, .json, .txt, or .html with a Gantt chart")
          .line,
      Declaration(a, "inspect", inspect_command, "Show what a saved file holds",
                  "inspect optimal.selsp")
          .file()
          .line,
      Declaration(a, "policies", policies_command, "List the policies", "policies --json").line};
}

CommandLine export_commands(Arguments& a) {
  const std::string csv = "The CSV file (default: standard output)";
  return {.name = "export",
          .description = "Write values, policies or the model for other tools",
          .example = "export values optimal.selsp -o values.csv",
          .parts = {
              Declaration(a, "values", export_values_command,
                          "A table's values and actions, a learner's weights or a rule's settings",
                          "export values optimal.selsp -o values.csv")
                  .file()
                  .output("FILE", csv)
                  .line,
              Declaration(a, "policy", export_policy_command, "The action in every state",
                          "export policy plant.toml rule.toml -o actions.csv")
                  .plant()
                  .file()
                  .output("FILE", csv)
                  .line,
              Declaration(a, "curve", export_curve_command, "A training's learning curve",
                          "export curve values.selsp")
                  .file()
                  .output("FILE", csv)
                  .line,
              Declaration(a, "model", export_model_command,
                          "The explicit model, as Matrix Market and CSV",
                          "export model plant.toml -o model")
                  .plant()
                  .output("DIR", "The folder (required)")
                  .line}};
}

}  // namespace

std::vector<CommandLine> command_lines(Arguments& arguments) {
  std::vector<CommandLine> lines = finding_commands(arguments);
  for (CommandLine& line : using_commands(arguments)) lines.push_back(std::move(line));
  lines.push_back(export_commands(arguments));
  return lines;
}

}  // namespace selsp::cli
