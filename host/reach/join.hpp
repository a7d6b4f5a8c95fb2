#pragma once

#include <optional>
#include <span>
#include <vector>

#include "host/reach/start.hpp"
#include "host/vehicle/vehicle.hpp"

namespace headway {

/// For a vehicle that is close to `line` but cannot steer onto it in time along a quintic: the
/// frames along which it gets there with its steering rate saturated. Else nothing. Both begin two
/// frames behind the vehicle, and are `spacing` apart.
std::optional<std::vector<Frame>> join(std::span<const Frame> line, double spacing,
                                       const Start& start, const Vehicle& vehicle);

}  // namespace headway
