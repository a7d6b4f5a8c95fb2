#pragma once

#include <variant>
#include <vector>

#include "host/geometry/vec2.hpp"

namespace headway {

using Polyline = std::vector<Vec2>;

struct Box {
  double length = 0;
  double width = 0;
};

struct Circle {
  double radius = 0;
};

/// In either winding, convex or not. The last point joins the first.
struct Polygon {
  std::vector<Vec2> points;
};

/// An outline in its body's frame: the origin is the body's position, and +x its heading.
using Shape = std::variant<Box, Circle, Polygon>;

}  // namespace headway
