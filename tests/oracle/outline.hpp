#pragma once

#include <complex>
#include <vector>

namespace headway::oracle {

using Point = std::complex<double>;

/// A polygon, which need not be convex, or one corner with a radius around it.
struct Outline {
  std::vector<Point> corners;
  double radius = 0;
};

/// Whether the outline, moved by `shift`, meets the box with corners at plus and minus `half`.
bool touches_box(const Outline& outline, Point shift, Point half);

}  // namespace headway::oracle
