#pragma once

#include "host/geometry/shape.hpp"

namespace headway {

/// Counter-clockwise, without repeated or collinear points. `points` must span an area.
Polygon convex_hull(Polyline points);

}  // namespace headway
