#include "selsp/study/results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "selsp/study/analysis_tables.hpp"

namespace selsp {
namespace fs = std::filesystem;
namespace {

using JobResults = std::vector<std::optional<JobResult>>;
using Names = std::vector<std::string>;

void add_once(Names& names, const std::string& name) {
  if (std::ranges::find(names, name) == names.end()) names.push_back(name);
}

Labels plant_labels(const StudyPlant& entry) {
  Labels labels(entry.factors.begin(), entry.factors.end());
  labels["plant"] = entry.label;
  labels["products"] = entry.plant ? std::to_string(entry.plant->size()) : "";
  return labels;
}

Names plant_factors(const Study& study) {
  Names names{"products"};
  for (const StudyPlant& plant : study.plants) {
    for (const auto& factor : plant.factors) add_once(names, factor.first);
  }
  return names;
}

/// A table whose rows begin with the columns that tell them apart.
class KeyedTable {
 public:
  KeyedTable(const Study& study, const Names& more) : study_(study) {
    keys_ = plant_factors(study);
    keys_.insert(keys_.begin(), "plant");
    keys_.emplace_back("method");
    for (const MethodSet& set : study.method_sets) {
      for (const auto& setting : set.settings) add_once(keys_, setting.first);
    }
    keys_.emplace_back("seed");
    table.title = "Results";
    table.columns = keys_;
    table.columns.insert(table.columns.end(), more.begin(), more.end());
  }

  std::vector<DataTable::Cell>& add_row(const Job& job, const MethodResult& result) {
    Labels labels = plant_labels(study_.plants[job.plant]);
    const Factors& settings = study_.method_sets[job.methods].settings;
    labels.insert(settings.begin(), settings.end());
    labels.insert({{"method", result.method}, {"seed", std::to_string(job.seed)}});
    auto& row = table.rows.emplace_back();
    for (const std::string& key : keys_) {
      const std::string& label = label_of(labels, key);
      row.push_back(key == "plant" ? DataTable::Cell(label) : cell_from(label));
    }
    return row;
  }

  DataTable table;

 private:
  const Study& study_;
  Names keys_;
};

template <class Visit>
void for_each_result(const Study& study, const JobResults& results, const Visit& visit) {
  for (std::size_t i = 0; i < results.size(); ++i) {
    const std::optional<JobResult>& result = results[i];
    if (!result) continue;
    for (const MethodResult& method : result->methods) visit(study.jobs[i], method);
  }
}

DataTable result_rows(const Study& study, const JobResults& results) {
  Names figures{"cost", "half_width", "gap", "lower"};
  std::set<std::string> others;
  for_each_result(study, results, [&](const Job&, const MethodResult& result) {
    for (const auto& figure : result.figures) others.insert(figure.first);
  });
  for (const std::string& name : others) add_once(figures, name);
  Names columns{"status", "reference"};
  columns.insert(columns.end(), figures.begin(), figures.end());
  columns.insert(columns.end(), {"policy_file", "note"});
  KeyedTable keyed(study, columns);
  for_each_result(study, results, [&](const Job& job, const MethodResult& result) {
    auto& row = keyed.add_row(job, result);
    row.insert(row.end(), {result.status, result.reference});
    for (const std::string& name : figures)
      row.push_back(result.figures.contains(name) ? result.figures.at(name) : DataTable::Cell());
    row.insert(row.end(), {result.policy_file, result.note});
  });
  return std::move(keyed.table);
}

DataTable time_rows(const Study& study, const JobResults& results) {
  KeyedTable keyed(study, {"seconds"});
  for_each_result(study, results, [&](const Job& job, const MethodResult& result) {
    if (result.status == "done") keyed.add_row(job, result).emplace_back(result.seconds);
  });
  return std::move(keyed.table);
}

Observations observe(const Study& study, const JobResults& results) {
  Observations observations{.factors = plant_factors(study)};
  std::map<std::pair<std::size_t, std::uint64_t>, std::size_t> cases;
  std::map<std::pair<std::size_t, std::string>, std::size_t> variants;
  std::map<std::string, int> uses;
  for_each_result(study, results, [&](const Job& job, const MethodResult& result) {
    if (result.status != "done" || result.method == cyclic_schedule) return;
    const auto [one, new_case] = cases.emplace(std::pair(job.plant, job.seed), cases.size());
    if (new_case) observations.cases.push_back({plant_labels(study.plants[job.plant])});
    const auto [variant, fresh] =
        variants.emplace(std::pair(job.methods, result.method), variants.size());
    if (fresh) {
      const Factors& settings = study.method_sets[job.methods].settings;
      observations.variants.push_back({result.method, {settings.begin(), settings.end()}});
      observations.variants.back().factors["method"] = result.method;
      observations.variants.back().exact =
          study.catalogue.find(result.method).kind == Method::Kind::exact;
      ++uses[result.method];
    }
    observations.cases[one->second].entries[variant->second] = {result.figures, result.reference,
                                                                result.seconds};
  });
  for (Observations::Variant& variant : observations.variants) {
    if (uses[variant.label] == 1) continue;
    for (const auto& [key, value] : variant.factors) {
      if (key != "method") variant.label += fmt::format(" {}={}", key, value);
    }
  }
  return observations;
}

StudyResults write_tables(const Study& study, const StudyFolder& folder, const JobResults& jobs) {
  StudyResults results{.rows = result_rows(study, jobs), .observations = observe(study, jobs)};
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    const std::optional<JobResult>& job = jobs[i];
    results.finished += job ? 1 : 0;
    if (job && job->failed())
      results.failures.push_back(study.plants[study.jobs[i].plant].label + ": " +
                                 job->methods.front().note);
  }
  write_file(folder.path() / "results.csv", to_csv(results.rows));
  write_file(folder.path() / "times.csv", to_csv(time_rows(study, jobs)));
  fs::create_directories(folder.path() / "analysis");
  for (DataTable& table : analyse(results.observations, study.analysis)) {
    const fs::path path = folder.path() / "analysis" / (table.name + ".csv");
    if (table.rows.empty()) {
      fs::remove(path);
      continue;
    }
    write_file(path, to_csv(table));
    results.analysis.push_back(std::move(table));
  }
  folder.write_record(jobs);
  return results;
}

}  // namespace

StudyResults publish_results(const Study& study, const StudyFolder& folder,
                             const std::function<void(const StudyResults&)>& write_more) {
  JobResults jobs(study.jobs.size());
  const auto load_more = [&] {
    bool found = false;
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      if (jobs[i]) continue;
      jobs[i] = folder.load(study.jobs[i]);
      found |= jobs[i].has_value();
    }
    return found;
  };
  load_more();
  for (;;) {
    StudyResults results = write_tables(study, folder, jobs);
    if (write_more) write_more(results);
    if (load_more()) continue;
    if (results.finished == jobs.size()) folder.remove_leftovers();
    return results;
  }
}

}  // namespace selsp
