#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "selsp/study/analysis_plan.hpp"

namespace selsp {

using Labels = std::map<std::string, std::string>;

/// A study's finished results, as cases (a plant and a seed) by variants (a method and settings).
struct Observations {
  struct Variant {
    std::string label;   ///< The method's name, with its settings if it has several.
    Labels factors;      ///< "method", and the settings.
    bool exact = false;  ///< It is the optimal policy, which the others do not compete with.
  };
  struct Entry {
    std::map<std::string, double> figures;  ///< "cost" at least.
    std::string reference;
    double seconds = 0;
  };
  struct Case {
    Labels factors;                        ///< "plant", "products", and those of the study.
    std::map<std::size_t, Entry> entries;  ///< By variant.
  };

  std::vector<std::string> factors;  ///< Of the cases, but for "plant".
  std::vector<Variant> variants;
  std::vector<Case> cases;
};

/// One cost per case; nothing where there is no result.
struct Series {
  std::string name;
  std::vector<std::optional<double>> costs;

  /// Its costs in these cases; empty unless it has them all, so that means can be compared.
  [[nodiscard]] std::vector<double> in(const std::vector<std::size_t>& cases) const;
};

struct Category {
  std::vector<std::string> labels;
  std::vector<std::size_t> cases;
};

/// The observations as a plan arranges them. Both must outlive it.
struct Arrangement {
  Arrangement(const Observations& observed, const AnalysisPlan& wanted);

  /// The cases that share their values of `factors`, in order. A split factor is "low" or "high".
  [[nodiscard]] std::vector<Category> categories(const std::vector<std::string>& factors) const;
  /// A group, or a method at its best settings.
  [[nodiscard]] Series series_of(const std::string& name) const;

  const Observations& observations;
  const AnalysisPlan& plan;
  std::vector<std::size_t> all_cases;
  std::vector<Series> variants;
  /// A policy that misses a service target counts in neither of these.
  std::vector<Series> groups;
  Series best;
};

/// Empty if the labels have no such key.
const std::string& label_of(const Labels& labels, const std::string& key);
double mean_of(const std::vector<double>& values);

}  // namespace selsp
