#include "selsp/study/study_folder.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "selsp/core/error.hpp"
#include "selsp/core/files.hpp"
#include "selsp/formats/plant_text.hpp"
#include "selsp/formats/toml_table.hpp"

namespace selsp {
namespace fs = std::filesystem;
namespace {

constexpr const char* record_name = "record.toml";

TomlTable read_toml(const fs::path& path) {
  return TomlTable::parse(read_text(path, TomlTable::max_bytes), path.string());
}

std::string toml_list(const std::set<std::string>& texts) {
  std::vector<std::string> quoted;
  quoted.reserve(texts.size());
  for (const std::string& text : texts) quoted.push_back(toml_string(text));
  return fmt::format("[{}]", fmt::join(quoted, ", "));
}

bool is_partial(const fs::path& path) { return path.extension() == ".partial"; }

void write_if_changed(const fs::path& path, const std::string& content) {
  if (!fs::exists(path) || read_text(path, TomlTable::max_bytes) != content)
    write_file(path, content);
}

}  // namespace

void StudyFolder::check(bool update) const {
  protect_inputs();
  std::error_code missing;
  bool occupied = false;
  // Listed before the record is looked for, since another shard may be writing its first files.
  for (const auto& entry : fs::directory_iterator(path_, missing)) {
    const fs::path name = entry.path().filename();
    occupied =
        occupied || name == "results.csv" || name == "times.csv" || name == "report.html" ||
        name == "plants" || name == "analysis" ||
        (name == "spec.toml" && read_file(entry.path(), TomlTable::max_bytes) != study_.text);
  }
  if (!fs::exists(path_ / record_name)) {
    if (!occupied) return;
    throw InputError(fmt::format(
        "{}: is no study's folder, and holds files that a study would overwrite", path_.string()));
  }
  const TomlTable record = read_toml(path_ / record_name);
  if (record.required("format", &TomlTable::whole_number) > format_version)
    record.fail("format", "this study is from a newer selsp");
  if (!update && record.required("fingerprint", &TomlTable::text) != study_.fingerprint) {
    throw InputError(fmt::format(
        "{}: holds a study with other jobs: the spec or one of its plants has changed since {} was "
        "run. Give another folder, or --update to keep the jobs that are the same",
        path_.string(), (path_ / "spec.toml").string()));
  }
}

void StudyFolder::protect_inputs() const {
  for (const char* name : {record_name, "results.csv", "times.csv", "report.html"})
    study_.inputs.protect_from(path_ / name);
  // These are left alone if they are as they would be written.
  const auto protect_unless_same = [&](const fs::path& path, const std::string& content) {
    if (fs::exists(path) && read_text(path, TomlTable::max_bytes) != content)
      study_.inputs.protect_from(path);
  };
  protect_unless_same(path_ / "spec.toml", study_.text);
  for (const StudyPlant& entry : study_.plants) {
    if (entry.plant) protect_unless_same(path_ / "plants" / (entry.label + ".toml"), entry.text());
  }
  std::error_code missing;
  for (const auto& table : fs::directory_iterator(path_ / "analysis", missing))
    study_.inputs.protect_from(table.path());
}

void StudyFolder::prepare() const {
  fs::create_directories(path_ / "jobs");
  write_record({});
  write_if_changed(path_ / "spec.toml", study_.text);
  fs::create_directories(path_ / "plants");
  for (const StudyPlant& entry : study_.plants) {
    if (entry.plant) write_if_changed(path_ / "plants" / (entry.label + ".toml"), entry.text());
  }
}

fs::path StudyFolder::job_path(const Job& job) const { return path_ / "jobs" / (job.id + ".toml"); }

bool StudyFolder::has(const Job& job) const { return !path_.empty() && fs::exists(job_path(job)); }

std::optional<JobResult> StudyFolder::load(const Job& job) const try {
  if (!has(job)) return std::nullopt;
  const TomlTable file = read_toml(job_path(job));
  const TomlTable run = file.required("run", &TomlTable::table);
  JobResult result{.version = run.required("version", &TomlTable::text),
                   .machine = run.required("machine", &TomlTable::text),
                   .seconds = run.required("seconds", &TomlTable::number)};
  for (const TomlTable& table : file.tables("result")) {
    MethodResult& method = result.methods.emplace_back(
        MethodResult{.method = table.required("method", &TomlTable::text),
                     .status = table.required("status", &TomlTable::text),
                     .note = table.required("note", &TomlTable::text),
                     .reference = table.required("reference", &TomlTable::text),
                     .policy_file = table.required("policy_file", &TomlTable::text),
                     .seconds = table.required("seconds", &TomlTable::number)});
    const TomlTable figures = table.required("figures", &TomlTable::table);
    for (const std::string& key : figures.keys())
      method.figures[key] = figures.required(key, &TomlTable::number);
  }
  return result;
} catch (const InputError&) {
  return std::nullopt;
}

void StudyFolder::save(const Job& job, const JobResult& result) const {
  std::string toml;
  for (const MethodResult& method : result.methods) {
    toml += fmt::format(
        "[[result]]\nmethod = {}\nstatus = {}\nnote = {}\nreference = {}\npolicy_file = {}\n"
        "seconds = {:.3f}\n[result.figures]\n",
        toml_string(method.method), toml_string(method.status), toml_string(method.note),
        toml_string(method.reference), toml_string(method.policy_file), method.seconds);
    for (const auto& [key, value] : method.figures)
      toml += fmt::format("{} = {}\n", toml_string(key), toml_number(value));
    toml += '\n';
  }
  // Last, so that a record cut short by a crash of the system is seen to be incomplete.
  toml +=
      fmt::format("[run]\nplant = {}\nseed = {}\nseconds = {:.3f}\nversion = {}\nmachine = {}\n",
                  toml_string(study_.plants[job.plant].label), job.seed, result.seconds,
                  toml_string(result.version), toml_string(result.machine));
  write_file(job_path(job), toml);
}

void StudyFolder::write_record(const std::vector<std::optional<JobResult>>& results) const {
  std::set<std::string> versions;
  std::set<std::string> machines;
  int finished = 0;
  double seconds = 0;
  for (const auto& result : results) {
    if (!result) continue;
    versions.insert(result->version);
    machines.insert(result->machine);
    ++finished;
    seconds += result->seconds;
  }
  write_file(
      path_ / record_name,
      fmt::format("format = {}\nname = {}\nfingerprint = {}\nseeds = [{}]\njobs = {}\n"
                  "finished = {}\nprocessor_seconds = {:.0f}\nversions = {}\nmachines = {}\n",
                  format_version, toml_string(study_.name), toml_string(study_.fingerprint),
                  fmt::join(study_.seeds, ", "), study_.jobs.size(), finished, seconds,
                  toml_list(versions), toml_list(machines)));
}

void StudyFolder::remove_leftovers() const {
  std::error_code gone;
  for (const char* part : {"jobs", "policies"}) {
    std::vector<fs::path> leftovers;
    for (const auto& entry : fs::recursive_directory_iterator(path_ / part, gone)) {
      if (is_partial(entry.path())) leftovers.push_back(entry.path());
    }
    for (const fs::path& leftover : leftovers) fs::remove(leftover, gone);
  }
}

}  // namespace selsp
