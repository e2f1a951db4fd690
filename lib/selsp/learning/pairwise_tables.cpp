#include "selsp/learning/pairwise_tables.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>

#include "selsp/core/memory.hpp"
#include "selsp/learning/linear_cells.hpp"
#include "selsp/learning/table_pass.hpp"

namespace selsp {
namespace {

/// Stocks above so many times the usual level share the last bin.
constexpr double top_over_level = 1.5;
/// A backlog gets fewer bins than as much stock.
constexpr float backlog_share = 0.7F;
constexpr int own_knots = 10;
constexpr int pair_knots = 10;
/// The total stock mostly lies within this range of this share of the full one.
constexpr double usual_total = 0.55;
constexpr double total_range = 0.3;
// The factors of the weights in a cell, which set how fast each kind learns.
constexpr float single_bin_factor = 0.3F;
constexpr float own_factor = 1;
constexpr float shared_pair_factor = 2;

PairwiseTables::Between between_knots(int bin, int bins, int knots) {
  const double place = bins > 1 ? bin * (knots - 1.0) / (bins - 1) : 0;
  const int low = std::min(static_cast<int>(place), knots - 2);
  return {low, static_cast<float>(place - low)};
}

void add_cell(float* sum, const float* cell, std::size_t size, float factor) {
  for (std::size_t i = 0; i < size; i += 4)
    Eigen::Map<Eigen::Array4f>(sum + i) += factor * Eigen::Map<const Eigen::Array4f>(cell + i);
}

}  // namespace

PairwiseTables::PairwiseTables(const Plant& plant, Strides strides, int bins, int pair_bins)
    : strides_(std::move(strides)),
      bins_(bins),
      pair_bins_(pair_bins),
      knots_(std::clamp(pair_bins, 2, pair_knots)),
      week_length_(plant.week_length()),
      working_share_(plant.working_share()) {
  const double products = strides_.products();
  require_memory(Cell::copies * sizeof(float) * Cell::size(strides_) * layers * products *
                     (bins + products * knots_ * knots_),
                 "the tables of pairs");
  for (int n = 0; n < strides_.products(); ++n) {
    const double top = std::min(strides_.caps[n], top_over_level * strides_.levels[n]);
    floors_.push_back(backlog_share *
                      std::sqrt(static_cast<float>(std::min(strides_.depths[n], top))));
    per_height_.push_back(static_cast<float>(1 / (floors_.back() + std::sqrt(top) + 1e-30)));
  }
  for (int n = 0; n < plant.size(); ++n) {
    unit_times_.push_back(plant[n].demand_mean > 0 ? plant[n].unit_time : 0);
    full_total_ += unit_times_[n] * strides_.levels[n];
  }
  for (int bin = 0; bin < pair_bins; ++bin)
    pair_places_.push_back(between_knots(bin, pair_bins, knots_));
  share_out_singles();
  share_out_pairs();
}

float PairwiseTables::height(int product, double stock) const {
  const float root = std::sqrt(std::abs(static_cast<float>(stock)));
  const float place = floors_[product] + (stock < 0 ? -backlog_share * root : root);
  return std::clamp(place * per_height_[product], 0.0F, 0.9999F);
}

float PairwiseTables::total_height(std::span<const double> stock) const {
  double total = 0;
  for (std::size_t n = 0; n < stock.size(); ++n) total += unit_times_[n] * stock[n];
  const double off = (total / full_total_ - usual_total) / total_range;
  return static_cast<float>(0.5 + 0.4999 * off / std::sqrt(1 + off * off));
}

double PairwiseTables::total_at(double height) const {
  const double off = (height - 0.5) / 0.4999;
  if (off <= -1) return -unlimited;
  return full_total_ * (usual_total + total_range * off / std::sqrt(1 - off * off));
}

float PairwiseTables::time_height(double time) const {
  return 0.9999F * static_cast<float>(week_length_ > 0
                                          ? share_of_week(time, week_length_, working_share_)
                                          : time - std::floor(time));
}

double PairwiseTables::stock_at(int product, double height) const {
  const double root = height / per_height_[product] - floors_[product];
  return root < 0 ? -std::pow(root / backlog_share, 2) : root * root;
}

void PairwiseTables::share_out_singles() {
  const int shared = own_cells();
  const int first_own = shared + layers * own_knots;
  for (int n = 0; n < strides_.products(); ++n) {
    for (int layer = 0; layer < layers; ++layer) {
      for (int bin = 0; bin < bins_; ++bin) {
        const int cell = own_cell(n, layer, bin);
        const auto [low, high_share] = between_knots(bin, bins_, own_knots);
        shares_.push_back({cell, cell, single_bin_factor});
        for (const int first : {shared, first_own + n * layers * own_knots}) {
          const int knot = first + layer * own_knots + low;
          shares_.push_back({cell, knot, own_factor * (1 - high_share)});
          shares_.push_back({cell, knot + 1, own_factor * high_share});
        }
      }
    }
  }
  weight_cells_ = first_own + strides_.products() * layers * own_knots;
  overlap_ = single_bin_factor + 2 * own_factor;
}

void PairwiseTables::share_out_pairs() {
  const int products = strides_.products();
  const int table_size = knots_ * knots_;
  // The shared tables: of two stocks, with the time, and with the total.
  const int of_stocks = weight_cells_;
  const int of_time = of_stocks + layers * table_size;
  const int of_total = of_time + layers * table_size;
  weight_cells_ = of_total + layers * table_size;
  const float root = std::sqrt(static_cast<float>(products));
  const auto share_out = [&](int n, int partner, int layer, int shared, float own, float common) {
    for (int knot = 0; knot < table_size; ++knot) {
      const int cell = pair_knot(n, partner, layer, 0, 0) + knot;
      shares_.push_back({cell, weight_cells_++, own_factor * own});
      shares_.push_back({cell, shared + layer * table_size + knot, shared_pair_factor * common});
    }
  };
  for (int n = 0; n < products; ++n) {
    for (int layer = 0; layer < layers; ++layer) {
      // A product has many pairs, but only one with the running product.
      const float common = layer == 2 ? 1 / root : 1 / (root * root);
      for (int other = 0; other < products; ++other) {
        if (other != n) share_out(n, other, layer, of_stocks, 1 / root, common);
      }
      if (heeds_time()) share_out(n, n, layer, of_time, 1 / root, 1 / root);
      share_out(n, total_partner(), layer, of_total, 1, 1);
    }
  }
  overlap_ += own_factor * (1 + root) + shared_pair_factor * (2 + 2 / root);
}

std::size_t PairwiseTables::weight_count() const {
  return static_cast<std::size_t>(weight_cells_) * Cell::size(strides_) + own_cells();
}

void PairwiseTables::prepare(std::span<const float> weights, AlignedVector<float>& prepared) const {
  const std::size_t size = Cell::size(strides_);
  prepared.assign(cells() * size + own_cells(), 0.0F);
  for (const Share& share : shares_)
    add_cell(&prepared[share.prepared * size], &weights[share.weights * size], size, share.factor);
  std::ranges::copy(weights.last(own_cells()), prepared.end() - own_cells());
}

void PairwiseTables::descend(AdamWeights& weights, std::span<const float> gradient,
                             const Step& step, std::vector<float>& scratch) const {
  const std::size_t size = Cell::size(strides_);
  std::vector<float>& of_weights = scratch;
  of_weights.assign(weight_count(), 0.0F);
  for (const Share& share : shares_)
    add_cell(&of_weights[share.weights * size], &gradient[share.prepared * size], size,
             share.factor);
  std::ranges::copy(gradient.last(own_cells()), of_weights.end() - own_cells());
  descend_cells(weights, of_weights, weight_cells_, strides_, overlap_, step);
}

std::unique_ptr<Approximator::Pass> PairwiseTables::pass(int steps, int rows) const {
  return table_pass(*this, steps, rows);
}

}  // namespace selsp
