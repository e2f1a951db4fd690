#pragma once

#include <pybind11/pybind11.h>

#include "selsp/methods/saved_policy.hpp"

namespace selsp::python {

/// pybind11 holds no pointer to a constant.
struct HeldPolicy {
  SharedPolicy saved;
};

template <class Numbers>
pybind11::bytes bytes_of(const Numbers& numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(*numbers.data())};
}

void bind_environment(pybind11::module_& module);

}  // namespace selsp::python
