#pragma once

#include <vector>

namespace selsp {

/// A gamma distributed time, as a mixture of fixed ones. Over a fixed time the products' demands
/// are independent, so over a random one they are a mixture of Kronecker products.
///
/// Given the number of orders, demand does not depend on the time. So the mixture is as good as its
/// distribution of that number, which is compared with the true, negative binomial one.
struct TimeMixture {
  struct Part {
    double weight = 1;
    double duration = 0;
  };

  /// With orders at `order_rate`. Throws TooLargeError if it would take hundreds of parts.
  static TimeMixture of(double mean, double cv, double order_rate);
  /// About how many parts that has, found without building them.
  static double parts_needed(double mean, double cv, double order_rate);

  std::vector<Part> parts;
  /// The total variation between its number of orders and the true one: about 1e-13.
  double error = 0;
};

/// A time that is hardly ever exceeded.
inline double longest_likely_time(double mean, double cv) {
  return mean * (1 + 8 * cv + 30 * cv * cv);
}

}  // namespace selsp
