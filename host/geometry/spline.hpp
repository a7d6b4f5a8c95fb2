#pragma once

#include <vector>

#include "host/geometry/vec2.hpp"

namespace headway {

/// A point of a curve, with the first three derivatives by the curve's parameter.
struct CurvePoint {
  Vec2 position;
  Vec2 first;
  Vec2 second;
  Vec2 third;

  /// Distance per unit of the parameter.
  double stretch() const { return norm(first); }
  /// The derivative of `stretch` by the parameter.
  double stretch_rate() const { return dot(first, second) / stretch(); }
  Frame frame() const { return {position, first / stretch()}; }
  /// 1/m, positive to the left.
  double curvature() const;
  /// The derivative of `curvature` by distance, 1/m^2.
  double sharpness() const;

  /// The same cubic, `step` further along its parameter.
  CurvePoint advanced(double step) const {
    return {position + step * (first + step / 2 * (second + step / 3 * third)),
            first + step * (second + step / 2 * third), second + step * third, third};
  }
};

/// A uniform cubic B-spline: its curvature is continuous, so a car can steer along it.
///
/// Its parameter, the station, is roughly a distance. Piece `i` uses control points `i` to `i + 3`
/// and begins at station `(i - 1) * spacing`, so one piece lies before station zero. The end pieces
/// carry on beyond the ends.
struct Spline {
  double spacing = 1;
  std::vector<Vec2> control_points;  ///< at least four

  int pieces() const { return static_cast<int>(control_points.size()) - 3; }
  int piece_at(double station) const;
  double start_of(int piece) const { return (piece - 1) * spacing; }
  /// The point where `piece` begins.
  CurvePoint knot(int piece) const;
  CurvePoint at(double station) const;
};

}  // namespace headway
