#include "selsp/learning/table_cells.hpp"

#include "selsp/learning/linear_cells.hpp"

namespace selsp {
namespace {

class CellLister {
 public:
  CellLister(const PairwiseTables& tables, std::span<const float> weights,
             const std::function<void(const TableCell&)>& visit)
      : tables_(tables), visit_(visit) {
    tables.prepare(weights, prepared_);
  }

  void list_singles(int product, int layer) const {
    TableCell cell{.product = product, .setup = static_cast<TableCell::Setup>(layer)};
    for (cell.bin = 0; cell.bin < tables_.bins(); ++cell.bin) {
      cell.from = tables_.stock_at(product, 1.0 * cell.bin / tables_.bins());
      cell.weights.clear();
      add(cell, tables_.own_cell(product, layer, cell.bin), 1);
      visit_(cell);
    }
  }

  void list_pairs(int product, int partner, int layer) const {
    using enum TableCell::Partner;
    TableCell cell{.product = product, .setup = static_cast<TableCell::Setup>(layer)};
    cell.partner = partner == tables_.total_partner() ? total : partner == product ? time : stock;
    if (cell.partner == time && !tables_.heeds_time()) return;
    if (cell.partner == stock) cell.partner_product = partner;
    if (cell.partner == stock && layer == 2) cell.setup = TableCell::Setup::partner;
    const int bins = tables_.pair_bins();
    for (cell.bin = 0; cell.bin < bins; ++cell.bin) {
      cell.from = tables_.stock_at(product, 1.0 * cell.bin / bins);
      for (cell.partner_bin = 0; cell.partner_bin < bins; ++cell.partner_bin) {
        const double height = cell.partner_from = 1.0 * cell.partner_bin / bins;
        if (cell.partner == stock) cell.partner_from = tables_.stock_at(partner, height);
        if (cell.partner == total) cell.partner_from = tables_.total_at(height);
        interpolate(cell, partner, layer);
        visit_(cell);
      }
    }
  }

 private:
  void interpolate(TableCell& cell, int partner, int layer) const {
    const PairwiseTables::Between own = tables_.pair_place(cell.bin);
    const PairwiseTables::Between other = tables_.pair_place(cell.partner_bin);
    cell.weights.clear();
    for (const int i : {0, 1}) {
      for (const int j : {0, 1}) {
        add(cell, tables_.pair_knot(cell.product, partner, layer, own.low + i, other.low + j),
            own.share(i) * other.share(j));
      }
    }
  }

  void add(TableCell& cell, std::size_t prepared_cell, double share) const {
    const int sizes = tables_.strides().sizes();
    const float* numbers = &prepared_[prepared_cell * Cell::size(tables_.strides())];
    cell.weights.resize(2 + sizes);
    cell.weights[0] += share * numbers[Cell::value];
    cell.weights[1] += share * numbers[Cell::idle_logit];
    for (int size = 0; size < sizes; ++size)
      cell.weights[2 + size] += share * numbers[Cell::logits + size];
  }

  const PairwiseTables& tables_;
  const std::function<void(const TableCell&)>& visit_;
  AlignedVector<float> prepared_;
};

}  // namespace

void each_table_cell(const PairwiseTables& tables, std::span<const float> weights,
                     const std::function<void(const TableCell&)>& visit) {
  const CellLister lister(tables, weights, visit);
  for (int product = 0; product < tables.strides().products(); ++product) {
    for (int layer = 0; layer < PairwiseTables::layers; ++layer) {
      lister.list_singles(product, layer);
      for (int partner = 0; partner < tables.partners(); ++partner)
        lister.list_pairs(product, partner, layer);
    }
  }
}

}  // namespace selsp
