#include "selsp/formats/rule_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"
#include "selsp/formats/csv.hpp"
#include "selsp/formats/toml_table.hpp"
#include "selsp/policy/reordered.hpp"

namespace selsp {
namespace {

/// Of a time or a weight: a quotient of two of a plant's numbers can be this large.
constexpr double largest_setting = 1e30;

bool is_point(const RuleParameter& parameter) {
  return parameter.counts_units && parameter.minimum < 0;
}

/// What a file alone cannot tell: whether the plant has fractions and backorders.
void require_possible(const RuleParameter& parameter, double value, const Plant& plant,
                      int product) {
  const auto fail = [&](const char* cause) {
    throw InputError(fmt::format("product '{}': {} must be {}, but is {}", plant[product].name,
                                 parameter.name, cause, value));
  };
  if (parameter.counts_units && plant.whole_units() && value != std::floor(value))
    fail("a whole number");
  if (value < parameter.minimum && !plant.backorders())
    fail("-1 (never) or more, since sales are lost");
}

void read_product(const Rule& rule, TomlTable table, NamedSettings& saved) {
  const std::string name = table.required("name", &TomlTable::text);
  if (std::ranges::find(saved.products, name) != saved.products.end()) {
    table.fail("name", fmt::format("duplicate product name '{}'", name));
  }
  saved.products.push_back(name);
  table.set_subject(fmt::format("product '{}'", name));
  std::vector<std::string> keys{"name"};
  for (const RuleParameter& parameter : rule.parameters) keys.push_back(parameter.name);
  table.allow_only(keys);
  for (std::size_t i = 0; i < rule.parameters.size(); ++i) {
    const RuleParameter& parameter = rule.parameters[i];
    const double value = parameter.optional ? table.number(parameter.name).value_or(0)
                                            : table.required(parameter.name, &TomlTable::number);
    const double minimum = is_point(parameter) ? -Plant::max_quantity : parameter.minimum;
    const double maximum = parameter.counts_units ? Plant::max_quantity : largest_setting;
    if (value < minimum || value > maximum) {
      table.fail(parameter.name, fmt::format("{} must be between {:g} and {:g}, but is {}",
                                             parameter.name, minimum, maximum, value));
    }
    saved.settings.values[i].push_back(value);
  }
}

std::vector<int> read_sequence(const TomlTable& file, const std::vector<std::string>& products) {
  std::vector<int> sequence;
  for (const std::string& name : file.texts("sequence").value_or(std::vector<std::string>())) {
    const auto found = std::ranges::find(products, name);
    if (found == products.end()) {
      file.fail("sequence", fmt::format("the sequence names '{}', which is no product; {}", name,
                                        suggestion(name, products)));
    }
    sequence.push_back(static_cast<int>(found - products.begin()));
  }
  return sequence;
}

}  // namespace

RuleSettings NamedSettings::for_plant(const Rule& rule, const Plant& plant) const {
  const std::vector<int> indices = indices_in_plant(products, plant);
  RuleSettings matched = settings;
  for (std::size_t i = 0; i < settings.values.size(); ++i) {
    for (std::size_t n = 0; n < indices.size(); ++n) {
      require_possible(rule.parameters[i], settings.values[i][n], plant, indices[n]);
      matched.values[i][indices[n]] = settings.values[i][n];
    }
  }
  for (int& product : matched.sequence) product = indices[product];
  return matched;
}

NamedSettings read_settings(const Rule& rule, const TomlTable& file) {
  NamedSettings saved;
  std::vector<std::string> keys{"policy", "product"};
  if (rule.has_sequence) keys.emplace_back("sequence");
  keys.insert(keys.end(), rule.shared_parameters.begin(), rule.shared_parameters.end());
  file.allow_only(keys);
  for (const std::string& key : rule.shared_parameters) {
    const double value = saved.settings.shared.emplace_back(file.required(key, &TomlTable::number));
    if (value <= 0) file.fail(key, key + " must be above 0");
  }

  const std::vector<TomlTable> products = file.tables("product");
  if (products.empty() || products.size() > Plant::max_products) {
    file.fail("product", fmt::format("a policy needs 1 to {} products", Plant::max_products));
  }
  saved.settings.values.resize(rule.parameters.size());
  for (const TomlTable& product : products) read_product(rule, product, saved);
  if (rule.has_sequence) saved.settings.sequence = read_sequence(file, saved.products);
  return saved;
}

std::string settings_to_toml(const Rule& rule, const NamedSettings& saved) {
  std::string toml = fmt::format("policy = {}\n", toml_string(rule.name));
  for (std::size_t i = 0; i < saved.settings.shared.size(); ++i) {
    toml +=
        fmt::format("{} = {}\n", rule.shared_parameters[i], toml_number(saved.settings.shared[i]));
  }
  if (rule.has_sequence) {
    std::vector<std::string> names;
    names.reserve(saved.settings.sequence.size());
    for (const int n : saved.settings.sequence) names.push_back(toml_string(saved.products[n]));
    toml += fmt::format("sequence = [{}]\n", fmt::join(names, ", "));
  }
  for (std::size_t n = 0; n < saved.products.size(); ++n) {
    toml += fmt::format("\n[[product]]\nname = {}\n", toml_string(saved.products[n]));
    for (std::size_t i = 0; i < rule.parameters.size(); ++i) {
      const double value = saved.settings.values[i][n];
      if (rule.parameters[i].optional && value == 0) continue;
      toml += fmt::format("{} = {}\n", rule.parameters[i].name, toml_number(value));
    }
  }
  return toml;
}

void write_settings_csv(const Rule& rule, const NamedSettings& saved, std::ostream& out) {
  out << "product";
  for (const RuleParameter& parameter : rule.parameters) out << ',' << parameter.name;
  for (const std::string& key : rule.shared_parameters) out << ',' << key;
  out << (rule.has_sequence ? ",positions\n" : "\n");
  for (int n = 0; n < std::ssize(saved.products); ++n) {
    out << csv_text(saved.products[n]);
    for (const auto& values : saved.settings.values) out << fmt::format(",{}", values[n]);
    for (const double value : saved.settings.shared) out << fmt::format(",{}", value);
    std::vector<int> positions;
    for (int i = 0; i < std::ssize(saved.settings.sequence); ++i) {
      if (saved.settings.sequence[i] == n) positions.push_back(i + 1);
    }
    out << (rule.has_sequence ? fmt::format(",{}\n", fmt::join(positions, " ")) : "\n");
  }
}

}  // namespace selsp
