#pragma once

#include "host/geometry/path.hpp"
#include "host/reach/start.hpp"

namespace headway {

/// A path of `length` metres that leaves the origin as the vehicle does, and steers onto `path`.
Path approach(const Path& path, const Start& start, double max_curvature, double length);

}  // namespace headway
