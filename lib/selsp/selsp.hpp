#pragma once

// The library's interface. Include only this header: what it declares keeps working in later
// versions, wherever that is then declared. docs/library.md is the guide.

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "selsp/exact/sparse_smdp.hpp"
#include "selsp/formats/plant_text.hpp"
#include "selsp/learning/basis.hpp"
#include "selsp/methods/options.hpp"
#include "selsp/policy/rule.hpp"

namespace selsp {

/// A solved, tuned, trained or loaded policy. Copies share it.
class FoundPolicy {
 public:
  [[nodiscard]] const std::string& name() const;
  /// The cost during its search or training.
  [[nodiscard]] const std::vector<CurvePoint>& curve() const;
  [[nodiscard]] StopReason stop_reason() const;
  /// What its training warned of, such as falling back on a rule.
  [[nodiscard]] const std::vector<std::string>& warnings() const;
  /// A rule's settings, in the order of the plant's products; nothing for other policies.
  [[nodiscard]] std::optional<RuleSettings> settings(const Plant& plant) const;
  /// To run or to ask. Products are matched by name. The plant and this must outlive the result.
  [[nodiscard]] std::unique_ptr<Policy> on(const Plant& plant) const;
  /// Atomically: a rule as TOML, any other as an archive.
  void save(const std::filesystem::path& path) const;

 private:
  friend class Catalogue;
  struct Content;
  explicit FoundPolicy(std::shared_ptr<const Content> content) : content_(std::move(content)) {}

  std::shared_ptr<const Content> content_;
};

struct Ranking {
  struct Entry {
    FoundPolicy policy;
    Performance performance;    ///< On demand that no tuning saw, the same for all entries.
    std::optional<double> gap;  ///< cost / lower - 1
    Estimate above_best;        ///< Its cost less the first entry's, paired.
  };

  std::vector<Entry> entries;   ///< Cheapest first, but those that miss a service target last.
  std::optional<double> lower;  ///< No policy costs less.
  bool lower_is_optimal = false;
  StopReason stop_reason = StopReason::finished;
  /// As `selsp compare` prints it, without and with --json.
  std::string text;
  std::string json;
};

struct StudySummary {
  std::size_t jobs = 0;
  std::size_t finished = 0;  ///< Failed ones too.
  std::size_t failed = 0;
  StopReason stop_reason = StopReason::finished;
  /// As `selsp study` prints it, without and with --json.
  std::string text;
  std::string json;
};

class MethodCatalogue;

/// The built-in methods, by the names that `selsp policies` lists, and your own. Whatever you add
/// is called from several threads at once. Bad input throws InputError.
class Catalogue {
 public:
  Catalogue();

  /// A rule to be tuned from `start`. Without a search space of its own, each of its numbers is
  /// moved freely above its minimum, so `make_policy` must then accept any such settings.
  void add_rule(Rule rule, std::function<RuleSettings(const Plant&)> start);
  /// Approximate value iteration on your basis, which is made anew whenever a value function is
  /// trained or loaded. `step_size` is given the step's number, from 1, and replaces the paper's
  /// rule.
  void add_basis(const std::string& name, const BasisMaker& make,
                 const std::function<double(std::int64_t)>& step_size = {});
  /// The same, trained as `td-pairwise` is: on any plant with priced shortages.
  void add_td_basis(const std::string& name, const BasisMaker& make);
  /// A policy that needs no tuning.
  void add_policy(const std::string& name, const Policy& policy);

  /// Solves, tunes or trains one method.
  [[nodiscard]] FoundPolicy find(const Plant& plant, const std::string& name,
                                 const MethodOptions& options = {}) const;
  /// Runs the methods, or without names all that suit the plant, and ranks them.
  [[nodiscard]] Ranking compare(const Plant& plant, const std::vector<std::string>& names = {},
                                const MethodOptions& options = {}) const;
  /// Runs or resumes a study (docs/studies.md), whose spec may name what was added here.
  [[nodiscard]] StudySummary study(const std::filesystem::path& spec,
                                   const std::filesystem::path& folder,
                                   const ProgressCallback& progress = {}) const;
  /// A file of your own rule or basis needs a catalogue that has it.
  [[nodiscard]] FoundPolicy load(const std::filesystem::path& path) const;

 private:
  MethodCatalogue& to_change();

  std::shared_ptr<MethodCatalogue> methods_;  ///< Copies share it until one changes.
};

/// By simulation, on the demand that `compare` scores with. Throws InputError if the policy has no
/// long-run cost, and TooLargeError if runs that show it would take too long.
Performance score(const Plant& plant, const Policy& policy, const MethodOptions& options = {});
/// From the Markov model, for a policy without memory.
Performance score_exactly(const Plant& plant, const Policy& policy);
/// A certified lower bound on the long-run cost of any policy, at any size.
double cost_bound(const Plant& plant);

}  // namespace selsp
