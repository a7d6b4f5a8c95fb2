#include "host/geometry/spline.hpp"

#include <gtest/gtest.h>

namespace headway {
namespace {

TEST(Spline, ReproducesAParabolaWithItsCurvatureAndSharpness) {
  constexpr double kSpacing = 0.5;
  Spline spline{kSpacing, {}};
  for (int k = 0; k < 10; ++k) {
    const double x = (k - 2) * kSpacing;
    spline.control_points.push_back({x, x * x - kSpacing * kSpacing / 3});
  }
  for (const double x : {-0.3, 0.0, 0.7, 1.5, 2.9}) {
    const CurvePoint point = spline.at(x);
    const double square = 1 + 4 * x * x;
    EXPECT_NEAR(norm(point.position - Vec2{x, x * x}), 0, 1e-12);
    EXPECT_NEAR(point.curvature(), 2 / std::pow(square, 1.5), 1e-12);
    EXPECT_NEAR(point.sharpness(), -24 * x / std::pow(square, 3), 1e-12);
  }
}

}  // namespace
}  // namespace headway
