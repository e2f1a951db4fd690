#include "selsp/exact/period_planner.hpp"

#include <algorithm>
#include <utility>

#include "selsp/core/memory.hpp"
#include "selsp/core/parallel.hpp"

namespace selsp {

/// One pass backwards over the graph. For each node and cell it has the best value of the rest of
/// the period, and a tag: where that ends or, for plans, the edge that it starts with.
class PeriodPlanner::Pass {
 public:
  static constexpr std::uint8_t no_edge = 255;

  Pass(PeriodPlanner& planner, std::span<const double> closing, const std::vector<bool>& open_caps,
       bool for_plans)
      : model_(planner.model_),
        grid_(model_.grid()),
        nodes_(planner.graph_.nodes()),
        closing_(closing),
        open_caps_(open_caps),
        for_plans_(for_plans),
        spare_(planner.spare_),
        layers(nodes_.size()) {
    if (for_plans) edges.resize(nodes_.size());
    planner.graph_.ample() ? settle_cycles() : go_back_in_time();
  }

  Pass(const Pass&) = delete;
  Pass& operator=(const Pass&) = delete;
  ~Pass() {
    for (Layer& layer : layers) {
      if (!layer.values.empty()) spare_.push_back(std::move(layer));
    }
  }

 private:
  void allocate(int index) {
    if (spare_.empty()) {
      grow(layers[index].values, grid_.cells());
      grow(layers[index].tags, grid_.cells());
    } else {
      layers[index] = std::move(spare_.back());
      spare_.pop_back();
    }
  }

  void stop_here(int index, std::size_t begin, std::size_t end) {
    const std::size_t first = model_.first_state(nodes_[index].setup);
    std::copy(&closing_[first + begin], &closing_[first + begin] + (end - begin),
              &layers[index].values[begin]);
    std::uint32_t* tags = layers[index].tags.data();
    for (std::size_t cell = begin; cell < end; ++cell)
      tags[cell] = for_plans_ ? no_edge : static_cast<std::uint32_t>(first + cell);
  }

  /// Takes the edge from the cells in [begin, end) to those `shift` further, where that is better.
  bool offer(int index, std::size_t edge_index, std::size_t begin, std::size_t end,
             std::size_t shift) {
    const PeriodGraph::Edge& edge = nodes_[index].edges[edge_index];
    double* values = layers[index].values.data();
    std::uint32_t* tags = layers[index].tags.data();
    const double* next_values = layers[edge.to].values.data() + shift;
    const std::uint32_t* next_tags = layers[edge.to].tags.data() + shift;
    const double cost = edge.cost;
    const bool for_plans = for_plans_;
    bool improved = false;
    for (std::size_t cell = end; cell-- > begin;) {  // downward, for an edge back to its own node
      if (next_values[cell] + cost >= values[cell]) continue;
      values[cell] = next_values[cell] + cost;
      tags[cell] = for_plans ? static_cast<std::uint32_t>(edge_index) : next_tags[cell];
      improved = true;
    }
    return improved;
  }

  bool offer_edges(int index, std::size_t begin, std::size_t end) {
    bool improved = false;
    for (std::size_t i = 0; i < nodes_[index].edges.size(); ++i) {
      const PeriodGraph::Edge& edge = nodes_[index].edges[i];
      if (!edge.makes_unit) {
        improved |= offer(index, i, begin, end, 0);
        continue;
      }
      const std::size_t stride = grid_.stride(edge.product);
      const std::size_t line = stride * grid_.levels(edge.product);
      // Where the stock does not move, the unit only serves to come with a setup.
      const bool open = !open_caps_.empty() && edge.product != nodes_[index].setup;
      for (std::size_t start = begin / line * line; start < end; start += line) {
        const auto within = [&](std::size_t cell) { return std::clamp(cell, begin, end); };
        improved |= offer(index, i, within(start), within(start + line - stride), stride);
        if (open && open_caps_[edge.product])
          improved |= offer(index, i, within(start + line - stride), within(start + line), 0);
        if (open && model_.plant().backorders())
          improved |= offer(index, i, within(start), within(start + stride), 0);
      }
    }
    return improved;
  }

