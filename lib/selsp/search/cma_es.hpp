#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "selsp/core/random.hpp"

namespace selsp {

struct CmaOptions {
  std::vector<double> start;
  double step = 1;
  /// Per axis, a floor under the standard deviation, without which a search over whole numbers
  /// stalls on a plateau. May be empty.
  std::vector<double> least_steps;
  /// 0 for the usual 4 + 3 ln(dimension).
  int population = 0;
  /// Above this dimension only the variances are adapted (Ros and Hansen 2008): the full matrix
  /// would cost cubic time and take more generations to learn than a search has.
  std::size_t full_covariance_limit = 100;
};

/// The covariance matrix adaptation evolution strategy (Hansen and Ostermeier 2001), as ask and
/// tell. It minimises. A Cholesky factor stands in for the eigendecomposition (Krause, Arbonès and
/// Igel 2016), which keeps the serial work of a generation small.
class CmaEs {
 public:
  CmaEs(const CmaOptions& options, const StreamKey& key);
  CmaEs(const CmaEs&) = delete;
  CmaEs& operator=(const CmaEs&) = delete;
  ~CmaEs();

  [[nodiscard]] int population() const;
  [[nodiscard]] std::vector<double> mean() const;

  /// Draws one candidate of this generation. Different candidates may be drawn by different
  /// threads.
  std::vector<double> ask(int candidate);

  /// Takes the costs of all candidates and moves on to the next generation.
  void tell(std::span<const double> costs);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace selsp
