#include <utility>

#include "selsp/core/wide_vectors.hpp"
#include "selsp/learning/avi_steps.hpp"
#include "selsp/learning/running_sums.hpp"

namespace selsp {
namespace {

/// Running sums that learn. An action is often repeated, so its changes are owed in one number, and
/// paid to a basis function only when that stops being active.
template <int Quads, bool Expected>
class LearningSums : RunningSums<Quads> {
 public:
  LearningSums(const AviSteps& steps, TrainingPath& path, PiecewiseRows& rows)
      : RunningSums<Quads>(rows),
        steps_(steps),
        path_(path),
        weights_(rows),
        stock_(path.stock()),
        stock_costs_(stock_.size()) {
    if constexpr (Quads == 0) updated_lane_.resize(rows.quads);
    for (int n = 0; n < std::ssize(stock_); ++n) this->note_stock(n, stock_[n]);
    follow_stocks();
    this->arrive(path.setup(), stock_);
  }

  AviSteps run() {
    while (!steps_.done()) {
      if (this->making_is_best()) {
        repeat<true>(path_.setup());
      } else {
        repeat<false>(this->best_action());
      }
    }
    steps_.value = this->best_value();
    return steps_;
  }

 private:
  /// Takes the action for as long as it is the best. A setup is taken once.
  template <bool Making>
  void repeat(int action) {
    select<Making>(action);
    const TrainingPath::Move move = path_.move_for(action);
    if constexpr (Expected) price(action);
    const auto arrive = [&](bool /*swapped*/) { this->arrive(path_.setup(), stock_); };
    const auto act = [&](auto changed) {
      return action == no_product ? path_.idle(changed) : path_.work(action, move, changed);
    };
    do {
      if (!Making || !make_on_this_tape(action)) step<Making>(act, arrive);
    } while (!steps_.done() &&
             (Making ? this->making_is_best() : action == no_product && this->idling_is_best()));
    for (const std::ptrdiff_t function : this->active_) weight<Making>(function) += owed_;
  }

  /// The same steps in a loop that calls nothing. False if it could take none.
  bool make_on_this_tape(int product) {
    TrainingPath::Run run(path_);
    if (weights_.barred.empty() || !run.has_room()) return false;
    const auto act = [&](auto changed) { return run.make_unit(changed); };
    const auto arrive = [&](bool swapped) {
      this->note_made_stock(stock_[product]);
      if (swapped) this->find_least();
    };
    do {
      step<true>(act, arrive);
    } while (this->making_is_best() && !steps_.done() && run.has_room());
    return true;
  }

  /// `act` moves the path on, and `arrive` finds the choices where it gets to.
  template <bool Making, class Act, class Arrive>
  void step(const Act& act, const Arrive& arrive) {
    const double value = Making ? this->making_sum_ : this->best_value();
    ExpectedEpochs::Epoch target{expected_.epoch.cost + stock_cost_, expected_.epoch.discount};
    const TrainingPath::Epoch epoch = act([&](int product, double stock) {
      if constexpr (Expected) reprice(product, stock);
      this->note_stock(product, stock);
    });
    if constexpr (!Expected) target = {epoch.cost, epoch.discount};

    const bool swapped = follow_stocks();
    const double kept = swapped ? this->kept_ : slots_;
    if (swapped) add<Making>(owed_ * (kept - slots_));
    arrive(swapped);

    const double error = (target.cost - value) + target.discount * this->best_value();
    const double change = steps_.rounded(steps_.harmonic_size() * error);
    owed_ += change;
    add<Making>(kept * change);
    if constexpr (!Making) this->find_least();
    if (swapped) settle<Making>();
    ++steps_.step;
    steps_.cost += target.cost;
    steps_.time += epoch.duration;
  }

  bool follow_stocks() {
    return this->swap_functions([&](int n) { return weights_.bins_of(n, stock_[n]); });
  }

  /// A function that left is paid. One that came is charged, since the debt now counts for it too.
  template <bool Making>
  void settle() {
    for (std::ptrdiff_t i = 0; i < this->swap_count_; ++i) {
      weight<Making>(this->swaps_[i].from) += owed_;
      weight<Making>(this->swaps_[i].to) -= owed_;
    }
  }

  template <bool Making>
  void select(int action) {
    owed_ = 0;
    if constexpr (Making) {
      updated_ = &weights_.making[action * weights_.size];
    } else {
      updated_ = reinterpret_cast<double*>(weights_.leaving.data()) + action + 1;
      for (std::ptrdiff_t q = 0; q < this->quads(); ++q) {
        const Quad::Lanes actions = Quad::Lanes{-1, 0, 1, 2} + static_cast<double>(4 * q);
        updated_lane_[q].lanes =
            actions == static_cast<double>(action) ? Quad::Lanes{} + 1 : Quad::Lanes{};
      }
    }
  }

  template <bool Making>
  double& weight(std::ptrdiff_t function) {
    return updated_[Making ? function : function * 4 * this->quads()];
  }

  /// To the selected action's sum.
  template <bool Making>
  void add(double amount) {
    if constexpr (Making) {
      this->making_sum_ += amount;
    } else {
      for (std::ptrdiff_t q = 0; q < this->quads(); ++q)
        this->sums_[q].lanes += updated_lane_[q].lanes * amount;
    }
  }

  void price(int action) {
    expected_ = steps_.expected->move(path_.setup(), action);
    stock_cost_ = 0;
    for (int n = 0; n < std::ssize(stock_); ++n)
      stock_cost_ += stock_costs_[n] = expected_.stock_cost(n, stock_[n]);
  }

  void reprice(int product, double stock) {
    const double cost = expected_.stock_cost(product, stock);
    stock_cost_ += cost - std::exchange(stock_costs_[product], cost);
  }

  AviSteps steps_;
  TrainingPath& path_;
  PiecewiseRows& weights_;
  std::span<const double> stock_;
  double slots_ = static_cast<double>(this->active_.size());

  double* updated_ = nullptr;
  typename RunningSums<Quads>::Row updated_lane_{};  ///< 1 in the selected action's lane.
  double owed_ = 0;

  ExpectedEpochs::Move expected_;
  std::vector<double> stock_costs_;
  double stock_cost_ = 0;
};

}  // namespace

AviSteps take_piecewise_steps(const AviSteps& steps, TrainingPath& path, PiecewiseRows& rows) {
  return with_row_length(rows, [&](auto quads) {
    if (steps.expected != nullptr)
      return with_wide_vectors([&] { return LearningSums<quads, true>(steps, path, rows).run(); });
    return with_wide_vectors([&] { return LearningSums<quads, false>(steps, path, rows).run(); });
  });
}

}  // namespace selsp
