#include "selsp/methods/archived_policy.hpp"

#include "selsp/formats/plant_text.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/policy/reordered.hpp"

namespace selsp {

static_assert(sizeof(int) == 4, "archives hold int as four bytes");

std::unique_ptr<Policy> ArchivedPolicy::on(const Plant& other) const {
  require_fit(name_, misfit(other));
  return match_by_name(on_own_plant(), plant_.product_names(), other);
}

// It decides unit by unit on whole stocks; other times or a horizon only change its score.
std::string ArchivedPolicy::misfit(const Plant& other) const {
  return other.whole_units() && !other.lots() ? "" : markov_misfit(other);
}

std::string ArchivedPolicy::file_contents() const {
  Archive archive = Archive::for_writing(format_version());
  std::string own_name = name_;
  std::string plant_toml = plant_to_toml(plant_);
  archive.fields(own_name, plant_toml);
  write_fields(archive);
  return archive.finish();
}

std::string ArchivedPolicy::how_it_works() const {
  return "This policy has a decision for every combination of stocks, and no levels to read. Ask "
         "selsp next for each decision.";
}

std::string ArchivedPolicy::why(const Advice& advice, const Plant& /*other*/) const {
  return advice.product == no_product ? "At these stocks, waiting has the lowest expected cost."
                                      : "At these stocks the learned policy rates it best.";
}

void transfer(Archive& archive, LearningCurve& curve) {
  std::vector<double> flat;
  for (const CurvePoint& point : curve.points) flat.insert(flat.end(), {point.work, point.cost});
  archive.fields(curve.stretch_cost, curve.stretch_time, flat);
  curve.points.clear();
  for (std::size_t i = 0; i + 1 < flat.size(); i += 2) {
    Archive::require(flat[i] >= 0 && flat[i] < 1e18);
    curve.points.push_back({flat[i], flat[i + 1]});
  }
}

void transfer(Archive& archive, PathPosition& at) {
  archive.fields(at.tape, at.customer, at.time, at.setup, at.stock, at.holding_rate);
}

void require_limits(const StockLimits& limits, const Plant& plant) {
  require_per_product(limits.caps, plant, 0);
  Archive::require(limits.backlogs.empty() != plant.backorders());
  if (plant.backorders()) require_per_product(limits.backlogs, plant, 0);
  for (int n = 0; n < plant.size(); ++n) Archive::require(limits.caps[n] <= plant.stock_limit(n));
}

void require_position(const PathPosition& at, const Plant& plant, const StockLimits& limits) {
  Archive::require(at.setup >= no_product && at.setup < plant.size() &&
                   std::ssize(at.stock) == plant.size());
  for (int n = 0; n < plant.size(); ++n) {
    const double stock = at.stock[n];
    Archive::require(stock >= -limits.backlog(n) && stock <= limits.caps[n] &&
                     stock == std::floor(stock));
  }
}

}  // namespace selsp
