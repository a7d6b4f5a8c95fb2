#include "host/geometry/hull.hpp"

#include <gtest/gtest.h>

namespace headway {
namespace {

TEST(ConvexHull, LeavesOutInnerRepeatedAndCollinearPoints) {
  const Polygon hull = convex_hull({{2, 2}, {1, 1}, {0, 0}, {1, 0}, {0, 2}, {2, 0}, {0, 0}});
  EXPECT_EQ(hull.points, (Polyline{{0, 0}, {2, 0}, {2, 2}, {0, 2}}));
}

}  // namespace
}  // namespace headway
