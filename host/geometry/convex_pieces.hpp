#pragma once

#include <array>
#include <vector>

#include "host/geometry/shape.hpp"

namespace headway {

/// The points within `radius` of the convex hull of four vertices, which may repeat.
struct ConvexPiece {
  std::array<Vec2, 4> vertices;
  double radius = 0;
  /// Unit vectors normal to its sides, one for each set of parallel sides. Diagonals for a disc.
  std::array<Vec2, 4> axes;
  int axis_count = 0;
};

/// Pieces that together cover the shape. They cover no more than a box, a simple polygon or a
/// circle up to 1 m in radius; a larger circle gains 5 cm, or 0.03% if that is more. Of a polygon
/// that crosses itself they cover the outline and every point that it winds around.
std::vector<ConvexPiece> convex_pieces(const Shape& shape);

/// No point of any piece is further than this from the shape's origin.
double bounding_radius(const Shape& shape);

}  // namespace headway
