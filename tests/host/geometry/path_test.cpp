#include "host/geometry/path.hpp"

#include <gtest/gtest.h>

namespace headway {
namespace {

TEST(Path, DropsRepeatsAndCarriesOnPastItsEnds) {
  const Path path(Polyline{{0, 0}, {0, 0}, {3, 0}, {3, 4}, {3, 4}});
  EXPECT_EQ(path.length(), 7);
  EXPECT_EQ(path.at(-2).origin, (Vec2{-2, 0}));
  EXPECT_EQ(path.at(10).origin, (Vec2{3, 7}));
  EXPECT_EQ(path.project({2, 9}).station, 12);
  EXPECT_EQ(path.project({2, 9}).offset, 1);
  EXPECT_EQ(path.project({-5, -1}).offset, -1);
}

TEST(Path, NeedsTwoDistinctPoints) {
  EXPECT_THROW(Path(Polyline{{1, 1}, {1, 1}}), std::invalid_argument);
}

TEST(Path, PrefersThePassThatRunsTheWayOfTheHeading) {
  const Path path(Polyline{{0, 0}, {50, 0}, {50, 3}, {0, 3}});
  EXPECT_EQ(path.project({10, 2}).station, 93);
  EXPECT_EQ(path.project({10, 2}, {1, 0}).station, 10);
}

}  // namespace
}  // namespace headway
