#pragma once

#include "selsp/core/error.hpp"
#include "selsp/core/output.hpp"
#include "selsp/exact/policy_table.hpp"
#include "selsp/methods/options.hpp"
#include "selsp/policy/rule.hpp"

namespace selsp {

class SavedPolicy;
class SavedRule;
using SharedPolicy = std::shared_ptr<const SavedPolicy>;

/// The policy that a method found.
struct Outcome {
  SharedPolicy policy;
  std::vector<CurvePoint> curve;
  StopReason stop_reason = StopReason::finished;
  /// Sentences on what a user would not expect of it.
  std::vector<std::string> warnings;
};

/// What a policy would have the machine do now.
struct Advice {
  int setup = no_product;    ///< The product that needs no setup.
  int product = no_product;  ///< no_product: idle.
  int partner = no_product;  ///< The product made along with it.
  /// The units that it would make in this run if no customer came meanwhile.
  double quantity = 0;
  std::vector<double> stock;  ///< As it was given.
  std::string reason;
  // The machine's working time for them, on average.
  double setup_time = 0;
  double making_time = 0;
};

/// What an archive holds, for a person and for a program.
struct Description {
  std::string kind;
  std::string text;
  std::vector<std::pair<std::string, std::variant<bool, std::uint64_t, double, std::string>>> facts;
  std::vector<int> caps;
};

/// How far a training has come.
struct Training {
  std::int64_t steps = 0;
  std::uint64_t seed = 0;
  std::vector<CurvePoint> curve;
};

struct NumberArray {
  std::span<const double> numbers;
  std::vector<int> shape;
  /// Holds the numbers, if the policy itself does not.
  std::shared_ptr<const std::vector<double>> owner;
};

/// A policy of any kind, as a method finds it and a file holds it. It never changes.
class SavedPolicy {
 public:
  virtual ~SavedPolicy() = default;

  /// Of the method that reads its file.
  [[nodiscard]] virtual std::string name() const = 0;
  /// Matches products by name; throws InputError if they are others. The plant must outlive the
  /// result.
  [[nodiscard]] virtual std::unique_ptr<Policy> on(const Plant& plant) const = 0;

  /// ".toml" or ".selsp"; empty if it cannot be saved.
  [[nodiscard]] virtual std::string extension() const = 0;
  [[nodiscard]] virtual std::string file_contents() const = 0;
  virtual void write_csv(std::ostream& out) const = 0;
  [[nodiscard]] virtual Description describe() const = 0;

  // In a planner's words.
  [[nodiscard]] virtual std::string how_it_works() const = 0;
  /// One sentence on why it makes the advice's product, or idles.
  [[nodiscard]] virtual std::string why(const Advice& advice, const Plant& plant) const = 0;

  // What only some kinds have.
  [[nodiscard]] virtual const SavedRule* as_rule() const { return nullptr; }
  [[nodiscard]] virtual const PolicyTable* table() const { return nullptr; }
  /// The plant that it was computed for.
  [[nodiscard]] virtual const Plant* original_plant() const { return nullptr; }
  [[nodiscard]] virtual std::optional<Training> training() const { return std::nullopt; }
  /// Trains on. Throws InputError if the options contradict its settings.
  [[nodiscard]] virtual Outcome resume(const MethodOptions& /*options*/) const {
    throw InputError("it is not the checkpoint of a training");
  }
  [[nodiscard]] virtual NumberArray values() const {
    throw InputError("only a policy table has values, and a value function weights");
  }
  /// What it knows by formula, to show beside a score.
  [[nodiscard]] virtual RuleFacts facts(const Plant& /*plant*/) const { return {}; }
  /// For a study's results.
  [[nodiscard]] virtual std::map<std::string, double> figures(const Plant& /*plant*/) const {
    return {};
  }
};

/// Atomically.
inline void save_policy(const SavedPolicy& policy, const std::filesystem::path& path) {
  write_file(path, policy.file_contents());
}

}  // namespace selsp
