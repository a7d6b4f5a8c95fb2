#pragma once

#include <vector>

#include "host/vehicle/reference.hpp"

namespace headway {

/// How the plans of a cell progress, instant by instant, until the slowest of them stands.
struct Schedule {
  struct Instant {
    Range station;
    double top_speed = 0;  ///< of the fastest plan
    /// Bounds for the interval that follows, by station; each the least among the plans.
    double speed = 0;
    double acceleration = 0;
    double braking = 0;
  };
  std::vector<Instant> instants;
  bool fits = true;  ///< whether the slowest plan ends within the horizon and the guide

  /// For the plans from `slowest` to `fastest`, which differ in their target speed alone.
  void fill(const SpeedProfile& slowest, const SpeedProfile& fastest, int intervals);
};

}  // namespace headway
