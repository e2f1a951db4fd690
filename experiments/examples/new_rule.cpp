// A rule of one's own, tuned and ranked beside the built-in ones. Usage: new_rule PLANT

#include <algorithm>
#include <cmath>
#include <iostream>
#include <selsp/selsp.hpp>

namespace {

/// Makes the product whose stock is the least share of its level, once that share is low enough.
class EmptiestFirst final : public selsp::CopyablePolicy<EmptiestFirst> {
 public:
  explicit EmptiestFirst(const selsp::RuleSettings& settings)
      : levels_(settings.values[0]), start_share_(std::min(settings.shared[0], 1.0)) {}

  selsp::Order decide(const selsp::Situation& now) override {
    int chosen = now.running();
    if (chosen == selsp::no_product || now.stock[chosen] >= levels_[chosen]) {
      chosen = selsp::no_product;
      double least = start_share_;
      for (int n = 0; n < std::ssize(levels_); ++n) {
        if (now.stock[n] >= least * levels_[n]) continue;
        least = now.stock[n] / levels_[n];
        chosen = n;
      }
    }
    return chosen == selsp::no_product ? selsp::Order::idle()
                                       : selsp::Order::make_up_to(chosen, levels_[chosen]);
  }
  [[nodiscard]] bool has_memory() const override { return false; }
  [[nodiscard]] std::vector<double> stock_ceilings() const override { return levels_; }

 private:
  std::vector<double> levels_;
  double start_share_;
};

/// Levels that cover a few rounds of setups.
selsp::RuleSettings first_guess(const selsp::Plant& plant) {
  double setups = 0;
  for (const selsp::Product& product : plant.products()) setups += product.setup_time;
  selsp::RuleSettings settings{.values = {{}}, .shared = {0.5}};
  for (const selsp::Product& product : plant.products())
    settings.values[0].push_back(std::ceil(3 + 4 * setups * product.demand_mean));
  return settings;
}

}  // namespace

int main(int argc, char** argv) try {
  const selsp::Plant plant = selsp::load_plant(argc > 1 ? argv[1] : "plant.toml");
  selsp::Catalogue catalogue;
  catalogue.add_rule({.name = "emptiest-first",
                      .parameters = {{.name = "level", .minimum = 1}},
                      .shared_parameters = {"start_share"},
                      .make_policy =
                          [](const selsp::Plant&, const selsp::RuleSettings& settings) {
                            return std::make_unique<EmptiestFirst>(settings);
                          }},
                     first_guess);
  std::cout << catalogue
                   .compare(plant, {"emptiest-first", "base-stock", "fixed-cycle"},
                            {.effort = selsp::Effort::quick})
                   .text;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
