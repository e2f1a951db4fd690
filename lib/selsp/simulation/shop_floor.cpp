#include "selsp/simulation/shop_floor.hpp"

#include "selsp/plant/lot_sizes.hpp"
#include "selsp/policy/admissible.hpp"

namespace selsp {

void fit_to_lot_rule(Order& order, const Plant& plant, const Situation& situation,
                     double run_made) {
  if (order.kind != Order::Kind::make || !has_lot_rule(plant[order.product])) return;
  const Product& product = plant[order.product];
  const double stock = situation.stock[order.product];
  const double limit = plant.stock_limit(order.product);
  const double room =
      limit < unlimited ? lot_within(product, run_made + limit - stock) - run_made : unlimited;
  if (room <= lot_slack * run_made) {
    order = Order::idle();
  } else if (plant.lots()) {
    const double wanted = std::min({order.quantity, order.up_to - stock, Plant::max_quantity});
    order.quantity = std::min(room, lot_from(product, wanted));
    order.up_to = unlimited;
    if (order.slot > 0) order.slot += std::max(0.0, order.quantity - wanted) * product.unit_time;
  } else {
    order.quantity = std::min(order.quantity, room);
  }
}

double run_shortfall(const LineState& line) {
  const int product = line.order.product;
  if (product == no_product || line.run_made == 0 || line.setup != product || line.plant->lots())
    return 0;
  const double shortfall = lot_from((*line.plant)[product], line.run_made) - line.run_made;
  return shortfall > lot_slack * line.run_made ? shortfall : 0;
}

bool Rests::look_ahead(LineState& line) {
  if (resting_) return true;
  if (line.now >= rest_end(line))
    weeks_ = std::max(weeks_ + 1, std::floor((line.tape_start + line.now) / week_));
  const double rest_start = weeks_ * week_ + working_ - line.tape_start;
  line.work_end = std::min(line.tape_end, rest_start);
  resting_ = line.now >= rest_start;
  if (resting_) woken_ = false;
  return resting_;
}

bool Rests::pass(LineState& line) {
  const double end = rest_end(line);
  line.now = std::max(line.now, std::min(end, line.tape_end));
  while (const CustomerOrder* customer = line.serve_until(line.now))
    woken_ |= line.handle_alarm(*customer);
  if (end > line.tape_end) return false;
  resting_ = false;
  weeks_ += 1;
  return true;
}

}  // namespace selsp
