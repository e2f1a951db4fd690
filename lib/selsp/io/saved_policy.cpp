#include "selsp/io/saved_policy.hpp"

#include <fmt/format.h>

#include "selsp/core/error.hpp"
#include "selsp/core/files.hpp"
#include "selsp/core/memory.hpp"
#include "selsp/core/output.hpp"
#include "selsp/core/overloaded.hpp"
#include "selsp/io/archive_contents.hpp"
#include "selsp/io/plant_text.hpp"
#include "selsp/io/toml_table.hpp"
#include "selsp/learning/piecewise_basis.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/policy/reordered.hpp"

namespace selsp {
namespace {

template <class Content>
SavedPolicy for_plant(const Plant& plant, Content content) {
  return ForPlant<Content>{plant, std::make_shared<const Content>(std::move(content))};
}

SavedPolicy read_archive(std::string bytes, const BasisFinder& find_basis) {
  Archive archive = Archive::for_reading(std::move(bytes));
  std::string name;
  std::string plant_toml;
  archive.fields(name, plant_toml);
  const Plant plant = parse_plant(plant_toml, "the archive's plant");
  if (name == "optimal") return for_plant(plant, read_policy_table(archive, plant));
  if (name == "avi-separable" || name == "avi-pairwise")
    return for_plant(plant, read_avi_state(archive, plant, {}));
  if (name == "learned") return for_plant(plant, read_actor_critic_state(archive, plant));
  const BasisMaker make = find_basis ? find_basis(name) : BasisMaker();
  if (!make) {
    throw InputError(fmt::format(
        "the archive holds '{}', which this selsp does not know. A value function on a basis "
        "of your own opens only in a program that adds that basis",
        name));
  }
  AviState state = read_avi_state(archive, plant, make);
  state.function.basis_name = name;
  return for_plant(plant, std::move(state));
}

/// Archives may be as large as memory allows; anything else is held to the limit for TOML.
double size_limit(const std::filesystem::path& path) {
  return looks_like_archive(first_bytes(path)) ? memory_limit() / 4 : TomlTable::max_bytes;
}

std::unique_ptr<Policy> own_policy(const SavedTable& saved) { return table_policy(saved.content); }

std::unique_ptr<Policy> own_policy(const SavedAvi& saved) {
  return greedy_policy({saved.content, &saved.content->function}, saved.plant);
}

std::unique_ptr<Policy> own_policy(const SavedLearned& saved) {
  return learned_policy(saved.plant, *saved.content);
}

}  // namespace

void save_policy(const SavedPolicy& saved, const std::filesystem::path& path) {
  const auto archived = [&](const auto& computed) {
    Archive archive = Archive::for_writing();
    std::string name = policy_name(saved);
    std::string plant = plant_to_toml(computed.plant);
    archive.fields(name, plant);
    write_content(archive, *computed.content);
    return archive.finish();
  };
  const auto as_toml = [&](const SavedRule& rule) {
    std::string toml = rule_to_toml(rule);
    // A user's rule can have keys or numbers that no file may hold.
    parse_rule(toml, path.string() + " (not saved, as it would not open again)",
               [&](const std::string&) -> const Rule& { return *rule.rule; });
    return toml;
  };
  write_file(path, std::visit(Overloaded{as_toml, archived}, saved));
}

SavedPolicy load_policy(const std::filesystem::path& path, const RuleFinder& find_rule,
                        const BasisFinder& find_basis) {
  std::string bytes = read_file(path, size_limit(path));
  if (!looks_like_archive(bytes)) {
    return parse_rule(decode(std::move(bytes), path).text, path.string(), find_rule);
  }
  try {
    return read_archive(std::move(bytes), find_basis);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", path.string(), error.what()));
  }
}

std::unique_ptr<Policy> make_policy(const SavedPolicy& saved, const Plant& plant) {
  return std::visit(
      Overloaded{[&](const SavedRule& rule) {
                   if (rule.rule->misfit) require_fit(rule.rule->name, rule.rule->misfit(plant));
                   return rule.rule->make_policy(plant, rule.settings_for(plant));
                 },
                 [&](const auto& computed) {
                   // It decides unit by unit on whole stocks; other times or a horizon only change
                   // its score.
                   require_fit(policy_name(saved),
                               plant.whole_units() && !plant.lots() ? "" : markov_misfit(plant));
                   return match_by_name(own_policy(computed), computed.plant.product_names(),
                                        plant);
                 }},
      saved);
}

std::string policy_name(const SavedPolicy& saved) {
  return std::visit(
      Overloaded{[](const SavedRule& rule) { return rule.rule->name; },
                 [](const SavedTable&) { return std::string("optimal"); },
                 [](const SavedLearned&) { return std::string("learned"); },
                 [](const SavedAvi& avi) {
                   const auto* basis =
                       dynamic_cast<const PiecewiseBasis*>(avi.content->function.basis.get());
                   if (basis == nullptr) return avi.content->function.basis_name;
                   return std::string(basis->pair_bins() > 0 ? "avi-pairwise" : "avi-separable");
                 }},
      saved);
}

std::string file_extension(const SavedPolicy& saved) {
  return std::holds_alternative<SavedRule>(saved) ? ".toml" : ".selsp";
}

const LearningCurve* learning_curve(const SavedPolicy& saved) {
  if (const auto* avi = std::get_if<SavedAvi>(&saved)) return &avi->content->curve;
  if (const auto* learned = std::get_if<SavedLearned>(&saved)) return &learned->content->curve;
  return nullptr;
}

const Plant* original_plant(const SavedPolicy& saved) {
  return std::visit(Overloaded{[](const SavedRule&) -> const Plant* { return nullptr; },
                               [](const auto& computed) { return &computed.plant; }},
                    saved);
}

}  // namespace selsp
