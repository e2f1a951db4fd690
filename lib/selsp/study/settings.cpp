#include "selsp/study/settings.hpp"

#include <fmt/format.h>

#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"
#include "selsp/learning/piecewise_basis.hpp"

namespace selsp {
namespace {

template <class Value>
void assign_number(Value& member, double value) {
  member = static_cast<Value>(static_cast<int>(value));
}
void assign_number(double& member, double value) { member = value; }
template <class Number>
void assign_number(std::optional<Number>& member, double value) {
  member = static_cast<Number>(value);
}
template <auto Member>
void set_member(MethodOptions& options, double value) {
  assign_number(options.*Member, value);
}

}  // namespace

const std::vector<MethodSetting>& method_settings() {
  using enum MethodSetting::Type;
  using Options = MethodOptions;
  constexpr double most_bins = PiecewiseBasis::max_bins;
  static const std::vector<MethodSetting> settings{
      {.key = "effort",
       .type = word,
       .set = set_member<&Options::effort>,
       .help = "How hard to work (default: normal)",
       .words = {"quick", "normal", "paper"}},
      {"budget", real, set_member<&Options::budget>,
       "Multiplies the effort's evaluations and steps", 1e-3, 1e3},
      {"evaluations", whole, set_member<&Options::evaluations>, "Candidates that a search tries", 1,
       1e8},
      {"evaluation_orders", real, set_member<&Options::evaluation_orders>,
       "Customer orders that each is simulated for", 100, 1e8},
      {"population", whole, set_member<&Options::population>,
       "Candidates tried in parallel (default 32)", 4, 4096},
      {"shared_levels", flag, set_member<&Options::shared_levels>,
       "first-in-sequence, lowest-cover: one (s, S) for all products"},
      {.key = "joint",
       .type = word,
       .set = set_member<&Options::joint>,
       .help = "emq, doll-whybark, fransoo: which joint runs to use (default: best)",
       .words = {"best", "all", "none"}},
      {"steps", whole, set_member<&Options::steps>, "Steps in all, resumed ones too", 0, 1e15},
      {"discount_rate", real, set_member<&Options::discount_rate>,
       "avi: per time unit (default 0.01)", 1e-12, 1e6},
      {"step_size", real, set_member<&Options::step_size>,
       "avi: the first step size, b in the paper", 1e-12, 1},
      {"step_size_decay", real, set_member<&Options::step_size_decay>,
       "avi: steps until it has halved, a in the paper", 1e-3, 1e18},
      {"sampled_costs", flag, set_member<&Options::sampled_costs>,
       "avi: learn from costs as they turn out, as the paper does, not from their means"},
      {"bins", whole, set_member<&Options::bins>,
       "avi: intervals per stock, K in the paper (default 20)", 1, most_bins},
      {"pair_bins", whole, set_member<&Options::pair_bins>,
       "avi: the same in pairs, L in the paper", 1, most_bins},
      {.key = "reference",
       .type = word,
       .set = set_member<&Options::reference>,
       .help = "The most to work out for the gaps (default: optimal)",
       .words = {"optimal", "bound", "none"}},
      {"max_states", real, set_member<&Options::max_states>,
       "The largest model to solve for the optimum", 1, 1e12},
      {"tolerance", real, set_member<&Options::tolerance>, "Relative width of the certified bounds",
       1e-15, 1},
      {"replications", whole, set_member<&Options::replications>,
       "Independent runs that score a policy", 2, 1e6},
      {"scoring_orders", real, set_member<&Options::scoring_orders>,
       "Customer orders in each of them", 100, 1e10},
  };
  return settings;
}

const MethodSetting& find_setting(const std::string& key) {
  std::vector<std::string> keys;
  for (const MethodSetting& setting : method_settings()) {
    if (setting.key == key) return setting;
    keys.push_back(setting.key);
  }
  throw InputError(fmt::format("unknown setting '{}'; {}", key, suggestion(key, keys)));
}

void read_setting(const TomlTable& table, const std::string& key, MethodOptions& options) {
  if (!table.has(key)) return;
  const MethodSetting& setting = find_setting(key);
  using enum MethodSetting::Type;
  if (setting.type == flag) {
    setting.set(options, table.required(key, &TomlTable::flag) ? 1 : 0);
  } else if (setting.type == word) {
    setting.set(options, static_cast<double>(table.choice(key, setting.words)));
  } else {
    setting.set(
        options,
        table.number_within(key, setting.low, setting.high, setting.type == whole).value_or(0));
  }
}

}  // namespace selsp
