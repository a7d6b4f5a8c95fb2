#pragma once

#include <cmath>
#include <numbers>

namespace headway {

struct Vec2 {
  double x = 0;
  double y = 0;

  friend bool operator==(Vec2, Vec2) = default;
};

inline Vec2 operator+(Vec2 a, Vec2 b) { return {a.x + b.x, a.y + b.y}; }
inline Vec2 operator-(Vec2 a, Vec2 b) { return {a.x - b.x, a.y - b.y}; }
inline Vec2 operator-(Vec2 a) { return {-a.x, -a.y}; }
inline Vec2 operator*(double k, Vec2 a) { return {k * a.x, k * a.y}; }
inline Vec2 operator/(Vec2 a, double k) { return {a.x / k, a.y / k}; }
inline double dot(Vec2 a, Vec2 b) { return a.x * b.x + a.y * b.y; }
inline double cross(Vec2 a, Vec2 b) { return a.x * b.y - a.y * b.x; }
inline double norm(Vec2 a) { return std::sqrt(dot(a, a)); }
inline Vec2 lerp(Vec2 a, Vec2 b, double t) { return a + t * (b - a); }

/// `a` turned a quarter counter-clockwise.
inline Vec2 left_of(Vec2 a) { return {-a.y, a.x}; }
inline Vec2 direction(double heading) { return {std::cos(heading), std::sin(heading)}; }
inline double heading_of(Vec2 a) { return std::atan2(a.y, a.x); }

/// The same angle within [-pi, pi].
inline double wrap_angle(double angle) { return std::remainder(angle, 2 * std::numbers::pi); }

/// A right-handed frame, given by its origin and its unit x axis in the outer frame.
struct Frame {
  Vec2 origin;
  Vec2 axis{1, 0};

  Vec2 turn_in(Vec2 outer) const { return {dot(axis, outer), cross(axis, outer)}; }
  Vec2 turn_out(Vec2 inner) const { return inner.x * axis + inner.y * left_of(axis); }
  Vec2 to_inner(Vec2 outer) const { return turn_in(outer - origin); }
  Vec2 to_outer(Vec2 inner) const { return origin + turn_out(inner); }
};

}  // namespace headway
