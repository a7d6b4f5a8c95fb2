#pragma once

#include "host/geometry/path.hpp"
#include "host/geometry/range.hpp"
#include "host/geometry/shape.hpp"

namespace headway {

/// The stations and offsets that a body covers.
struct Footprint {
  Range station;
  Range offset;
};

/// For a body at `place` that heads along `axis`, with the path taken as straight there.
Footprint footprint(const Shape& shape, const PathPoint& place, Vec2 axis);

}  // namespace headway
