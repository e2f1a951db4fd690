#include "selsp/spreadsheets/headers.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <optional>

#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"
#include "selsp/spreadsheets/units.hpp"

namespace selsp {
namespace {

/// Headings without their spaces and units, the better ones first. A key always matches itself.
const std::map<std::string, std::string_view>& synonyms() {
  static const std::map<std::string, std::string_view> all{
      {"name",
       "product sku item article part material productcode productid itemcode itemid itemno "
       "itemnumber partno partnumber articleno articlenumber productname itemname materialnumber "
       "materialno materialcode stockcode skuid skucode productno productnumber itemnbr artikel "
       "artikelnummer artikelnr produkt produit producto produto code id"},
      {"demand_mean",
       "demand meandemand averagedemand avgdemand demandavg demandaverage demandrate mean sales "
       "usage"},
      {"demand_variance", "variance var"},
      {"demand_sd", "sd std stddev stdev standarddeviation stddeviation standarddev sigma σ"},
      {"demand_cv", "cv coefficientofvariation"},
      {"unit_time",
       "cycletime processingtime processtime productiontime runtime timeperunit secondsperunit "
       "minutesperunit hoursperunit"},
      {"production_rate",
       "rate runrate speed linespeed throughput output outputrate unitsperhour unitsperminute "
       "piecesperhour cyclesperhour cyclesperminute shotsperhour strokesperminute"},
      {"units_per_cycle", "partspercycle piecespercycle partspershot cavities"},
      {"min_lot",
       "minimumlot minlotsize minimumlotsize minrun minimumrun minrunsize minimumrunsize "
       "minrunlength minimumrunlength minrunqty minrunquantity minbatch minimumbatch minbatchsize "
       "minimumbatchsize moq minorderqty minorderquantity minimumorderquantity minruntime "
       "minimumruntime"},
      {"lot_multiple",
       "multiple batchmultiple ordermultiple runmultiple lotsizemultiple packsize casepack "
       "roundingvalue lotincrement"},
      {"setup_time", "setup changeovertime changeover"},
      {"setup_cost", "changeovercost costpersetup"},
      {"unit_cost", "productioncost variablecost costperunit"},
      {"holding_cost", "holding carryingcost inventorycost storagecost inventoryholdingcost"},
      {"lost_sale_cost", "lostsalescost lostsale lostsales shortagecost stockoutcost"},
      {"backorder_cost", "backlogcost backorder"},
      {"fill_rate", "targetfillrate fillratetarget"},
      {"cycle_service", "cycleservicelevel"},
      {"max_stock", "maximumstock maxinventory storagecapacity stocklimit"},
      {"initial_stock",
       "openingstock startingstock currentstock stock onhand stockonhand inventory"},
      {"interarrival_cv", ""},
      {"order_size_cv", ""},
      {"setup_time_cv", ""},
      {"unit_time_cv", ""},
      {"date",
       "orderdate day datetime timestamp salesdate deliverydate duedate shipdate invoicedate datum "
       "fecha"},
      {"quantity",
       "qty orderquantity orderqty quantityordered ordered units demand unitssold sold pieces "
       "cases volume orders sales amount unitsales"},
      {"stock", "onhand stockonhand currentstock inventory instock stocklevel quantity qty units"},
      {"from", "fromproduct fromsku fromitem previous before"},
      {"to", "toproduct tosku toitem next after"},
      {"time", "changeovertime setuptime duration changeover setup minutes hours min"},
      {"cost", "changeovercost setupcost"},
      {"value", ""},
      {"reorder_point", "rop reorderlevel min minimum minstock"},
      {"order_up_to", "orderuptolevel max maximum maxstock targetstock"}};
  return all;
}

std::string run_together(const std::vector<std::string>& words) {
  return fmt::format("{}", fmt::join(words, ""));
}

/// The lower the better; nothing if the name is not one for the key.
std::optional<std::size_t> rank_for(const std::string& key, const std::string& name) {
  if (name.empty()) return std::nullopt;
  const std::size_t found = fmt::format(" {} {} ", run_together(words_of(key)), synonyms().at(key))
                                .find(" " + name + " ");
  return found == std::string::npos ? std::nullopt : std::optional(found);
}

/// A heading, as the name and the unit that it may be split into.
struct Heading {
  explicit Heading(std::string_view text) {
    const std::size_t bracket = std::min(text.find_first_of("(["), text.size());
    words = words_of(text.substr(0, bracket));
    bracketed = text.substr(bracket);
    std::erase_if(bracketed, [](char letter) {
      return std::string_view("()[]").find(letter) != std::string_view::npos;
    });
    const auto adjective = std::ranges::find_if(words, [](const std::string& word) {
      return names_time(word) && (word.ends_with("ly") || word == "annual");
    });
    if (words.size() > 1 && adjective != words.end()) {
      bracketed += " per " + *adjective;
      words.erase(adjective);
    }
  }

