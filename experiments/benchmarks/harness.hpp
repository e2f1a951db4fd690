#pragma once

#include <functional>
#include <string>
#include <vector>

#include "selsp/methods/run_methods.hpp"
#include "selsp/plant/plant.hpp"

namespace selsp::bench {

Plant bundled_plant(const std::string& name);
/// "three-00", "three-01", and so on.
std::vector<std::string> family(const std::string& prefix, int count);

/// The least time on the clock that `work` takes in `repeats` tries, on so many threads.
double seconds(const std::function<void()>& work, int repeats = 1, int threads = 1);
/// How far `work` raises the process's resident memory, in bytes.
double peak_bytes(const std::function<void()>& work);

double geometric_mean(const std::vector<double>& values);
/// Throws unless the product and its baseline agree, within a relative tolerance.
void require_agreement(double product, double baseline, double allowed_share);

// The sections.
void exact();
void large();
void search();
void training();
void scaling();
void threads();
void kernels();
void curves();
void basis();
void avi_settings();

inline Outcome found(const Plant& plant, const std::string& name, const MethodOptions& options) {
  const MethodCatalogue catalogue;
  return run_method(catalogue, plant, catalogue.find(name), options);
}

}  // namespace selsp::bench
