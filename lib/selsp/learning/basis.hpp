#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "selsp/plant/plant.hpp"

namespace selsp {

/// Functions of the stocks, of which a value function is a weighted sum. Derive from it to train
/// with other functions than the built-in ones.
class Basis {
 public:
  struct Feature {
    std::size_t index = 0;
    double value = 1;
  };

  virtual ~Basis() = default;

  [[nodiscard]] virtual std::size_t size() const = 0;
  /// Overwrites `features` with the functions that are not zero at these stocks.
  virtual void evaluate(std::span<const double> stock, std::vector<Feature>& features) const = 0;
};

/// Makes a basis for stocks from 0, or a backlog, up to these caps.
using BasisMaker =
    std::function<std::shared_ptr<const Basis>(const Plant&, const std::vector<int>& caps)>;

}  // namespace selsp
