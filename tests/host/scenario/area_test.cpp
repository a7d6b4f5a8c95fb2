#include "host/scenario/area.hpp"

#include <gtest/gtest.h>

#include <random>

namespace headway {
namespace {

const Area hook{{{0, 0}, {10, 0}, {10, 2}, {2, 2}, {2, 10}, {0, 10}}};

bool separated_along(Vec2 axis, const Area& a, const Area& b) {
  return !a.span({{}, axis}).overlaps(b.span({{}, axis}));
}

TEST(Area, BoxesOverlapExactlyWhenNoSideSeparatesThem) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> any(-4, 4);
  int overlaps = 0;
  for (int trial = 0; trial < 5000; ++trial) {
    const Vec2 u = direction(any(random));
    const Vec2 v = direction(any(random));
    const Area a = Area::of(Box{6, 2}, {{5e6 + any(random), any(random)}, u});
    const Area b = Area::of(Box{4.1 + any(random), 0.5}, {{5e6 + any(random), any(random)}, v});
    const bool apart = separated_along(u, a, b) || separated_along(left_of(u), a, b) ||
                       separated_along(v, a, b) || separated_along(left_of(v), a, b);
    ASSERT_EQ(a.overlaps(b), !apart) << trial;
    overlaps += apart ? 0 : 1;
  }
  EXPECT_GT(overlaps, 1000);
  EXPECT_LT(overlaps, 4000);
}

TEST(Area, ADiscMeetsACornerAtItsRadius) {
  const Area box = Area::of(Box{2, 2}, {});
  EXPECT_TRUE(box.overlaps(Area::of(Circle{5.001}, {{4, 5}})));
  EXPECT_FALSE(box.overlaps(Area::of(Circle{4.999}, {{4, 5}})));
}

TEST(Area, TheHollowOfAPolygonIsOutside) {
  EXPECT_FALSE(hook.overlaps(Area::of(Box{2, 2}, {{4, 4}})));
  EXPECT_FALSE(hook.contains({4, 4}));
  EXPECT_TRUE(hook.contains({2, 5}));
  EXPECT_TRUE(hook.overlaps(Area::of(Circle{0.9}, {hook.inner_point()})));
  EXPECT_TRUE(hook.contains(hook.inner_point()));
}

TEST(Area, ADiscOffTheOriginBecomesAPolygonAroundIt) {
  const Area disc = Area::of(Circle{2}, {{7, 1}});
  const Area polygon = Area::of(disc.shape_in({}), {});
  for (int i = 0; i < 100; ++i) EXPECT_TRUE(polygon.contains(Vec2{7, 1} + 1.9999 * direction(i)));
}

}  // namespace
}  // namespace headway
