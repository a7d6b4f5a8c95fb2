#pragma once

#include <vector>

#include "kernels/integrals/query.hpp"

namespace headway::kernels {

/// A computed corner of a region. The true one is within `slack` of it along each axis.
struct Corner {
  Point at;
  Point slack;
};

/// The corners of a region in order, in either winding.
using Outline = std::vector<Corner>;

/// The affine map `p -> (dot(x_row, p - origin), dot(y_row, p - origin)) + shift`, into the frame
/// in which a density is a product of two marginals. It keeps the winding.
struct StandardFrame {
  Point origin;
  Point x_row;
  Point y_row;
  Point shift;
  Point extra_slack;  ///< for every corner

  /// A gradient in this frame, in the world's.
  Point to_world(Point gradient) const {
    return {gradient.x * x_row.x + gradient.y * y_row.x,
            gradient.x * x_row.y + gradient.y * y_row.y};
  }
};

/// Without the zero ones, turned into the upper half-plane, and sorted counter-clockwise.
std::vector<Point> upward_generators(const Zonotope& zonotope);

/// The slack covers this function's rounding, a few roundings in each entry of the frame, and a few
/// more in whatever is later computed along an edge.
Outline outline_in(const StandardFrame& frame, const Region& region);

/// Whether a corner is so far away that products of coordinates could overflow.
bool is_out_of_range(const Outline& outline);

/// 1 for counter-clockwise, -1 for clockwise.
double winding(const Outline& outline);

/// The slack of every point between two corners.
Point edge_slack(const Corner& from, const Corner& to);

template <class Visit>
void for_each_edge(const Outline& outline, Visit visit) {
  for (std::size_t i = 0; i < outline.size(); ++i) {
    visit(outline[i], outline[(i + 1) % outline.size()]);
  }
}

}  // namespace headway::kernels