  /// The unit if the heading's first words are a name for the key, with the rank of that name.
  [[nodiscard]] std::optional<std::pair<std::size_t, std::string>> as(
      const std::string& key) const {
    // "Std dev of demand" and "Demand std dev" are alike.
    if (listed(" demand_sd demand_variance demand_cv ", key) && words.size() > 1 &&
        run_together(words) != run_together(words_of(key))) {
      Heading shorter = *this;
      if (std::erase_if(shorter.words, [](const std::string& word) {
            return listed(" demand sales usage of ", word);
          }) > 0)
        return shorter.as(key);
    }
    // "from_sku_id", "Product to"
    if ((key == "from" || key == "to") && words.size() > 1 &&
        any_listed(" from ", words) != any_listed(" to ", words) &&
        (words.front() == key || words.back() == key))
      return std::pair(std::size_t{100}, std::string());
    for (auto end = words.end(); end != words.begin(); --end) {
      if (const auto rank = rank_for(key, run_together({words.begin(), end}))) {
        // A name such as "units per hour" is its own unit.
        const bool own_unit = key != "min_lot" && key != "reorder_point" &&
                              key != "units_per_cycle" &&
                              (std::all_of(words.begin(), end, is_unit_word) ||
                               (end - words.begin() > 1 && names_time(words[0])));
        return std::pair(
            *rank, fmt::format("{} {}", fmt::join(own_unit ? words.begin() : end, words.end(), " "),
                               bracketed));
      }
      if (!is_unit_word(end[-1])) break;
    }
    return std::nullopt;
  }

  /// For a column that the user has mapped, whose name may be anything.
  [[nodiscard]] std::string unit() const {
    auto start = words.end();
    while (start != words.begin() && is_unit_word(start[-1])) --start;
    return fmt::format("{} {}", fmt::join(start, words.end(), " "), bracketed);
  }

