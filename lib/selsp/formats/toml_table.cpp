#include "selsp/formats/toml_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "selsp/core/error.hpp"
#include "selsp/core/files.hpp"
#include "selsp/core/text.hpp"

namespace selsp {

struct TomlTable::Node {
  std::string file_name;
  std::shared_ptr<toml::table> root;
  toml::table* table = nullptr;
};

namespace {

constexpr int most_dots = 200;

std::optional<double> as_number(const toml::node& node) {
  if (const auto* whole = node.as_integer()) return static_cast<double>(whole->get());
  return node.value_exact<double>();
}

std::optional<std::string> as_text(const toml::node& node) {
  if (const auto* whole = node.as_integer()) return std::to_string(whole->get());
  return node.value_exact<std::string>();
}

template <class Convert>
auto as_list(const toml::node& node, Convert convert) {
  using List = std::vector<typename decltype(convert(node))::value_type>;
  if (!node.is_array()) return std::optional<List>();
  List list;
  for (const toml::node& item : *node.as_array()) {
    auto value = convert(item);
    if (!value) return std::optional<List>();
    list.push_back(std::move(*value));
  }
  return std::optional(std::move(list));
}

template <class Convert>
auto get(const TomlTable& owner, const toml::table& table, std::string_view key, const char* kind,
         Convert convert) -> decltype(convert(table)) {
  const toml::node* node = table.get(key);
  if (node == nullptr) return std::nullopt;
  auto value = convert(*node);
  if (!value) owner.fail(key, fmt::format("{} must be {}", key, kind));
  return value;
}

std::string as_toml(const toml::node& node) {
  if (const auto number = as_number(node)) return toml_number(*number);
  if (const auto text = node.value_exact<std::string>()) return toml_string(*text);
  if (const auto flag = node.value_exact<bool>()) return *flag ? "true" : "false";
  if (!node.is_array()) return "{}";  // no key takes a table or a date
  std::vector<std::string> items;
  for (const toml::node& item : *node.as_array()) items.push_back(as_toml(item));
  return fmt::format("[{}]", fmt::join(items, ", "));
}

/// The parser recurses once per part of a dotted key, and would run out of stack on thousands.
void refuse_deep_keys(std::string_view text, const std::string& file_name) {
  int line = 1;
  int dots = 0;
  for (const char letter : text) {
    line += letter == '\n' ? 1 : 0;
    dots = letter == '\n' || letter == ',' ? 0 : dots + (letter == '.' ? 1 : 0);
    if (dots > most_dots)
      throw InputError(fmt::format("{}:{}: too many dots in a key", file_name, line));
  }
}

}  // namespace

TomlTable TomlTable::parse(std::string_view text, const std::string& file_name) {
  refuse_deep_keys(text, file_name);
  try {
    const auto root = std::make_shared<toml::table>(toml::parse(text));
    return TomlTable(std::make_shared<Node>(Node{file_name, root, root.get()}));
  } catch (const toml::parse_error& error) {
    throw InputError(fmt::format("{}:{}:{}: not valid TOML: {}", file_name,
                                 error.source().begin.line, error.source().begin.column,
                                 error.description()));
  }
}

TomlTable TomlTable::blank(const std::string& place) {
  const auto root = std::make_shared<toml::table>();
  return TomlTable(std::make_shared<Node>(Node{place, root, root.get()}));
}

void TomlTable::set(std::string_view key, std::string_view value_as_toml) {
  const TomlTable parsed = parse(fmt::format("value = {}", value_as_toml), place(key));
  // A copy, unlike a move, drops the line that it was parsed at.
  node_->table->insert_or_assign(key, std::as_const(*parsed.node_->table->get("value")));
}

void TomlTable::erase(std::string_view key) { node_->table->erase(key); }

std::string TomlTable::place(std::string_view key) const {
  const toml::node* node = node_->table->get(key);
  auto line = node != nullptr ? node->source().begin.line : 0;
  if (line == 0) line = node_->table->source().begin.line;
  return line == 0 ? node_->file_name : fmt::format("{}:{}", node_->file_name, line);
}

void TomlTable::fail(std::string_view key, std::string_view message) const {
  throw InputError(
      fmt::format("{}: {}{}{}", place(key), subject_, subject_.empty() ? "" : ": ", message));
}

std::vector<std::string> TomlTable::keys() const {
  std::vector<std::string> found;
  for (const auto& entry : *node_->table) found.emplace_back(entry.first.str());
  std::ranges::stable_sort(found, [&](const std::string& first, const std::string& second) {
    return node_->table->get(first)->source().begin < node_->table->get(second)->source().begin;
  });
  return found;
}

bool TomlTable::holds_table(std::string_view key) const {
  return has(key) && node_->table->get(key)->is_table();
}

bool TomlTable::holds_text(std::string_view key) const {
  return has(key) && node_->table->get(key)->is_string();
}

std::vector<TomlValue> TomlTable::values(std::string_view key) const {
  std::vector<TomlValue> found;
  const auto add = [&](const toml::node& node) {
    const std::string toml = as_toml(node);
    found.push_back({toml, node.value_exact<std::string>().value_or(toml), as_number(node)});
  };
  const toml::node* node = node_->table->get(key);
  if (node == nullptr) return found;
  if (!node->is_array()) add(*node);
  if (const toml::array* list = node->as_array()) std::for_each(list->begin(), list->end(), add);
  return found;
}

std::size_t TomlTable::choice(std::string_view key, const std::vector<std::string>& words) const {
  const std::string word = text(key).value_or(words.front());
  try {
    return place_of_word(word, words, key);
  } catch (const InputError& error) {
    fail(key, error.what());
  }
}

std::optional<double> TomlTable::number_within(std::string_view key, double low, double high,
                                               bool whole) const {
  const auto value = whole ? whole_number(key) : number(key);
  if (value && (*value < low || *value > high))
    fail(key, fmt::format("{} must be between {:g} and {:g}, but is {}", key, low, high, *value));
  return value;
}

void TomlTable::allow_only(const std::vector<std::string>& keys) const {
  for (const auto& entry : *node_->table) {
    const std::string_view key = entry.first.str();
    if (std::ranges::find(keys, key) != keys.end()) continue;
    fail(key, fmt::format("unknown key '{}'; {}", key, suggestion(key, keys)));
  }
}

bool TomlTable::has(std::string_view key) const { return node_->table->contains(key); }

std::optional<double> TomlTable::number(std::string_view key) const {
  const auto value = get(*this, *node_->table, key, "a number", as_number);
  if (value && !std::isfinite(*value)) {
    fail(key, fmt::format("{} must be a finite number, not {}", key, *value));
  }
  return value;
}

std::optional<double> TomlTable::whole_number(std::string_view key) const {
  const auto value = number(key);
  if (value && *value != std::floor(*value)) {
    fail(key, fmt::format("{} must be a whole number, not {}", key, *value));
  }
  return value;
}

std::optional<bool> TomlTable::flag(std::string_view key) const {
  return get(*this, *node_->table, key, "true or false",
             [](const toml::node& node) { return node.value_exact<bool>(); });
}

std::optional<std::string> TomlTable::text(std::string_view key) const {
  return get(*this, *node_->table, key, "text in quotes", as_text);
}

std::optional<std::vector<std::string>> TomlTable::texts(std::string_view key) const {
  return get(*this, *node_->table, key, "a list of texts in quotes",
             [](const toml::node& node) { return as_list(node, as_text); });
}

std::optional<std::vector<double>> TomlTable::numbers(std::string_view key) const {
  return get(*this, *node_->table, key, "a list of numbers",
             [](const toml::node& node) { return as_list(node, as_number); });
}

std::optional<std::vector<std::vector<double>>> TomlTable::matrix(std::string_view key) const {
  return get(*this, *node_->table, key, "a list of rows of numbers", [](const toml::node& node) {
    return as_list(node, [](const toml::node& row) { return as_list(row, as_number); });
  });
}

std::optional<TomlTable> TomlTable::table(std::string_view key) const {
  toml::node* node = node_->table->get(key);
  if (node == nullptr) return std::nullopt;
  if (!node->is_table()) fail(key, fmt::format("{0} must be a table, headed [{0}]", key));
  return TomlTable(std::make_shared<Node>(Node{node_->file_name, node_->root, node->as_table()}));
}

std::vector<TomlTable> TomlTable::tables(std::string_view key) const {
  toml::node* node = node_->table->get(key);
  if (node == nullptr) return {};
  if (!node->is_array_of_tables()) fail(key, fmt::format("each {0} must be headed [[{0}]]", key));
  std::vector<TomlTable> found;
  for (toml::node& item : *node->as_array()) {
    found.push_back(
        TomlTable(std::make_shared<Node>(Node{node_->file_name, node_->root, item.as_table()})));
  }
  return found;
}

std::string toml_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : as_utf8(text)) {
    const auto code = static_cast<unsigned char>(letter);
    // So many dots could otherwise pass for a key that is nested too deeply.
    if (code < 0x20 || code == 0x7F || (letter == '.' && text.size() >= most_dots)) {
      quoted += fmt::format("\\u{:04X}", code);
      continue;
    }
    if (letter == '"' || letter == '\\') quoted += '\\';
    quoted += letter;
  }
  return quoted + '"';
}

std::string toml_number(double value) { return fmt::format("{}", value + 0.0); }  // no "-0"

}  // namespace selsp
