#include "cli/options.hpp"

#include "cli/commands.hpp"
#include "cli/declaration.hpp"

namespace selsp::cli {
namespace {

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
