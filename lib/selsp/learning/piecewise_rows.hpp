#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include "selsp/learning/piecewise_basis.hpp"
#include "selsp/learning/value_function.hpp"

namespace selsp {

/// Four numbers, which the compiler keeps in whatever vector registers it may use.
struct alignas(32) Quad {
  using Lanes = double __attribute__((vector_size(32)));
  Lanes lanes{};
};

/// The bins of a stock, alone and in its pairs.
struct Bins {
  int single = 0;
  int pair = 0;
};

/// A piecewise-constant value function, laid out for running sums. A decision needs only idling,
/// the setups and making the current product. So each basis function has one row for the first two,
/// which are the ways of leaving a run, and the weights of making stay apart.
///
/// A slot is a stock or a pair of stocks: one function of each is active.
struct PiecewiseRows {
  /// One of a product's pairs, and how far the function moves with each of the product's bins.
  struct Pair {
    std::ptrdiff_t slot = 0;
    std::ptrdiff_t stride = 0;
  };

  /// Whether the function has such a basis.
  static bool suits(const ValueFunction& function);

  PiecewiseRows(const ValueFunction& function, const Plant& for_plant);

  /// Writes the weights back.
  void store(ValueFunction& function) const;

  /// For whole stocks within the limits.
  [[nodiscard]] Bins bins_of(int product, double stock) const {
    const Scale& scale = scales[product];
    return {static_cast<int>(stock * scale.single + scale.single_offset),
            static_cast<int>(stock * scale.pair + scale.pair_offset)};
  }

  /// Writes a row that is 0 for what may be chosen, and else infinite.
  void find_barred(int setup, std::span<const double> stock, Quad* row) const;

  struct Scale {
    double single = 0;
    double pair = 0;
    double single_offset = 0;
    double pair_offset = 0;
  };

  Plant plant;
  PiecewiseBasis basis;
  std::ptrdiff_t size;         ///< Of the basis.
  std::ptrdiff_t quads;        ///< In a row.
  std::vector<Quad> leaving;   ///< Row by row.
  std::vector<double> making;  ///< Product by product.
  std::vector<Pair> pairs;     ///< Product by product.
  std::ptrdiff_t pairs_each = 0;
  std::vector<std::ptrdiff_t> first_functions;  ///< By slot.
  std::vector<Scale> scales;
  /// The least whole stock of each bin, and one more; the first and the last are infinite. Product
  /// by product, those of the stock alone and then those in its pairs.
  std::vector<double> edges;
  std::ptrdiff_t first_pair_edge = 0;
  /// A row for each setup, from none on. Empty where it depends on the stocks.
  std::vector<Quad> barred;
};

}  // namespace selsp
