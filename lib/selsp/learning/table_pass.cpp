#include "selsp/learning/table_pass.hpp"

#include <Eigen/Core>
#include <cmath>

#include "selsp/learning/linear_cells.hpp"

namespace selsp {
namespace {

/// Two neighbouring knots of a product's own stock lie side by side, and are handled as one.
template <int CellSize>
class TablePass final : public Approximator::Pass {
 public:
  TablePass(const PairwiseTables& tables, int steps, int rows)
      : tables_(tables),
        strides_(tables.strides()),
        layout_(strides_),
        rows_(rows),
        products_(strides_.products()),
        next_knot_(std::size_t{CellSize} * tables.knots()),
        next_layer_(tables.knots() * next_knot_),
        slopes_(static_cast<std::size_t>(tables.cells()) * CellSize),
        running_(static_cast<std::size_t>(steps) * rows),
        places_(running_.size() * (products_ + 2)) {}

  void observe(int step, int row, const Situation& situation) override {
    running_[step * rows_ + row] = situation.running();
    Place* places = places_of(step, row);
    const auto place_at = [&](float height) {
      return Place{static_cast<int>(height * tables_.bins()),
                   tables_.pair_place(static_cast<int>(height * tables_.pair_bins()))};
    };
    for (int n = 0; n < products_; ++n) places[n] = place_at(tables_.height(n, situation.stock[n]));
    places[products_ + 1] = place_at(tables_.total_height(situation.stock));
    if (tables_.heeds_time()) places[products_] = place_at(tables_.time_height(situation.time));
  }

  void forward(int step, std::span<const float> prepared, float* estimates) override {
    for (int row = 0; row < rows_; ++row, estimates += layout_.size) {
      estimates[0] = 0;
      for (int n = 0; n < products_; ++n) {
        TwoCells pairs = TwoCells::Zero();
        each_pair(step, row, n, [&](std::size_t at, float share) {
          pairs += share * Eigen::Map<const TwoCells>(&prepared[at]);
        });
        const float high = places_of(step, row)[n].pair.high_share;
        const std::size_t own = own_cell(step, row, n);
        Cell::Numbers sum;
        for (int i = 0; i < CellSize; ++i)
          sum[i] =
              prepared[own * CellSize + i] + (1 - high) * pairs[i] + high * pairs[CellSize + i];
        enter_cell(sum, n, strides_, layout_, estimates);
        estimates[layout_.slopes + n] = prepared[slopes_ + own];
      }
    }
  }

  void backward(int steps, std::span<const float> /*prepared*/, const float* of_estimates,
                std::span<float> gradient) override {
    for (int place = 0; place < steps * rows_; ++place, of_estimates += layout_.size) {
      const int step = place / rows_;
      const int row = place % rows_;
      for (int n = 0; n < products_; ++n) {
        const Cell::Numbers of_sum = cell_gradient(of_estimates, n, strides_, layout_);
        const float high = places_of(step, row)[n].pair.high_share;
        const std::size_t own = own_cell(step, row, n);
        TwoCells pairs;
        for (int i = 0; i < CellSize; ++i) {
          gradient[own * CellSize + i] += of_sum[i];
          pairs[i] = (1 - high) * of_sum[i];
          pairs[CellSize + i] = high * of_sum[i];
        }
        gradient[slopes_ + own] += of_estimates[layout_.slopes + n];
        each_pair(step, row, n, [&](std::size_t at, float share) {
          Eigen::Map<TwoCells>(&gradient[at]) += share * pairs;
        });
      }
    }
  }

 private:
  using TwoCells = Eigen::Array<float, 2 * CellSize, 1>;

  struct Place {
    int bin = 0;
    PairwiseTables::Between pair;
  };

  /// Of each product, then of the time, and then of the total stock.
  Place* places_of(int step, int row) {
    return &places_[static_cast<std::size_t>(step * rows_ + row) * (products_ + 2)];
  }

  [[nodiscard]] int own_layer(int step, int row, int product) const {
    const int running = running_[step * rows_ + row];
    return running == no_product ? 2 : static_cast<int>(running == product);
  }

  int own_cell(int step, int row, int product) {
    return tables_.own_cell(product, own_layer(step, row, product),
                            places_of(step, row)[product].bin);
  }

  /// Visits the knots around the situation in each of a product's tables of pairs.
  template <class Visit>
  void each_pair(int step, int row, int product, Visit visit) {
    const Place* places = places_of(step, row);
    const int running = running_[step * rows_ + row];
    std::size_t table =
        std::size_t{CellSize} * tables_.pair_knot(product, 0, 0, places[product].pair.low, 0);
    const auto around = [&](int layer, const PairwiseTables::Between& other) {
      const std::size_t at = table + layer * next_layer_ + other.low * next_knot_;
      visit(at, 1 - other.high_share);
      visit(at + next_knot_, other.high_share);
    };
    for (int other = 0; other < products_; ++other, table += PairwiseTables::layers * next_layer_) {
      if (other != product) {
        around(other == running ? 2 : static_cast<int>(product == running), places[other].pair);
      } else if (tables_.heeds_time()) {
        around(own_layer(step, row, product), places[products_].pair);
      }
    }
    around(own_layer(step, row, product), places[products_ + 1].pair);
  }

  const PairwiseTables& tables_;
  const Strides& strides_;
  EstimateLayout layout_;
  int rows_;
  int products_;
  // Distances in the prepared weights.
  std::size_t next_knot_;
  std::size_t next_layer_;
  std::size_t slopes_;
  std::vector<int> running_;
  std::vector<Place> places_;
};

}  // namespace

std::unique_ptr<Approximator::Pass> table_pass(const PairwiseTables& tables, int steps, int rows) {
  switch (Cell::size(tables.strides())) {
    case 4:
      return std::make_unique<TablePass<4>>(tables, steps, rows);
    case 8:
      return std::make_unique<TablePass<8>>(tables, steps, rows);
    default:
      return std::make_unique<TablePass<Cell::most_size>>(tables, steps, rows);
  }
}

}  // namespace selsp
