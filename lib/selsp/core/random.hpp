#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace selsp {

/// What random numbers are for. Different purposes never share a stream, which is what keeps the
/// demand that scores a policy apart from the demand that tuned it. Checkpoints depend on the
/// values.
enum class Purpose : std::uint64_t {
  scoring = 1,
  tuning = 2,
  validation = 3,
  training = 4,
  monitoring = 5,
  sampling = 6,
  design = 7,
  checking = 8,
};

/// Names one stream among many. Every index is hashed in, so nearby seeds are unrelated.
class StreamKey {
 public:
  StreamKey(std::uint64_t seed, Purpose purpose);

  /// The key of a numbered sub-stream, such as a replication or a tape.
  [[nodiscard]] StreamKey child(std::uint64_t index) const;

 private:
  friend class RandomStream;
  std::array<std::uint64_t, 2> words_;
};

/// A counter-based generator (Philox) whose variates do not depend on the standard library's.
class RandomStream {
 public:
  explicit RandomStream(const StreamKey& key) : key_(key.words_) {}

  std::uint64_t bits() {
    if (used_ == buffer_.size()) refill();
    return buffer_[used_++];
  }
  /// Uniform on the open interval (0, 1).
  double uniform() {
    return (static_cast<double>(static_cast<std::int64_t>(bits() >> 12)) + 0.5) * 0x1p-52;
  }
  double uniform(double low, double high) { return low + (high - low) * uniform(); }
  /// Uniform on 0, ..., count - 1.
  int below(int count) { return static_cast<int>(uniform() * count); }
  /// By the ziggurat of Marsaglia and Tsang (2000), which nearly always avoids a logarithm.
  double exponential() {
    const std::uint64_t word = bits();
    const std::size_t layer = word % layers;
    const double value =
        static_cast<double>(static_cast<std::int64_t>(word >> 11)) * 0x1p-53 * edges_[layer];
    return value < edges_[layer + 1] ? value : exponential_beyond(layer, value);
  }
  double normal();
  /// With scale 1, by the method of Marsaglia and Tsang (2000).
  double gamma(double shape);

 private:
  static constexpr std::size_t layers = 256;

  /// The widths of the ziggurat's layers of equal area, from the bottom up to 0.
  static const double* ziggurat_edges();
  double exponential_beyond(std::size_t layer, double value);
  void refill();

  const double* edges_ = ziggurat_edges();

  std::array<std::uint64_t, 2> key_;
  std::uint64_t counter_ = 0;
  std::array<std::uint64_t, 32> buffer_{};
  std::size_t used_ = buffer_.size();
  double spare_normal_ = 0;
  bool has_spare_normal_ = false;
};

}  // namespace selsp
