#include "tests/oracle/outline.hpp"

#include <algorithm>
#include <cmath>

namespace headway::oracle {
namespace {

/// Narrows `[enter, leave]` to the part of a line that lies within `half` of zero.
void clip(double start, double step, double half, double& enter, double& leave) {
  if (step == 0) {
    if (std::abs(start) > half) leave = -1;
    return;
  }
  const double a = (-half - start) / step;
  const double b = (half - start) / step;
  enter = std::max(enter, std::min(a, b));
  leave = std::min(leave, std::max(a, b));
}

bool segment_meets_box(Point from, Point to, Point half) {
  double enter = 0;
  double leave = 1;
  clip(from.real(), (to - from).real(), half.real(), enter, leave);
  clip(from.imag(), (to - from).imag(), half.imag(), enter, leave);
  return enter <= leave;
}

bool crosses_positive_x_axis(Point from, Point to) {
  if ((from.imag() > 0) == (to.imag() > 0)) return false;
  return from.real() - from.imag() * (to - from).real() / (to - from).imag() > 0;
}

}  // namespace

bool touches_box(const Outline& outline, Point shift, Point half) {
  if (outline.corners.size() == 1) {
    const Point centre = outline.corners[0] + shift;
    const Point outside(std::max(std::abs(centre.real()) - half.real(), 0.0),
                        std::max(std::abs(centre.imag()) - half.imag(), 0.0));
    return std::norm(outside) <= outline.radius * outline.radius;
  }
  bool surrounds_box = false;
  Point from = outline.corners.back() + shift;
  for (const Point corner : outline.corners) {
    const Point to = corner + shift;
    if (segment_meets_box(from, to, half)) return true;
    surrounds_box = surrounds_box != crosses_positive_x_axis(from, to);
    from = to;
  }
  return surrounds_box;
}

}  // namespace headway::oracle
