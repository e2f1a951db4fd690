#include "selsp/methods/catalogue.hpp"

#include <fmt/format.h>

#include "selsp/core/about.hpp"
#include "selsp/core/files.hpp"
#include "selsp/core/memory.hpp"
#include "selsp/formats/plant_text.hpp"
#include "selsp/methods/avi_method.hpp"
#include "selsp/methods/built_in.hpp"
#include "selsp/methods/optimal_method.hpp"
#include "selsp/methods/saved_rule.hpp"
#include "selsp/methods/td_method.hpp"

namespace selsp {

MethodCatalogue::MethodCatalogue()
    : methods_{optimal_method(),
               common_cycle_method(),
               fixed_cycle_method(),
               preemptive_cycle_method(),
               textbook_base_stock_method(),
               base_stock_method(),
               can_order_method(),
               adaptive_method(),
               avi_separable_method(),
               avi_pairwise_method(),
               td_pairwise_method(),
               learned_method(),
               first_in_sequence_method(),
               lowest_cover_method(),
               fixed_pitch_method(),
               basic_period_method(),
               emq_method(),
               doll_whybark_method(),
               fransoo_method()},
      built_in_(methods_.size()) {}

void MethodCatalogue::add(Method method) {
  const Method* other = look_up(method.name);
  if (other != nullptr && other >= added().data())
    throw InputError(fmt::format("'{}' has been added already", method.name));
  if (other != nullptr || method.name.empty())
    throw InputError(fmt::format(
        "'{}' cannot name a policy of your own: it is empty, or a built-in one's", method.name));
  methods_.push_back(std::move(method));
}

const Method* MethodCatalogue::look_up(const std::string& name) const {
  const std::string lowered = lower_case(name);
  for (std::size_t i = 0; i < methods_.size() && !name.empty(); ++i) {
    const Method& method = methods_[i];
    if (i < built_in_ ? lowered == method.name || lowered == lower_case(method.label)
                      : name == method.name)
      return &method;
  }
  return nullptr;
}

const Method& MethodCatalogue::find(const std::string& name) const {
  if (const Method* method = look_up(name)) return *method;
  std::vector<std::string> names(methods_.size());
  std::ranges::transform(methods_, names.begin(), &Method::name);
  throw InputError(fmt::format("unknown policy '{}'; {}", name, suggestion(name, names)));
}

std::vector<Setting> MethodCatalogue::own_settings(bool trainings) const {
  std::vector<Setting> found;
  for (const Method& method : methods_) {
    if ((method.kind == Method::Kind::training) != trainings) continue;
    for (const Setting& setting : method.settings) {
      if (std::ranges::count(found, setting.key, &Setting::key) == 0) found.push_back(setting);
    }
  }
  return found;
}

std::vector<Setting> MethodCatalogue::settings() const {
  std::vector<Setting> all;
  for (const auto& part :
       {effort_settings(), search_settings(), own_settings(false), own_settings(true)})
    all.insert(all.end(), part.begin(), part.end());
  return all;
}

void MethodCatalogue::require_own_settings(const Method& method,
                                           const MethodOptions& options) const {
  if (method.kind != Method::Kind::training) return;
  for (const Setting& setting : own_settings(true)) {
    if (setting.given(options) &&
        std::ranges::count(method.settings, setting.key, &Setting::key) == 0)
      throw InputError(fmt::format("{} is a setting of other trainings alone", setting.key));
  }
}

SharedPolicy MethodCatalogue::load(const std::filesystem::path& path) const {
  // Archives may be as large as memory allows.
  const double limit =
      looks_like_archive(first_bytes(path)) ? memory_limit() / 4 : TomlTable::max_bytes;
  return parse(read_file(path, limit), path.string());
}

SharedPolicy MethodCatalogue::parse(std::string bytes, const std::string& file_name) const {
  if (looks_like_archive(bytes)) {
    return about(file_name, [&] {
      Archive archive = Archive::for_reading(std::move(bytes));
      std::string name;
      std::string plant_toml;
      archive.fields(name, plant_toml);
      const Method* method = look_up(name);
      if (method != nullptr && method->read)
        return method->read(archive, parse_plant(plant_toml, "the archive's plant"));
      throw InputError(
          fmt::format("the archive holds '{}', which this selsp does not know. A value function on "
                      "a basis of your own opens only in a program that adds that basis",
                      name));
    });
  }
  const TomlTable file = TomlTable::parse(decode(std::move(bytes), file_name).text, file_name);
  if (!file.has("policy")) file.fail("policy", "policy is missing, so this is no policy file");
  const std::string name = file.required("policy", &TomlTable::text);
  const SharedRule rule = about(file.place("policy"), [&] { return find(name).rule; });
  if (!rule) file.fail("policy", fmt::format("'{}' is not a rule with settings", name));
  return std::make_shared<SavedRule>(rule, read_settings(rule->rule, file));
}

}  // namespace selsp
