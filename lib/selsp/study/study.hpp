#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "selsp/core/output.hpp"
#include "selsp/methods/catalogue.hpp"
#include "selsp/methods/options.hpp"
#include "selsp/plant/plant.hpp"
#include "selsp/study/analysis_plan.hpp"

namespace selsp {

/// Named values that tell one plant, or one set of settings, from the others. They become columns.
using Factors = std::vector<std::pair<std::string, std::string>>;

struct StudyPlant {
  std::string label;
  Factors factors;
  std::optional<Plant> plant;  ///< Nothing if this combination is no valid plant.
  std::string fault;           ///< Why not.
  bool designed = false;       ///< It is a point of the main paper's design.
  /// The text that its folder has for it, if that differs from its own by rounding alone.
  std::string kept_text;

  /// As TOML, which also identifies its jobs. Empty without a plant.
  [[nodiscard]] std::string text() const;
};

/// Methods that run together, and so share the searches that they start from.
struct MethodSet {
  std::vector<std::string> names;  ///< Empty: all that suit the plant.
  Factors settings;
  MethodOptions options;
};

/// In place of a method's name: the deterministic schedule of `selsp cyclic`.
inline constexpr const char* cyclic_schedule = "cyclic";

/// One comparison. Plants and method sets are given by their place in the study.
struct Job {
  std::size_t plant = 0;
  std::size_t methods = 0;
  std::uint64_t seed = 1;
  /// A hash of all that decides the job's result.
  std::string id;
};

/// A study's specification (docs/studies.md), expanded.
struct Study {
  static constexpr double max_plants = 1e5;
  static constexpr double max_jobs = 1e6;

  MethodCatalogue catalogue;
  std::string name;
  std::string text;  ///< Of the specification.
  std::vector<std::uint64_t> seeds;
  std::vector<StudyPlant> plants;
  std::vector<MethodSet> method_sets;
  std::vector<Job> jobs;
  bool keep_policies = true;
  AnalysisPlan analysis;
  /// A hash of the jobs.
  std::string fingerprint;
  InputFiles inputs;
  /// About the plants: the first few, since a factorial repeats them.
  std::vector<std::string> warnings;
};

/// Throws InputError with the file, the line and the cause. Where `folder` has a plant that differs
/// by rounding alone, as another compiler or processor may have left it, that one is taken.
Study load_study(const MethodCatalogue& catalogue, const std::filesystem::path& path,
                 const std::filesystem::path& folder = {});

}  // namespace selsp
