#pragma once

#include <algorithm>
#include <cmath>

#include "host/prediction/obstacle.hpp"

namespace headway {

inline Symmetric2 operator+(const Symmetric2& a, const Symmetric2& b) {
  return {a.xx + b.xx, a.xy + b.xy, a.yy + b.yy};
}
inline Symmetric2 operator-(const Symmetric2& a, const Symmetric2& b) {
  return {a.xx - b.xx, a.xy - b.xy, a.yy - b.yy};
}
inline Symmetric2 operator*(double k, const Symmetric2& a) {
  return {k * a.xx, k * a.xy, k * a.yy};
}
inline Vec2 operator*(const Symmetric2& a, Vec2 v) {
  return {a.xx * v.x + a.xy * v.y, a.xy * v.x + a.yy * v.y};
}
inline Symmetric2 lerp(const Symmetric2& a, const Symmetric2& b, double t) {
  return a + t * (b - a);
}

/// No less than the factor by which `a` can lengthen a vector.
inline double stretch(const Symmetric2& a) {
  return std::max(std::abs(a.xx), std::abs(a.yy)) + std::abs(a.xy);
}

/// The matrix that scales by `along` on the unit `axis` and by `across` at right angles to it.
inline Symmetric2 oriented(Vec2 axis, double along, double across) {
  const double excess = along - across;
  return {across + excess * axis.x * axis.x, excess * axis.x * axis.y,
          across + excess * axis.y * axis.y};
}

/// The symmetric square root. An eigenvalue that rounding has left below zero counts as zero.
inline Symmetric2 square_root(const Symmetric2& covariance) {
  const double trace = covariance.xx + covariance.yy;
  if (trace <= 0) return {};
  const Symmetric2 unit{covariance.xx / trace, covariance.xy / trace, covariance.yy / trace};
  const double root = std::sqrt(std::max(unit.xx * unit.yy - unit.xy * unit.xy, 0.0));
  return std::sqrt(trace / (1 + 2 * root)) * (unit + Symmetric2{root, 0, root});
}

}  // namespace headway
