#include <fmt/format.h>

#include "selsp/core/error.hpp"
#include "selsp/learning/piecewise_basis.hpp"
#include "selsp/policy/base_stock.hpp"
#include "selsp/selsp.hpp"
#include "selsp/tasks/evaluate.hpp"
#include "support/checks.hpp"
#include "support/plants.hpp"
#include "support/scratch.hpp"

namespace selsp::test {
namespace {

TEST_CASE_METHOD(Scratch, "a user's rule is tuned, ranked, saved and loaded", "[api]") {
  const Plant plant = bundled_plant("tiny-two");
  Catalogue own;
  own.add_rule({.name = "mine",
                .parameters = {{"point"}, {"lot", 1}},
                .make_policy =
                    [](const Plant& on, RuleSettings settings) {
                      for (int n = 0; n < on.size(); ++n)
                        settings.values[1][n] += settings.values[0][n];
                      return base_stock::rule().make_policy(on, settings);
                    }},
               [](const Plant&) {
                 return RuleSettings{{{2, 2}, {4, 4}}};
               });
  own.add_policy("untuned", *base_stock::rule().make_policy(plant, {{{2, 2}, {6, 6}}}));
  CHECK_THROWS_AS(own.add_policy("BSP1", *own.find(plant, "untuned").on(plant)), InputError);

  const Ranking ranking =
      own.compare(plant, {"untuned", "mine", "base-stock"}, {.effort = Effort::quick});
  REQUIRE(ranking.lower_is_optimal);
  CHECK(ranking.entries.back().policy.name() == "untuned");
  const FoundPolicy& mine =
      ranking.entries[ranking.entries[0].policy.name() == "mine" ? 0 : 1].policy;
  mine.save(path("mine.toml"));
  CHECK(score_exactly(plant, *own.load(path("mine.toml")).on(plant)).cost.mean ==
        close_to(ranking.entries[0].performance.cost.mean, 0.02));
  CHECK_THROWS_WITH(Catalogue().load(path("mine.toml")), Contains("unknown policy 'mine'"));

  const auto spec = write("spec.toml", fmt::format(R"(effort = "quick"
[[plants]]
files = ["{}"]
[[methods]]
names = ["mine", "untuned"]
)",
                                                   bundled("tiny-two.toml").string()));
  const StudySummary study = own.study(spec, path("study"));
  CHECK(study.finished == 1);
  CHECK(study.failed == 0);
  CHECK_THAT(read("study/results.csv"), Contains(",mine,") && Contains(",untuned,"));
  CHECK_THROWS_WITH(Catalogue().study(spec, path("other")), Contains("unknown policy 'mine'"));
}

/// The built-in functions, behind a type that the library does not know.
class DisguisedBasis final : public Basis {
 public:
  DisguisedBasis(const std::vector<int>& caps, int bins) : inner_({caps}, bins, 0) {}
  [[nodiscard]] std::size_t size() const override { return inner_.size(); }
  void evaluate(std::span<const double> stock, std::vector<Feature>& features) const override {
    inner_.evaluate(stock, features);
  }

 private:
  PiecewiseBasis inner_;
};

Catalogue with_disguised_basis(int bins) {
  Catalogue own;
  own.add_basis("disguised", [=](const Plant&, const std::vector<int>& caps) {
    return std::make_shared<DisguisedBasis>(caps, bins);
  });
  return own;
}

TEST_CASE_METHOD(Scratch, "a user's basis is saved, and loads only where it is known", "[api]") {
  const Plant plant = bundled_plant("tiny-two");
  const Catalogue own = with_disguised_basis(5);
  const FoundPolicy trained = own.find(plant, "disguised", {.effort = Effort::quick});
  trained.save(path("x.selsp"));
  const MethodOptions brief{.replications = 2, .scoring_orders = 5000};
  CHECK(score(plant, *own.load(path("x.selsp")).on(plant), brief).cost.mean ==
        score(plant, *trained.on(plant), brief).cost.mean);
  CHECK_THROWS_WITH(Catalogue().load(path("x.selsp")), Contains("adds that basis"));
  CHECK_THROWS_WITH(with_disguised_basis(6).load(path("x.selsp")),
                    Contains("another number of functions"));
}

/// 1, and each stock and its square: functions of very different sizes.
class Quadratics final : public Basis {
 public:
  explicit Quadratics(std::size_t products) : products_(products) {}
  [[nodiscard]] std::size_t size() const override { return 1 + 2 * products_; }
  void evaluate(std::span<const double> stock, std::vector<Feature>& features) const override {
    features.assign(1, {0, 1});
    for (const double own : stock) {
      features.push_back({features.size(), own});
      features.push_back({features.size(), own * own});
    }
  }

 private:
  std::size_t products_;
};

TEST_CASE_METHOD(Scratch, "a user's basis is trained as td-pairwise is", "[api][long]") {
  const Plant plant = bundled_plant("line-10");
  Catalogue own;
  own.add_td_basis("steps", [](const Plant&, const std::vector<int>& caps) {
    return std::make_shared<DisguisedBasis>(caps, 30);
  });
  own.add_td_basis("quadratics", [](const Plant& on, const std::vector<int>&) {
    return std::make_shared<Quadratics>(on.size());
  });
  const MethodOptions quick{.effort = Effort::quick, .reference = ReferenceChoice::none};
  const Ranking ranking = own.compare(plant, {"steps", "quadratics", "can-order"}, quick);
  const Ranking::Entry& last = ranking.entries.at(2);
  REQUIRE(last.policy.name() == "can-order");
  REQUIRE(last.above_best.mean > 0.02 * last.performance.cost.mean);

  const FoundPolicy& best = ranking.entries[0].policy;
  CHECK(best.warnings().empty());
  best.save(path("x.selsp"));
  CHECK(score(plant, *own.load(path("x.selsp")).on(plant), quick).cost.mean ==
        ranking.entries[0].performance.cost.mean);
  CHECK_THROWS_WITH(Catalogue().load(path("x.selsp")), Contains("adds that basis"));
}

TEST_CASE("a user's basis in format version 1 opens whole", "[api]") {
  const FoundPolicy old =
      with_disguised_basis(5).load(SELSP_SOURCE_DIR "/tests/data/format-1/own-basis.selsp");
  CHECK(old.name() == "disguised");
  CHECK_FALSE(old.curve().empty());
}

}  // namespace
}  // namespace selsp::test
