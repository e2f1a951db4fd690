#include "selsp/core/error.hpp"
#include "selsp/exact/evaluate.hpp"
#include "selsp/formats/csv.hpp"
#include "selsp/formats/plant_tables.hpp"
#include "selsp/formats/plant_text.hpp"
#include "selsp/methods/saved_policy.hpp"
#include "selsp/plant/switches.hpp"
#include "support/checks.hpp"
#include "support/methods.hpp"
#include "support/plants.hpp"
#include "support/scratch.hpp"

namespace selsp::test {
namespace {

const std::string cola = R"(name = "Café"

[[product]]
name = "Cola"
demand_mean = 5
demand_variance = 16
unit_time = 0.04
setup_time = 0.5
holding_cost = 0.4
lost_sale_cost = 100
)";

TEST_CASE("a plant's faults are named with their file and line", "[formats]") {
  const auto [from, to, message] = GENERATE(table<std::string, std::string, std::string>({
      {"0.5", "-0.5", "p.toml:8: product 'Cola': setup_time must not be negative"},
      {"0.4", "nan", "p.toml:9: product 'Cola': holding_cost must be a finite number"},
      {"0.4", "\"0.4\"", "p.toml:9: product 'Cola': holding_cost must be a number"},
      {"unit_time = 0.04", "", "p.toml:3: product 'Cola': unit_time is missing"},
      {"0.04", "0", "p.toml:7: product 'Cola': unit_time must be above 0"},
      {"holding_cost", "holding_cots",
       "p.toml:9: product 'Cola': unknown key 'holding_cots'; did you mean 'holding_cost'?"},
      {"16", "4", "is below the mean 5, which compound Poisson demand cannot be. Leave it out"},
      {"16", "16\ndemand_cv = 1",
       "p.toml:7: product 'Cola': give either demand_variance or demand_cv"},
      {"100", "100\nmax_stock = 2.5", "max_stock must be a whole number"},
      {"100", "100\nmax_stock = 1e12", "max_stock must be between"},
      {"100", "100\n" + cola.substr(cola.find("[[")), "p.toml:12: duplicate product name 'Cola'"},
      {"\n\n", "\n[changeover]\ntime = [[0, 1]]\n",
       "p.toml:3: changeover.time row 1 has 2 entries for 1 products"},
      {"= 5", "= 5,5", "p.toml:5:16: not valid TOML"},
      {"\n\n", "\nshortage = \"backlog\"\n", "p.toml:2: unknown shortage 'backlog'"},
      {"\n\n", "\nshortage = \"backorder\"\n", "lost_sale_cost needs shortage = \"lost\""},
      {"lost_sale_cost = 100", "fill_rate = 95", "fill_rate must be above 0 and below 1"},
      {"lost_sale_cost = 100", "cycle_service = 0.9", "needs delivery = \"lot\""},
      {"lost_sale_cost = 100", "", "lost_sale_cost is missing"},
      {"[[product]]", "[product]", "headed [[product]]"},
  }));
  REQUIRE_THROWS_WITH(parse_plant(replaced(cola, from, to), "p.toml"), Contains(message));
}

TEST_CASE("other spellings and encodings give the same plant", "[formats]") {
  Scratch scratch;
  const std::string latin = replaced(cola, "é", "\xE9");
  std::string windows;
  std::string wide = "\xFF\xFE";
  for (const char letter : cola) windows += letter == '\n' ? "\r\n" : std::string(1, letter);
  for (const char letter : latin) wide += {letter, '\0'};
  for (const std::string& text :
       {"\xEF\xBB\xBF" + windows, latin, wide, replaced(cola, "variance = 16", "sd = 4"),
        replaced(cola, "variance = 16", "cv = 0.8"),
        replaced(cola, "unit_time = 0.04", "production_rate = 25")}) {
    REQUIRE(plant_to_toml(load_plant(scratch.write("p.toml", text))) ==
            plant_to_toml(parse_plant(cola, "p.toml")));
  }
  REQUIRE(parse_plant(replaced(cola, "demand_variance = 16", ""), "p.toml")[0].demand_variance ==
          5);
}

TEST_CASE("a written plant reads back exactly", "[formats]") {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Plant plant = with_each_product(random_switched_plant(seed, false, 3, 6),
                                          [](Product& p) { p.name += " \"\\\n<b>=1+1"; });
    REQUIRE(same_problem(parse_plant(plant_to_toml(plant), "p.toml"), plant));
  }
}

TEST_CASE("rule files have the independent exact costs, in any product order", "[formats]") {
  for (const std::string name : {"tiny-one", "tiny-two", "tiny-three", "tiny-sequence"}) {
    const SharedPolicy saved = built_in().load(bundled(name + ".policy.toml"));
    for (const Plant& plant : {bundled_plant(name), reversed(bundled_plant(name))}) {
      REQUIRE(evaluate_exactly(plant, *saved->on(plant), {.details = false}).bounds.cost() ==
              close_to(reference_cost("tiny-costs.csv", name, 2), 2e-8));
    }
  }
}

TEST_CASE("a rule file's faults are named", "[formats]") {
  const auto [from, to, message] = GENERATE(table<std::string, std::string, std::string>({
      {"base-stock", "base-stok",
       "r.toml:1: unknown policy 'base-stok'; did you mean 'base-stock'?"},
      {"reorder_point = 6", "reorder_point = -3",
       "product 'A': reorder_point must be -1 (never) or more"},
      {"reorder_point = 6", "reorder_point = 13",
       "reorder_point (13) must be below order_up_to (13)"},
      {"\"B\"", "\"A\"", "duplicate product name 'A'"},
      {"\"B\"", "\"X\"", "for other products (A, X) than the plant's (A, B)"},
  }));
  const std::string text = replaced(read_file(bundled("tiny-two.policy.toml"), 1e6), from, to);
  REQUIRE_THROWS_WITH(built_in().parse(text, "r.toml")->on(bundled_plant("tiny-two")),
                      Contains(message));
}

TEST_CASE("a failed write leaves the old file and nothing else", "[formats]") {
  Scratch scratch;
  const std::string path = scratch.write("kept", "old");
  REQUIRE_THROWS_AS(write_file(path,
                               [](std::ostream& out) {
                                 out << "half";
                                 throw InputError("no more");
                               }),
                    InputError);
  REQUIRE(scratch.read("kept") == "old");
  REQUIRE(std::distance(std::filesystem::directory_iterator(scratch.path("")), {}) == 1);
  REQUIRE_THROWS_WITH(read_file(path, 2), Contains("larger than the limit"));
}

TEST_CASE("text stays text in CSV", "[formats]") {
  REQUIRE(csv_text("Cola 1.5") == "Cola 1.5");
  REQUIRE(csv_text("a,\"b\"") == "\"a,\"\"b\"\"\"");
  REQUIRE(csv_text("=1+1") == "\"'=1+1\"");
}

}  // namespace
}  // namespace selsp::test
