#pragma once

#include "host/geometry/shape.hpp"

namespace headway {

struct Smoothing {
  double spacing = 1;        ///< m between the samples
  double reach = 6;          ///< m over which wiggles are ironed out where the tolerance allows
  double tolerance = 0.15;   ///< m that a sample may move
  double max_curvature = 1;  ///< outranks the tolerance, so that sharp corners are cut
};

/// Moves evenly spaced samples of a path so that steering along them takes little effort.
Polyline smooth(const Polyline& samples, const Smoothing& smoothing);

}  // namespace headway
