#include "selsp/core/random.hpp"

#include <Random123/philox.h>

#include <algorithm>
#include <cmath>

#include "selsp/core/wide_vectors.hpp"

namespace selsp {
namespace {

using Words = std::array<std::uint64_t, 2>;

/// The second counter word keeps a stream's output apart from its children's keys.
enum class Use : std::uint64_t { output, child_key };

inline r123::Philox4x64::ctr_type encrypt(const Words& key, std::uint64_t counter, Use use) {
  return r123::Philox4x64()({{counter, static_cast<std::uint64_t>(use), 0, 0}}, {{key[0], key[1]}});
}

}  // namespace

StreamKey::StreamKey(std::uint64_t seed, Purpose purpose)
    : words_{seed, static_cast<std::uint64_t>(purpose)} {}

StreamKey StreamKey::child(std::uint64_t index) const {
  const auto hash = encrypt(words_, index, Use::child_key);
  StreamKey key = *this;
  key.words_ = {hash[0], hash[1]};
  return key;
}

void RandomStream::refill() {
  // Processors with wide vectors also have a quicker wide multiplication.
  with_wide_vectors([this] {
    // Local copies, which the stores into the buffer cannot touch, let the blocks overlap in time.
    const Words key = key_;
    const std::uint64_t first = counter_;
    const std::size_t blocks = buffer_.size() / 4;
    for (std::size_t i = 0; i < blocks; ++i) {
      const auto block = encrypt(key, first + i, Use::output);
      for (std::size_t word = 0; word < 4; ++word) buffer_[4 * i + word] = block[word];
    }
    counter_ = first + blocks;
  });
  used_ = 0;
}

const double* RandomStream::ziggurat_edges() {
  static const auto edges = [] {
    constexpr double tail_start = 7.697117470131049;  // the one for which 256 layers end at the top
    const double area = (tail_start + 1) * std::exp(-tail_start);
    std::array<double, layers + 1> widths{tail_start + 1, tail_start};
    for (std::size_t i = 2; i < layers; ++i)
      widths[i] = -std::log(std::exp(-widths[i - 1]) + area / widths[i - 1]);
    return widths;
  }();
  return edges.data();
}

double RandomStream::exponential_beyond(std::size_t layer, double value) {
  if (layer == 0) return edges_[1] + exponential();
  const double height = uniform(std::exp(-edges_[layer]), std::exp(-edges_[layer + 1]));
  return height < std::exp(-value) ? value : exponential();
}

double RandomStream::gamma(double shape) {
  if (shape == 1) return exponential();
  if (shape < 1) {
    const double shrink = std::exp(-exponential() / shape);
    return shrink * gamma(shape + 1);
  }
  const double mode = shape - 1.0 / 3;
  for (;;) {
    const double x = normal();
    const double root = 1 + x / std::sqrt(9 * mode);
    const double cube = root * root * root;
    if (root > 0 && -exponential() < 0.5 * x * x + mode * (1 - cube + std::log(cube)))
      return mode * cube;
  }
}

double RandomStream::normal() {
  has_spare_normal_ = !has_spare_normal_;
  if (!has_spare_normal_) return spare_normal_;
  for (;;) {  // Marsaglia's polar method
    const double x = uniform(-1, 1);
    const double y = uniform(-1, 1);
    const double square = x * x + y * y;
    if (square >= 1) continue;
    const double scale = std::sqrt(-2 * std::log(square) / square);
    spare_normal_ = y * scale;
    return x * scale;
  }
}

}  // namespace selsp
