#pragma once

#include <span>

#include "host/scenario/road_map.hpp"
#include "host/vehicle/vehicle.hpp"

namespace headway {

/// A pose of the body's centre that a route should keep to.
struct Pin {
  std::size_t near = 0;  ///< the index of the route's point beside it
  Frame pose;
};

/// A lane's centre line can be too sharp to steer, or swing the nose over the kerb. This moves the
/// tight bends of `points` sideways until they suit a vehicle whose rear axle follows them. The
/// first pin is the start. A second one close to it counts as a bend. The points are about a metre
/// apart.
void fit_to_vehicle(Polyline& points, std::span<const Pin> pins, const RoadMap& road,
                    const Vehicle& vehicle);

}  // namespace headway
