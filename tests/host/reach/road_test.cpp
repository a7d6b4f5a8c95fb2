#include "host/reach/road.hpp"

#include <gtest/gtest.h>

#include "tests/scenes/scenes.hpp"

namespace headway {
namespace {

/// Walks along every boundary in steps of under a centimetre.
bool touches(const std::vector<Polyline>& boundaries, const Frame& centre, Vec2 half_size) {
  for (const Polyline& line : boundaries) {
    if (norm(line[0] - centre.origin) > 10) continue;
    for (int k = 0; k <= 600; ++k) {
      const Vec2 point = centre.to_inner(lerp(line[0], line[1], k / 600.0));
      if (std::abs(point.x) <= half_size.x && std::abs(point.y) <= half_size.y) return true;
    }
  }
  return false;
}

TEST(Road, AgreesWithBruteForceWhereverTheSlackPutsTheBox) {
  scenes::Random random(1);
  std::vector<Polyline> boundaries(100);
  for (Polyline& line : boundaries) {
    const Vec2 from{random.in(-30, 30), random.in(-30, 30)};
    line = {from, from + random.in(0, 5) * direction(random.in(0, 7))};
  }
  const Road road(boundaries, {}, {Range::everything(), Range::everything()});
  int clear = 0;
  int touching = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    const double slack = random.chance(0.5) ? 0 : 0.3;
    const SweptBox box{{{random.in(-30, 30), random.in(-30, 30)}, direction(random.in(0, 7))},
                       2.3,
                       0.9,
                       random.in(0, slack),
                       random.in(0, slack),
                       random.in(0, slack / 2)};
    const Frame moved{
        box.centre.to_outer({random.sign() * box.along_slack, random.sign() * box.across_slack}),
        box.centre.turn_out(direction(random.sign() * box.turn_slack))};
    if (road.touches(box)) {
      ++touching;
      ASSERT_TRUE(touches(boundaries, moved, {2.31, 0.91}));
    } else if (slack == 0) {
      ++clear;
      ASSERT_FALSE(touches(boundaries, moved, {2.3, 0.9}));
    }
  }
  EXPECT_GT(clear, 300);
  EXPECT_GT(touching, 500);
}

TEST(Road, MeasuresTheRoomToEachSide) {
  const std::vector<Polyline> boundaries{{{-5, 1}, {5, 3}}, {{-5, 4}, {5, 4}}, {{1, -1}, {5, -1}}};
  const Range room =
      Road(boundaries, {}, {Range::everything(), Range::everything()}).room_beside({}, 9);
  EXPECT_EQ(room.lower, -9);
  EXPECT_EQ(room.upper, 2);
}

}  // namespace
}  // namespace headway
