#pragma once

#include "selsp/formats/archive.hpp"
#include "selsp/learning/learning_curve.hpp"
#include "selsp/learning/training_path.hpp"
#include "selsp/methods/saved_policy.hpp"
#include "selsp/policy/policy.hpp"

namespace selsp {

/// Something computed for one plant, which its archive describes in full.
class ArchivedPolicy : public SavedPolicy {
 public:
  ArchivedPolicy(std::string name, Plant plant)
      : name_(std::move(name)), plant_(std::move(plant)) {}

  [[nodiscard]] std::string name() const final { return name_; }
  [[nodiscard]] std::unique_ptr<Policy> on(const Plant& other) const final;
  [[nodiscard]] std::string extension() const final { return ".selsp"; }
  [[nodiscard]] std::string file_contents() const final;
  [[nodiscard]] std::string how_it_works() const override;
  [[nodiscard]] std::string why(const Advice& advice, const Plant& other) const override;
  [[nodiscard]] const Plant* original_plant() const final { return &plant_; }

 protected:
  [[nodiscard]] const Plant& plant() const { return plant_; }
  /// Why it cannot decide for another plant with the same products; empty if it can.
  [[nodiscard]] virtual std::string misfit(const Plant& other) const;

 private:
  [[nodiscard]] virtual std::unique_ptr<Policy> on_own_plant() const = 0;
  [[nodiscard]] virtual int format_version() const { return 1; }
  virtual void write_fields(Archive& archive) const = 0;

  std::string name_;
  Plant plant_;
};

// Fields that several kinds of archive have. A checksum shows that a file is as it was written, not
// that selsp wrote it, so reading checks everything that is later used as an index.

void transfer(Archive& archive, LearningCurve& curve);
void transfer(Archive& archive, PathPosition& at);

void require_limits(const StockLimits& limits, const Plant& plant);
void require_position(const PathPosition& at, const Plant& plant, const StockLimits& limits);

template <class Real>
void require_weights(const std::vector<Real>& weights, std::size_t count) {
  Archive::require(weights.size() == count &&
                   std::ranges::all_of(weights, [](Real weight) { return std::isfinite(weight); }));
}

template <class Number>
void require_per_product(const std::vector<Number>& numbers, const Plant& plant, double least) {
  Archive::require(std::ssize(numbers) == plant.size() &&
                   std::ranges::all_of(numbers, [&](Number number) {
                     return number >= least && number <= Plant::max_quantity;
                   }));
}

}  // namespace selsp
