#pragma once

#include <variant>
#include <vector>

namespace headway::kernels {

struct Point {
  double x = 0;
  double y = 0;
};

/// The points `center + sum(k[i] * generators[i])` with every `k[i]` in [-1, 1]. Generators may be
/// parallel, zero or absent.
struct Zonotope {
  Point center;
  std::vector<Point> generators;
};

/// In either winding, convex or not. Points may repeat, but the outline must not cross itself.
struct SimplePolygon {
  std::vector<Point> points;
};

using Region = std::variant<Zonotope, SimplePolygon>;

/// The covariance may have any rank. One that is indefinite by rounding counts as singular.
struct Gaussian {
  Point mean;
  double xx = 0;
  double xy = 0;
  double yy = 0;
};

/// Both are positive, and at most `kMaxBetaShape`.
struct BetaShape {
  double alpha = 1;
  double beta = 1;
};

inline constexpr double kMaxBetaShape = 1e6;

/// Two independent Beta variables over a turned box with positive sides. They grow along the
/// heading and to its left.
struct Beta {
  Point center;
  double heading = 0;
  double length = 0;
  double width = 0;
  BetaShape along;
  BetaShape across;
};

struct Component;

/// No weight is negative. They sum to at most 1, and the rest is absence.
struct Mixture {
  std::vector<Component> components;
};

using Density = std::variant<Gaussian, Beta, Mixture>;

struct Component {
  double weight = 0;
  Density density;
};

/// How much of `density` lies in `region`? Every number must be finite.
struct RiskQuery {
  Region region;
  Density density;
};

}  // namespace headway::kernels
