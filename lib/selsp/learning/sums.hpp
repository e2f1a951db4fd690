#pragma once

#include "selsp/learning/piecewise_sums.hpp"
#include "selsp/learning/training_path.hpp"

namespace selsp {

/// The view of piecewise_sums.hpp for any basis, by plain summation.
class PlainSums {
 public:
  PlainSums(ValueFunction& function, const Plant& plant, const std::vector<double>& stock,
            int setup)
      : function_(function), plant_(plant), stock_(stock) {
    arrive(setup);
  }

  GreedyChoice choose() { return selsp::choose(function_, plant_, {setup_, stock_}, features_); }
  void begin(int part) {
    part_ = part;
    std::swap(left_, features_);
  }
  void moved(int /*product*/, double /*stock*/) {}
  double arrive(int setup) {
    setup_ = setup;
    evaluate_checked(*function_.basis, stock_, features_);
    return choose().value;
  }
  void update(double change) {
    double* weights = &function_.weights[part_ * function_.basis->size()];
    for (const auto& [index, value] : left_) weights[index] += change * value;
  }
  void store() {}

 private:
  ValueFunction& function_;
  const Plant& plant_;
  const std::vector<double>& stock_;
  std::vector<Basis::Feature> features_;
  std::vector<Basis::Feature> left_;
  int setup_ = no_product;
  int part_ = 0;
};

/// Returns `use` of the fastest view of the function that follows the path.
template <class Use>
auto with_sums(ValueFunction& function, const Plant& plant, const TrainingPath& path, Use use) {
  const std::vector<double>& stock = path.stock();
  const int setup = path.setup();
  const auto* basis = dynamic_cast<const PiecewiseBasis*>(function.basis.get());
  if (basis == nullptr || basis->limits() != function.limits)
    return use(PlainSums(function, plant, stock, setup));
  const auto unrolled = [&]<int Products>() {
    return basis->pair_bins() > 0
               ? use(UnrolledSums<Products, true>(function, *basis, plant, stock, setup))
               : use(UnrolledSums<Products, false>(function, *basis, plant, stock, setup));
  };
  switch (plant.size()) {
    case 2:
      return unrolled.template operator()<2>();
    case 3:
      return unrolled.template operator()<3>();
    case 4:
      return unrolled.template operator()<4>();
    default:
      return use(RunningSums(function, *basis, plant, stock, setup));
  }
}

/// Moves the path, and its view with it, to another state.
template <class Sums>
void jump(TrainingPath& path, Sums& sums, const PathPosition& state) {
  sums.begin(0);
  path.jump_to(state);
  for (int n = 0; n < std::ssize(state.stock); ++n) sums.moved(n, state.stock[n]);
  sums.arrive(state.setup);
  sums.update(0);
}

}  // namespace selsp
