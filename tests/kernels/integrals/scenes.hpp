#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include "kernels/integrals/bound_risk.hpp"

namespace headway::kernels {

/// Seeded regions and densities, near enough to overlap.
class Scenes {
 public:
  explicit Scenes(unsigned seed) : engine_(seed) {}

  double uniform(double low, double high) {
    return std::uniform_real_distribution(low, high)(engine_);
  }
  double log_uniform(double low, double high) { return low * std::pow(high / low, uniform(0, 1)); }
  Point point(double reach) { return {uniform(-reach, reach), uniform(-reach, reach)}; }

  /// Seldom convex, and in either winding.
  SimplePolygon star() {
    const int corners = static_cast<int>(uniform(4, 10));
    const double step = std::copysign(2 * std::numbers::pi / corners, uniform(-1, 1));
    SimplePolygon polygon;
    for (int i = 0; i < corners; ++i) {
      const double angle = step * (i + uniform(0, 0.9));
      const double radius = uniform(0.5, 4);
      polygon.points.push_back({radius * std::cos(angle), radius * std::sin(angle)});
    }
    return polygon;
  }

  Gaussian gaussian() {
    const Point deviation{log_uniform(0.1, 5), log_uniform(0.1, 5)};
    return {point(2.5), deviation.x * deviation.x, uniform(-0.98, 0.98) * deviation.x * deviation.y,
            deviation.y * deviation.y};
  }

  Beta beta(double least_shape, double greatest_shape) {
    const auto shape = [&] {
      return BetaShape{log_uniform(least_shape, greatest_shape),
                       log_uniform(least_shape, greatest_shape)};
    };
    return {point(2), uniform(-4, 4), uniform(1, 8), uniform(1, 4), shape(), shape()};
  }

 private:
  std::mt19937 engine_;
};

inline SimplePolygon box(Point low, Point high) {
  return {{low, {high.x, low.y}, high, {low.x, high.y}}};
}

inline IntegralBounds bound_one(const Backend& backend, const RiskQuery& query,
                                Integrator integrator, double tolerance) {
  return bound_risk(backend, {&query, 1}, {integrator, tolerance, {}}).front();
}

/// Whether the bounds hold `truth`, itself known to within `doubt`, and are no wider than `width`.
inline testing::AssertionResult encloses(const IntegralBounds& bounds, double truth, double doubt,
                                         double width) {
  if (0 <= bounds.lower && bounds.lower <= truth + doubt && truth - doubt <= bounds.upper &&
      bounds.lower <= bounds.upper && bounds.upper <= 1 && bounds.upper - bounds.lower <= width) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << "[" << bounds.lower << ", " << bounds.upper << "] against "
                                     << truth << ", within " << width;
}

}  // namespace headway::kernels
