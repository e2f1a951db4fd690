#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <variant>

#include "selsp/exact/policy_table.hpp"
#include "selsp/io/rule_file.hpp"
#include "selsp/learning/actor_critic.hpp"
#include "selsp/learning/avi.hpp"

namespace selsp {

/// Something computed for a plant, which its archive describes in full.
template <class Content>
struct ForPlant {
  Plant plant;
  std::shared_ptr<const Content> content;
};

using SavedTable = ForPlant<PolicyTable>;
using SavedAvi = ForPlant<AviState>;
using SavedLearned = ForPlant<ActorCriticState>;

/// A policy of any kind, as a file holds it.
using SavedPolicy = std::variant<SavedRule, SavedTable, SavedAvi, SavedLearned>;

/// Atomically: a rule as TOML, the others as archives.
void save_policy(const SavedPolicy& saved, const std::filesystem::path& path);

/// The maker of a user's basis by its name; unset if there is none.
using BasisFinder = std::function<BasisMaker(const std::string& name)>;

/// Tells the kinds apart by content. Throws InputError with the file and the cause.
SavedPolicy load_policy(const std::filesystem::path& path, const RuleFinder& find_rule,
                        const BasisFinder& find_basis = {});

/// Matches products by name; throws InputError if they are others. The plant must outlive the
/// policy.
std::unique_ptr<Policy> make_policy(const SavedPolicy& saved, const Plant& plant);

/// Its name in the catalogue.
std::string policy_name(const SavedPolicy& saved);
/// ".toml" or ".selsp".
std::string file_extension(const SavedPolicy& saved);
/// Null unless the policy was trained.
const LearningCurve* learning_curve(const SavedPolicy& saved);
/// The plant that an archive was made for; null for a rule.
const Plant* original_plant(const SavedPolicy& saved);

}  // namespace selsp
