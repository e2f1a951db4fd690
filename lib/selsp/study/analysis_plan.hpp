#pragma once

#include <map>
#include <string>
#include <vector>

namespace selsp {

/// What to ask of a study's results. Every member may be left empty.
struct AnalysisPlan {
  /// Divides each cost by the number of products.
  bool per_product = false;
  /// The columns whose values make a category.
  std::vector<std::string> categories;
  /// For a numeric column, the value from which it counts as high.
  std::map<std::string, double> splits;
  /// Methods that count as one, by their lowest cost. Without any, each stands alone.
  std::map<std::string, std::vector<std::string>> groups;
  /// Two groups or methods: when does the second beat the first?
  std::vector<std::string> rivals;
};

}  // namespace selsp