  std::vector<std::string> words;
  std::string bracketed;
};

constexpr std::size_t longest_heading = 200;

struct Claim {
  std::size_t rank = 0;  ///< 0 if the user has mapped it.
  Header::Column column;
};

std::map<std::string, std::vector<Claim>> claims_in(const Sheet& sheet, std::size_t row,
                                                    const std::vector<std::string>& keys) {
  std::map<std::string, std::vector<Claim>> claims;
  for (std::size_t column = 0; column < sheet.width(row); ++column) {
    const std::string_view text = sheet.cell(row, column);
    if (text.size() > longest_heading || plain_number(text)) continue;
    const Heading heading(text);
    bool taken = false;
    for (const std::string& key : keys) {
      if (!is_mapped(sheet.options(), key, text)) continue;
      claims[key].push_back({0, {column, heading.unit(), true}});
      taken = true;
    }
    // The longest name wins: "setup cost" is no setup time in the unit "cost".
    std::optional<std::pair<std::string, Claim>> best;
    for (const std::string& key : keys) {
      const auto match = taken ? std::nullopt : heading.as(key);
      if (match && (!best || match->second.size() < best->second.column.unit.size()))
        best = {key, {match->first + 1, {column, match->second}}};
    }
    if (best) claims[best->first].push_back(best->second);
  }
  return claims;
}

}  // namespace

Header::Header(const Sheet& source, const std::vector<std::string>& keys) : sheet(source) {
  std::map<std::string, std::vector<Claim>> best;
  for (std::size_t tried = 0; tried < std::min(sheet.rows(), Sheet::most_title_rows); ++tried) {
    auto claims = claims_in(sheet, tried, keys);
    if (claims.size() <= best.size()) continue;
    best = std::move(claims);
    row = tried;
  }
  for (auto& [key, claims] : best) {
    std::ranges::stable_sort(claims, {}, &Claim::rank);
    columns[key] = claims.front().column;
    if (claims.size() == 1) continue;
    const auto first = quoted_cell(sheet.cell(row, claims[0].column.index));
    const auto second = quoted_cell(sheet.cell(row, claims[1].column.index));
    if (claims[0].rank == claims[1].rank || (claims[0].rank > 1 && key != "name")) {
      sheet.fail(row, claims[1].column.index,
                 fmt::format("both '{0}' and '{1}' could be {2}; choose with --column '{2}={0}' or "
                             "--column '{2}={1}'",
                             sheet.cell(row, claims[0].column.index),
                             sheet.cell(row, claims[1].column.index), key));
    }
    if (claims[0].rank > 0)
      sheet.warn(fmt::format("{} is taken as {}, and not {}", first, key, second));
  }
}

const Header::Column& Header::require(const std::string& key) const {
  if (has(key)) return columns.at(key);
  std::vector<std::string> found;
  for (std::size_t column = 0; column < std::min<std::size_t>(sheet.width(row), 20); ++column)
    found.push_back(quoted_cell(sheet.cell(row, column)));
  throw InputError(
      fmt::format("{}: no column is {}; name it with --column {}=HEADER. The columns are {}",
                  sheet.place(row), key, key, fmt::join(found, ", ")));
}

void Header::report_others(const std::vector<std::string>& keys) const {
  std::vector<std::string> unused;
  for (std::size_t column = 0; column < sheet.width(row); ++column) {
    const std::string_view text = sheet.cell(row, column);
    const auto is_this = [&](const auto& entry) { return entry.second.index == column; };
    if (text.empty() || std::ranges::any_of(columns, is_this)) continue;
    const std::string name = run_together(Heading(text.substr(0, 100)).words);
    for (const std::string& key : keys) {
      if (has(key) || key.size() < 8 || listed(" lot_multiple units_per_cycle ", key) ||
          edit_distance(name, run_together(words_of(key))) > 2)
        continue;
      sheet.fail(row, column,
                 fmt::format("unknown header {}; did you mean '{}'?", quoted_cell(text), key));
    }
    if (unused.size() < 20) unused.push_back(quoted_cell(text));
  }
  if (!unused.empty())
    sheet.warn(
        fmt::format("columns not used: {}; --column KEY=HEADER maps one", fmt::join(unused, ", ")));
}

bool is_mapped(const TableOptions& options, const std::string& key, std::string_view heading) {
  return heading.size() <= longest_heading &&
         std::ranges::any_of(options.columns, [&](const auto& mapping) {
           if (mapping.first != key) return false;
           const std::string wanted = run_together(words_of(mapping.second));
           return wanted.empty() ? !heading.empty() && heading == mapping.second
                                 : wanted == run_together(words_of(heading)) ||
                                       wanted == run_together(Heading(heading).words);
         });
}

bool is_heading_for(const std::string& key, std::string_view heading) {
  return heading_rank(key, heading) != std::string::npos;
}

std::size_t heading_rank(const std::string& key, std::string_view heading) {
  const auto match = heading.size() <= longest_heading ? Heading(heading).as(key) : std::nullopt;
  return match ? match->first : std::string::npos;
}

const std::vector<std::string>& mappable_keys() {
  static const std::vector<std::string> keys = [] {
    std::vector<std::string> all;
    for (const auto& entry : synonyms()) all.push_back(entry.first);
    return all;
  }();
  return keys;
}

}  // namespace selsp
