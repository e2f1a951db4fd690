#include "selsp/exact/stock_curve.hpp"

#include <algorithm>

namespace selsp {
namespace {

/// Of the piece that ends at knot `end`.
double slope_before(const StockCurve& curve, std::size_t end) {
  return (curve.rates[end] - curve.rates[end - 1]) / (curve.knots[end] - curve.knots[end - 1]);
}

/// The expected integral of how far the stock is above `knot`.
double excess_time(const std::vector<double>& stock_time, int stock, int knot) {
  return stock > knot ? stock_time.at(stock - knot) : 0;
}

}  // namespace

double StockCurve::at(int stock) const {
  double rate = rates.empty() ? 0 : rates.front();
  for (std::size_t end = 1; end < knots.size(); ++end) {
    const int start = knots[end - 1];
    rate += slope_before(*this, end) * (std::clamp(stock, start, knots[end]) - start);
  }
  return rate;
}

double StockCurve::over_step(const std::vector<double>& stock_time, double duration,
                             int stock) const {
  double cost = rates.empty() ? 0 : rates.front() * duration;
  for (std::size_t end = 1; end < knots.size(); ++end) {
    cost += slope_before(*this, end) * (excess_time(stock_time, stock, knots[end - 1]) -
                                        excess_time(stock_time, stock, knots[end]));
  }
  return cost;
}

// A piece counts only while the stock is below its end, and a higher stock is so for less long.
double StockCurve::greatest_fall(const std::vector<double>& stock_time, double duration,
                                 int stock) const {
  double fall = 0;
  for (std::size_t end = 1; end < knots.size(); ++end) {
    const double time_beyond =
        excess_time(stock_time, stock + 1, knots[end]) - excess_time(stock_time, stock, knots[end]);
    fall += std::max(0.0, -slope_before(*this, end)) * std::max(0.0, duration - time_beyond);
  }
  return fall;
}

double StockCurve::greatest_fall(int stock) const {
  double fall = 0;
  for (std::size_t end = 1; end < knots.size(); ++end) {
    if (knots[end] > stock) fall = std::max(fall, -slope_before(*this, end));
  }
  return fall;
}

StockCurve StockCurve::scaled(double factor, double constant) const {
  StockCurve curve = *this;
  for (double& rate : curve.rates) rate = factor * rate + constant;
  return curve;
}

}  // namespace selsp
