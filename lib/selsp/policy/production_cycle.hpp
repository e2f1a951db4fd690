#pragma once

#include <span>
#include <vector>

#include "selsp/policy/rule.hpp"

namespace selsp {

/// A cyclic sequence of products and the machine's place in it.
class ProductionCycle {
 public:
  explicit ProductionCycle(std::vector<int> sequence)
      : sequence_(std::move(sequence)), position_(static_cast<int>(sequence_.size()) - 1) {}

  /// Moves on to the next product for which `wanted` holds and returns it, or returns no_product.
  template <class Predicate>
  int advance_to(Predicate wanted) {
    const int found = find(wanted);
    if (found < 0) return no_product;
    position_ = found;
    return sequence_[found];
  }

  /// As advance_to, but the product jumps the queue: those it passes keep their turns.
  template <class Predicate>
  int pull_forward(Predicate wanted) {
    int found = find(wanted);
    if (found < 0) return no_product;
    if (found == position_) return sequence_[found];
    position_ = after(position_);
    while (found != position_) {
      const int before = (found == 0 ? static_cast<int>(sequence_.size()) : found) - 1;
      std::swap(sequence_[found], sequence_[before]);
      found = before;
    }
    return sequence_[position_];
  }

  /// Takes up the cycle at the product that the machine is set up for, if it is not there already.
  void resume_at(int setup) {
    if (setup == no_product || sequence_.empty() || sequence_[position_] == setup) return;
    advance_to([setup](int product) { return product == setup; });
  }

 private:
  [[nodiscard]] int after(int position) const {
    return position + 1 == std::ssize(sequence_) ? 0 : position + 1;
  }
  template <class Predicate>
  [[nodiscard]] int find(Predicate wanted) const {
    int position = position_;
    for (std::size_t tried = 0; tried < sequence_.size(); ++tried) {
      position = after(position);
      if (wanted(sequence_[position])) return position;
    }
    return -1;
  }

  std::vector<int> sequence_;
  int position_;
};

/// The sequence or, if it is empty, the cheapest tour of the products that `levels` has made.
/// Throws InputError if a given sequence leaves one of them out.
std::vector<int> sequence_or_tour(const Plant& plant, const std::vector<int>& sequence,
                                  std::span<const double> levels);

/// How often each product comes in the cycle, as axes of a search space.
class FrequencyAxes {
 public:
  struct Cycle {
    std::vector<int> sequence;
    /// Per product, the factor that fits its levels to the new time between its runs. Without it
    /// a change of frequency nearly always looks bad, and the search never makes one.
    std::vector<double> stretch;
  };

  FrequencyAxes(SearchSpace& space, const Plant& plant, const std::vector<int>& start);

  [[nodiscard]] Cycle at(std::span<const double> point) const;

 private:
  [[nodiscard]] std::vector<double> intervals(const std::vector<int>& sequence) const;

  const Plant* plant_;
  std::vector<int> start_;
  std::vector<int> members_;
  std::vector<int> frequencies_;
  std::vector<double> start_intervals_;
  std::size_t first_axis_;
};

}  // namespace selsp
