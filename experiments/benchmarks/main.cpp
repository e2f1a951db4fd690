// Times the product beside plain baselines. Arguments name the sections; none means all.

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <iostream>

#include "selsp/core/error.hpp"
#include "selsp/core/matrix_product.hpp"
#include "selsp/core/text.hpp"

int main(int argc, char** argv) try {
  namespace bench = selsp::bench;
  const std::vector<std::string> names{"exact",   "large",   "search", "training", "scaling",
                                       "threads", "kernels", "curves", "basis",    "avi-settings"};
  const std::vector<void (*)()> sections{
      bench::exact,   bench::large,   bench::search, bench::training, bench::scaling,
      bench::threads, bench::kernels, bench::curves, bench::basis,    bench::avi_settings};
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  fmt::print("Vector instructions: {}\n", selsp::vector_instructions());
  for (const std::string& name :
       argc > 1 ? std::vector<std::string>(argv + 1, argv + argc) : names) {
    const auto found = std::ranges::find(names, name);
    if (found == names.end())
      throw selsp::InputError("unknown section; " + selsp::suggestion(name, names));
    fmt::print("\n== {}\n", name);
    sections[found - names.begin()]();
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
