#include "host/planners/footprint.hpp"

namespace headway {

Footprint footprint(const Shape& shape, const PathPoint& place, Vec2 axis) {
  const Frame body{{place.station, place.offset}, Frame{{}, place.tangent}.turn_in(axis)};
  Extent extent;
  if (const auto* box = std::get_if<Box>(&shape)) {
    for (const double along : {-box->length / 2, box->length / 2}) {
      extent.include(body.to_outer({along, box->width / 2}));
      extent.include(body.to_outer({along, -box->width / 2}));
    }
  } else if (const auto* circle = std::get_if<Circle>(&shape)) {
    extent.include(body.origin);
    extent = extent.widened(circle->radius);
  } else {
    for (const Vec2 point : std::get<Polygon>(shape).points) extent.include(body.to_outer(point));
  }
  return {extent.x, extent.y};
}

}  // namespace headway
