#pragma once

#include <span>

#include "host/geometry/range.hpp"
#include "host/geometry/shape.hpp"

namespace headway {

/// Where one point of a curve belongs: at the frame's origin, and within `offsets` to its left.
struct Gate {
  Frame frame;
  Range offsets;
};

/// A curve that takes little steering: it irons out wiggles shorter than about `reach` samples.
Polyline smooth(const Polyline& samples, double reach);

/// As `smooth` for the gates' origins, but very nearly through the gates. `stiffness` is the reach,
/// in samples, over which one gate bends the curve at first.
Polyline smooth_through(std::span<const Gate> gates, double reach, double stiffness);

}  // namespace headway
