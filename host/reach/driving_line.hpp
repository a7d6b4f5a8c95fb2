#pragma once

#include "host/geometry/shape.hpp"
#include "host/reach/road.hpp"
#include "host/vehicle/vehicle.hpp"

namespace headway {

/// The line that a driver would put the rear axle on, for samples of a path `spacing` apart. It
/// keeps close to them where the path is straight, eases its bends, and keeps the body off the
/// road's boundaries. Corners that are too tight for the vehicle are cut.
Polyline driving_line(const Polyline& samples, double spacing, const Vehicle& vehicle,
                      const Road& road);

}  // namespace headway
