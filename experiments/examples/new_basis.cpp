// Basis functions of one's own, trained, saved and loaded. Usage: new_basis PLANT

#include <algorithm>
#include <array>
#include <iostream>
#include <selsp/selsp.hpp>

namespace {

/// Tents over the stocks of each pair of neighbouring products, so that a value function is
/// piecewise bilinear where the built-in one has steps.
class Tents final : public selsp::Basis {
 public:
  explicit Tents(std::vector<int> caps) : caps_(std::move(caps)) {}

  [[nodiscard]] std::size_t size() const override { return caps_.size() * knots * knots; }

  void evaluate(std::span<const double> stock, std::vector<Feature>& features) const override {
    features.clear();
    for (std::size_t n = 0; n < caps_.size(); ++n) {
      for (const Feature& across : tents_at(stock, n)) {
        for (const Feature& up : tents_at(stock, (n + 1) % caps_.size()))
          features.push_back(
              {(n * knots + across.index) * knots + up.index, across.value * up.value});
      }
    }
  }

 private:
  static constexpr std::size_t knots = 8;

  /// The two knots around a product's stock, each with its share.
  [[nodiscard]] std::array<Feature, 2> tents_at(std::span<const double> stock,
                                                std::size_t n) const {
    const double place = std::clamp(stock[n] / std::max(1, caps_[n]), 0.0, 1.0) * (knots - 1);
    const std::size_t left = std::min(static_cast<std::size_t>(place), knots - 2);
    const double share = place - static_cast<double>(left);
    return {{{left, 1 - share}, {left + 1, share}}};
  }

  std::vector<int> caps_;
};

}  // namespace

int main(int argc, char** argv) try {
  const selsp::Plant plant = selsp::load_plant(argc > 1 ? argv[1] : "plant.toml");
  selsp::Catalogue catalogue;
  catalogue.add_basis("tents", [](const selsp::Plant&, const std::vector<int>& caps) {
    return std::make_shared<Tents>(caps);
  });

  const selsp::FoundPolicy trained =
      catalogue.find(plant, "tents", {.budget = 0.05, .discount_rate = 0.1});
  trained.save("tents.selsp");
  const selsp::FoundPolicy loaded = catalogue.load("tents.selsp");

  const selsp::FoundPolicy optimal = catalogue.find(plant, "optimal");
  for (const auto& [label, policy] :
       {std::pair{"trained", trained}, {"loaded", loaded}, {"optimal", optimal}}) {
    const selsp::Estimate cost =
        selsp::score(plant, *policy.on(plant), {.effort = selsp::Effort::quick}).cost;
    std::cout << label << ": " << cost.mean << " ± " << cost.half_width << '\n';
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