  void keep_edges(int index) {
    if (for_plans_) edges[index].assign(layers[index].tags.begin(), layers[index].tags.end());
  }

  // Nodes of one time are independent and read the same layers, so they go block by block together.
  void go_back_in_time() {
    for (int end = static_cast<int>(nodes_.size()); end > 0;) {
      int begin = end - 1;
      while (begin > 0 && nodes_[begin - 1].used == nodes_[begin].used) --begin;
      for (int index = begin; index < end; ++index) allocate(index);
      parallel_blocks(grid_.cells(), 4096, [&](std::size_t first, std::size_t last) {
        for (int index = begin; index < end; ++index) {
          stop_here(index, first, last);
          offer_edges(index, first, last);
        }
      });
      for (int index = begin; index < end; ++index) {
        keep_edges(index);
        for (const PeriodGraph::Edge& edge : nodes_[index].edges) {
          if (nodes_[edge.to].first_user == index && !layers[edge.to].values.empty())
            spare_.push_back(std::exchange(layers[edge.to], {}));
        }
      }
      end = begin;
    }
  }

  void settle_cycles() {
    const auto count = static_cast<int>(nodes_.size());
    for (int index = 0; index < count; ++index) {
      allocate(index);
      stop_here(index, 0, grid_.cells());
    }
    for (bool improved = true; improved;) {
      improved = false;
      for (int index = count - 1; index >= 0; --index)
        improved |= offer_edges(index, 0, grid_.cells());
    }
    for (int index = 0; index < count; ++index) keep_edges(index);
  }

  const PeriodModel& model_;
  const StockGrid& grid_;
  const std::vector<PeriodGraph::Node>& nodes_;
  std::span<const double> closing_;
  const std::vector<bool>& open_caps_;
  bool for_plans_;
  std::vector<Layer>& spare_;

 public:
  std::vector<Layer> layers;  ///< In the end, of the nodes at a period's start.
  std::vector<std::vector<std::uint8_t>> edges;
};

void PeriodPlanner::choose(std::span<const double> closing, const std::vector<bool>& open_caps,
                           PeriodChoices& choices) {
  const Pass pass(*this, closing, open_caps, false);
  const std::size_t cells = model_.grid().cells();
  grow(choices.targets, model_.states());
  grow(choices.costs, model_.states());
  parallel_each(model_.states() / cells, [&](std::size_t node) {
    const Layer& layer = pass.layers[node];
    for (std::size_t cell = 0; cell < cells; ++cell) {
      choices.targets[node * cells + cell] = layer.tags[cell];
      choices.costs[node * cells + cell] = layer.values[cell] - closing[layer.tags[cell]];
    }
  });
}

PeriodPlans PeriodPlanner::best_plans(std::span<const double> closing) {
  const std::vector<bool> closed_caps;
  const Pass pass(*this, closing, closed_caps, true);
  const StockGrid& grid = model_.grid();
  PeriodPlans plans;
  PeriodPlan plan;
  for (std::size_t state = 0; state < model_.states(); ++state) {
    plan.clear();
    std::size_t cell = state % grid.cells();
    for (std::size_t node = state / grid.cells(); pass.edges[node][cell] != Pass::no_edge;) {
      const PeriodGraph::Edge& edge = graph_.nodes()[node].edges[pass.edges[node][cell]];
      if (plan.empty() || plan.back().product != edge.product) plan.push_back({edge.product});
      plan.back().units += edge.makes_unit ? 1 : 0;
      cell += edge.makes_unit ? grid.stride(edge.product) : 0;
      node = edge.to;
    }
    plans.add(plan);
  }
  return plans;
}

}  // namespace selsp
