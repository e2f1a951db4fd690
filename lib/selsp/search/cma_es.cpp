#include "selsp/search/cma_es.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

namespace selsp {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// The default weights and learning rates of Hansen's tutorial.
struct CmaRates {
  CmaRates(double n, int population, bool diagonal) : weights(population / 2) {
    for (Index i = 0; i < weights.size(); ++i) {
      weights[i] = std::log((population + 1) / 2.0) - std::log(static_cast<double>(i) + 1);
    }
    weights /= weights.sum();
    parents = 1 / weights.squaredNorm();
    step_path = (parents + 2) / (n + parents + 5);
    damping = 1 + 2 * std::max(0.0, std::sqrt((parents - 1) / (n + 1)) - 1) + step_path;
    covariance_path = (4 + parents / n) / (n + 4 + 2 * parents / n);
    const double speed_up = diagonal ? (n + 2) / 3 : 1;
    rank_one = speed_up * 2 / ((n + 1.3) * (n + 1.3) + parents);
    rank_many = std::min(
        1 - rank_one, speed_up * 2 * (parents - 2 + 1 / parents) / ((n + 2) * (n + 2) + parents));
    expected_length = std::sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n));
  }

  VectorXd weights;
  double parents;  ///< Their effective number.
  double step_path;
  double damping;
  double covariance_path;
  double rank_one;
  double rank_many;
  double expected_length;  ///< Of a standard normal vector.
};

namespace {

int population_for(const CmaOptions& options) {
  if (options.start.empty()) throw std::invalid_argument("a search needs at least one axis");
  if (options.population > 0) return std::max(options.population, 4);
  return 4 + static_cast<int>(3 * std::log(static_cast<double>(options.start.size())));
}

}  // namespace

struct CmaEs::State {
  State(const CmaOptions& options, const StreamKey& stream_key)
      : key(stream_key),
        n(std::ssize(options.start)),
        population(population_for(options)),
        diagonal(options.start.size() > options.full_covariance_limit),
        rates(static_cast<double>(n), population, diagonal),
        least_steps(options.least_steps),
        mean(Eigen::Map<const VectorXd>(options.start.data(), n)),
        step(options.step),
        step_path(VectorXd::Zero(n)),
        covariance_path(VectorXd::Zero(n)),
        covariance(diagonal ? MatrixXd(MatrixXd::Ones(n, 1)) : MatrixXd::Identity(n, n)),
        factor(covariance),
        normals(n, population),
        moves(n, population) {}

  void adapt_covariance(const std::vector<int>& ranking, double kept) {
    MatrixXd directions(n, rates.weights.size() + 1);
    for (Index i = 0; i < rates.weights.size(); ++i) {
      directions.col(i) = std::sqrt(rates.rank_many * rates.weights[i]) * moves.col(ranking[i]);
    }
    directions.rightCols(1) = std::sqrt(rates.rank_one) * covariance_path;
    covariance *= kept;
    if (diagonal) {
      covariance += directions.rowwise().squaredNorm();
    } else {
      covariance.selfadjointView<Eigen::Lower>().rankUpdate(directions);
    }
    for (Index i = 0; i < std::ssize(least_steps); ++i) {
      double& variance = covariance(i, diagonal ? 0 : i);
      variance = std::max(variance, std::pow(least_steps[i] / step, 2));
    }
    if (diagonal) {
      factor = covariance.cwiseSqrt();
    } else if (const Eigen::LLT<MatrixXd> cholesky(covariance); cholesky.info() == Eigen::Success) {
      factor = cholesky.matrixL();
    }
  }

  StreamKey key;
  Index n;
  int population;
  bool diagonal;
  CmaRates rates;
  std::vector<double> least_steps;
  int generation = 0;
  VectorXd mean;
  double step;
  VectorXd step_path;
  VectorXd covariance_path;
  MatrixXd covariance;  ///< Its lower triangle, or one column of variances.
  MatrixXd factor;
  MatrixXd normals;
  MatrixXd moves;
};

CmaEs::CmaEs(const CmaOptions& options, const StreamKey& key)
    : state_(std::make_unique<State>(options, key)) {}

CmaEs::~CmaEs() = default;

int CmaEs::population() const { return state_->population; }

std::vector<double> CmaEs::mean() const { return {state_->mean.begin(), state_->mean.end()}; }

std::vector<double> CmaEs::ask(int candidate) {
  State& s = *state_;
  RandomStream random(s.key.child(s.generation).child(candidate));
  auto normal = s.normals.col(candidate);
  for (double& value : normal) value = random.normal();
  if (s.diagonal) {
    s.moves.col(candidate) = s.factor.col(0).cwiseProduct(normal);
  } else {
    s.moves.col(candidate).noalias() = s.factor * normal;
  }
  const VectorXd point = s.mean + s.step * s.moves.col(candidate);
  return {point.begin(), point.end()};
}

void CmaEs::tell(std::span<const double> costs) {
  State& s = *state_;
  const CmaRates& rates = s.rates;
  if (std::ssize(costs) != s.population) throw std::invalid_argument("one cost per candidate");
  std::vector<int> ranking(s.population);
  std::iota(ranking.begin(), ranking.end(), 0);
  std::ranges::stable_sort(ranking, {}, [&](int candidate) { return costs[candidate]; });

  VectorXd normal = VectorXd::Zero(s.n);
  VectorXd move = VectorXd::Zero(s.n);
  for (Index i = 0; i < rates.weights.size(); ++i) {
    normal += rates.weights[i] * s.normals.col(ranking[i]);
    move += rates.weights[i] * s.moves.col(ranking[i]);
  }
  s.mean += s.step * move;
  ++s.generation;

  const auto gain = [&](double rate) { return std::sqrt(rate * (2 - rate) * rates.parents); };
  s.step_path = (1 - rates.step_path) * s.step_path + gain(rates.step_path) * normal;
  const double length = s.step_path.norm() / rates.expected_length;
  s.step *= std::exp(rates.step_path / rates.damping * (length - 1));

  // While the step is still growing fast, the path would inflate the covariance as well.
  const double settled_length =
      length / std::sqrt(1 - std::pow(1 - rates.step_path, 2 * s.generation));
  const bool growing = settled_length > 1.4 + 2 / (static_cast<double>(s.n) + 1);
  s.covariance_path *= 1 - rates.covariance_path;
  double kept = 1 - rates.rank_one - rates.rank_many;
  if (growing) {
    kept += rates.rank_one * rates.covariance_path * (2 - rates.covariance_path);
  } else {
    s.covariance_path += gain(rates.covariance_path) * move;
  }
  s.adapt_covariance(ranking, kept);
}

}  // namespace selsp
