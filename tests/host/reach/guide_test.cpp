#include "host/reach/guide.hpp"

#include <gtest/gtest.h>

#include "host/geometry/range.hpp"

namespace headway {
namespace {

const Vehicle& car() { return shipped_vehicle("car"); }

Polyline arc(double radius, double step, double length) {
  Polyline points;
  for (int k = static_cast<int>(-length / step); k * step < length; ++k) {
    points.push_back(
        {radius * std::sin(k * step / radius), radius * (1 - std::cos(k * step / radius))});
  }
  return points;
}

Range curvatures(const Guide& guide) {
  Range result = Range::nothing();
  for (std::size_t k = 1; k + 1 < guide.samples().size(); ++k) result.include(guide.curvature(k));
  return result;
}

TEST(Guide, KeepsWithinItsLeewayOfATightBend) {
  const Guide guide(Path(arc(12, 0.5, 36)), Road(), {.speed = 5, .curvature = 1.0 / 12}, car(), 1,
                    20);
  for (const Frame& sample : guide.samples()) {
    EXPECT_NEAR(norm(sample.origin - Vec2{0, 12}), 12, 0.6);
  }
  EXPECT_FALSE(guide.approaches());
}

TEST(Guide, IronsOutTheKinksOfPointsFarApart) {
  const Guide guide(Path(arc(500, 20, 600)), Road(), {.speed = 30}, car(), 3, 250);
  EXPECT_NEAR(curvatures(guide).lower, 1.0 / 500, 1e-4);
  EXPECT_NEAR(curvatures(guide).upper, 1.0 / 500, 1e-4);
}

TEST(Guide, StartsAtAVehicleThatCannotSteerOntoABendInTime) {
  const Guide guide(Path(arc(15, 0.5, 45)), Road(), {.speed = 9, .curvature = -0.02}, car(), 1, 35);
  EXPECT_LT(norm(guide.samples()[2].origin), 1e-9);
  for (std::size_t k = 3; k + 2 < guide.samples().size(); ++k) {
    EXPECT_LT(std::abs(guide.curvature(k + 1) - guide.curvature(k)) * 9 * car().wheelbase(),
              car().max_steering_rate);
  }
}

TEST(Guide, RoundsARightAngleSoThatItCanBeDriven) {
  const Guide guide(Path(Polyline{{-20, 0}, {20, 0}, {20, 90}}), Road(), {.speed = 4}, car(), 1,
                    60);
  EXPECT_LT(curvatures(guide).upper, car().family.curvature);
  EXPECT_NEAR(guide.samples().back().origin.x, 20, 0.1);
}

TEST(Guide, LeadsOntoAPathThatIsFarOffOrRunsTheOtherWay) {
  for (const Polyline& points : {Polyline{{0, 20}, {300, 20}}, Polyline{{50, 9}, {-300, 9}}}) {
    const Path path(points);
    const Guide guide(path, Road(), {.speed = 3}, car(), 1, 120);
    EXPECT_TRUE(guide.approaches());
    EXPECT_LT(norm(guide.samples()[2].origin), 0.7);
    const PathPoint end = path.project(guide.samples().back().origin);
    EXPECT_NEAR(end.offset, 0, 0.2);
    EXPECT_GT(dot(end.tangent, guide.samples().back().axis), 0.99);
  }
}

}  // namespace
}  // namespace headway
