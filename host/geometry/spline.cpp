#include "host/geometry/spline.hpp"

#include <algorithm>
#include <cstddef>

namespace headway {

double CurvePoint::curvature() const {
  const double rate = stretch();
  return cross(first, second) / (rate * rate * rate);
}

double CurvePoint::sharpness() const {
  const double square = dot(first, first);
  return (cross(first, third) - 3 * cross(first, second) * dot(first, second) / square) /
         (square * square);
}

int Spline::piece_at(double station) const {
  return static_cast<int>(std::clamp(station / spacing + 1, 0.0, pieces() - 1.0));
}

CurvePoint Spline::knot(int piece) const {
  const Vec2* const points = &control_points[static_cast<std::size_t>(piece)];
  const Vec2 before = points[1] - points[0];
  const Vec2 during = points[2] - points[1];
  const Vec2 after = points[3] - points[2];
  const Vec2 bend = during - before;
  const double rate = 1 / spacing;
  return {points[1] + (1.0 / 6) * bend, rate / 2 * (before + during), rate * rate * bend,
          rate * rate * rate * (after - during - bend)};
}

CurvePoint Spline::at(double station) const {
  const int piece = piece_at(station);
  return knot(piece).advanced(station - start_of(piece));
}

}  // namespace headway
