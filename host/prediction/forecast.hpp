#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "host/prediction/obstacle.hpp"

namespace headway {

/// Where a mode is at one instant: its centre is `mean + spread * z`, with `z` standard normal.
struct Snapshot {
  Vec2 mean;
  double heading = 0;
  Symmetric2 spread;  ///< the symmetric square root of the covariance
  Vec2 velocity;      ///< of the mean
  const Shape* shape = nullptr;
};

/// One mode of one obstacle as a function of time, in the planning frame, with the defaults of the
/// probability model filled in. It refers to its obstacle, which must outlive it.
class Forecast {
 public:
  Forecast(std::span<const Obstacle> obstacles, std::size_t obstacle, std::size_t mode,
           const Frame& frame);

  /// The index of its obstacle.
  std::size_t obstacle() const;
  /// The mode's weight times the obstacle's existence.
  double weight() const;
  bool coherent() const;
  Range lifetime() const;
  /// Weight 1, and no covariance in any given state.
  bool certain() const;
  /// The times that the given states cover. It is extended to the others.
  Range given() const;
  /// Whether the growth model stands in for a missing covariance.
  bool covariance_assumed() const;

  /// Defined at all times, whatever the lifetime.
  Snapshot at(double time) const;
};

/// Every mode with a weight above zero, in the inner frame of `frame`.
std::vector<Forecast> forecast(std::span<const Obstacle> obstacles, const Frame& frame);

}  // namespace headway
