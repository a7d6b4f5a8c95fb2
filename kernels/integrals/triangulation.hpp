#pragma once

#include <array>
#include <vector>

#include "kernels/integrals/outline.hpp"

namespace headway::kernels {

using Triangle = std::array<Point, 3>;

/// A box along the axes.
struct Window {
  Point low;
  Point high;

  bool contains(Point p) const {
    return low.x <= p.x && p.x <= high.x && low.y <= p.y && p.y <= high.y;
  }
};

/// Tiles the part of the outline's inside that is in the window, to within the outline's slack.
/// The triangles number a few for each corner, and none of them leaves the window.
std::vector<Triangle> triangulate(const Outline& outline, const Window& window);

}  // namespace headway::kernels
