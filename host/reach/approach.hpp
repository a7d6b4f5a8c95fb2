#pragma once

#include <optional>
#include <span>
#include <vector>

#include "host/geometry/path.hpp"
#include "host/reach/start.hpp"
#include "host/vehicle/vehicle.hpp"

namespace headway {

/// A path of `length` metres that leaves the origin as the vehicle does, and steers onto `path`.
Path approach(const Path& path, const Start& start, double max_curvature, double length);

/// For a vehicle that is close to `line` but cannot steer onto it in time along a quintic: the
/// frames along which it gets there with its steering rate saturated. Else nothing. Both begin two
/// frames behind the vehicle, and are `spacing` apart.
std::optional<std::vector<Frame>> join(std::span<const Frame> line, double spacing,
                                       const Start& start, const Vehicle& vehicle);

}  // namespace headway
