#pragma once

#include <cstddef>
#include <optional>
#include <utility>

#include "host/geometry/shape.hpp"

namespace headway {

/// Two edges that are not neighbours and yet cross or touch, each by the index of its first point.
/// A point that repeats the one before makes no edge. The time is quadratic in the points.
std::optional<std::pair<std::size_t, std::size_t>> find_self_crossing(const Polygon& polygon);

}  // namespace headway
