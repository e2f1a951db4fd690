#include "selsp/learning/training_path.hpp"

namespace selsp {

TrainingPath::TrainingPath(const Plant& plant, const StreamKey& key, double discount_rate,
                           PathPosition position)
    : source_(plant), key_(key), discount_rate_(discount_rate), at_(std::move(position)) {
  for (int setup = no_product; setup < plant.size(); ++setup) {
    for (int n = 0; n < plant.size(); ++n) {
      const double setup_time = n == setup ? 0 : plant.setup_time(setup, n);
      const bool makes_unit = setup_time == 0;
      const double duration = makes_unit ? plant[n].unit_time : setup_time;
      const double cost =
          (n == setup ? 0 : plant.setup_cost(setup, n)) + (makes_unit ? plant[n].unit_cost : 0);
      moves_.push_back({{cost, duration, std::exp(-discount_rate * duration)}, makes_unit});
    }
  }
  for (const Product& product : plant.products()) {
    rates_.push_back({product.holding_cost, product.lost_sale_cost});
  }
  source_.draw(key_.child(at_.tape), source_.tape_duration(), tape_);
  if (at_.customer >= tape_.orders.size() || !(at_.time >= 0 && at_.time <= tape_.duration)) {
    throw InputError("the checkpoint's position is not on its demand path");
  }
  next_ = &tape_.orders[at_.customer];
}

PathPosition TrainingPath::position() const {
  PathPosition position = at_;
  position.customer = next_ - tape_.orders.data();
  return position;
}

void TrainingPath::next_tape() {
  at_.time -= tape_.duration;
  source_.draw(key_.child(++at_.tape), tape_.duration, tape_);
  next_ = tape_.orders.data();
}

PathPosition first_position(const Plant& plant, const std::vector<int>& caps) {
  PathPosition position;
  for (int n = 0; n < plant.size(); ++n) {
    position.stock.push_back(std::min<double>(plant[n].initial_stock, caps[n]));
    position.holding_rate += plant[n].holding_cost * position.stock[n];
  }
  return position;
}

}  // namespace selsp
