#include "selsp/bound/lone_product.hpp"

#include <algorithm>

namespace selsp {

LoneProduct::LoneProduct(const Plant& plant, int index) : plant_(&plant), index_(index) {
  for (const int from : predecessors_of(plant, index))
    quickest_setup_ = std::min(quickest_setup_, plant.setup_time(from, index));
}

std::vector<int> predecessors_of(const Plant& plant, int product) {
  std::vector<int> predecessors = plant.by_name();
  if (!plant.lots()) std::erase(predecessors, product);
  // A machine that keeps its setup is without one only at the start.
  if (!plant.spec().idle_keeps_setup || plant.spec().horizon || predecessors.empty())
    predecessors.push_back(no_product);
  return predecessors;
}

MachineTime LoneProduct::time_for(double units) const {
  const Product& product = figures();
  const double setup = quickest_setup_;
  return {{{{setup, std::pow(setup * product.setup_time_cv, 2)},
            {units * product.unit_time,
             units * std::pow(product.unit_time * product.unit_time_cv, 2)}}}};
}

}  // namespace selsp
