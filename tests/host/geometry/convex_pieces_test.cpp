#include "host/geometry/convex_pieces.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numbers>
#include <random>
#include <span>

#include "tests/oracle/outline.hpp"

namespace headway {
namespace {

bool inside(std::span<const Vec2> corners, Vec2 point) {
  oracle::Outline outline;
  for (const Vec2 corner : corners) outline.corners.emplace_back(corner.x, corner.y);
  return oracle::touches_box(outline, {-point.x, -point.y}, {1e-9, 1e-9});
}

bool covered(const std::vector<ConvexPiece>& pieces, Vec2 point) {
  return std::ranges::any_of(pieces,
                             [&](const auto& piece) { return inside(piece.vertices, point); });
}

class ConvexPieces : public testing::Test {
 protected:
  double number() { return std::uniform_real_distribution(-1.0, 1.0)(random_); }
  Vec2 point() { return {number(), number()}; }

 private:
  std::mt19937_64 random_{1};
};

TEST_F(ConvexPieces, CoverASimplePolygonAndNothingElse) {
  std::vector<Polyline> outlines{
      {{0, 0}, {0, 0}, {0.5, 0}, {1, 0}, {1, 1}, {0.5, 1}, {0.5, 0.5}, {0, 0.5}, {0, 0}},
      {{-1, -1}, {-1, 1}, {-0.5, 1}, {-0.5, 0}, {0, 0}, {0, 1}, {1, 1}, {1, -1}, {0, -1}}};
  for (int corners = 4; corners < 60; ++corners) {
    Polyline& star = outlines.emplace_back();
    const double step = (corners % 2 == 0 ? 2 : -2) * std::numbers::pi / corners;
    for (int i = 0; i < corners; ++i) star.push_back((0.6 + 0.4 * number()) * direction(step * i));
  }
  for (const Polyline& outline : outlines) {
    const auto pieces = convex_pieces(Polygon{outline});
    EXPECT_LE(pieces.size(), outline.size() - 2);
    for (int i = 0; i < 200; ++i) {
      const Vec2 probe = point();
      ASSERT_EQ(covered(pieces, probe), inside(outline, probe)) << outline.size() << " corners";
    }
  }
}

TEST_F(ConvexPieces, CoverAPolygonThatCrossesItself) {
  for (int corners = 4; corners < 40; ++corners) {
    Polyline scribble(corners);
    std::ranges::generate(scribble, [&] { return point(); });
    const auto pieces = convex_pieces(Polygon{scribble});
    for (int i = 0; i < 200; ++i) {
      const Vec2 probe = point();
      ASSERT_TRUE(!inside(scribble, probe) || covered(pieces, probe)) << corners << " corners";
    }
  }
}

TEST_F(ConvexPieces, CoverAPolygonWithNoArea) {
  EXPECT_TRUE(covered(convex_pieces(Polygon{{{0, 0}, {1, 0}, {3, 0}}}), {2.5, 0}));
  EXPECT_TRUE(covered(convex_pieces(Polygon{{{1, 1}, {1, 1}, {1, 1}}}), {1, 1}));
}

TEST_F(ConvexPieces, FollowALargeCircleWithinFiveCentimetres) {
  for (const double radius : {1.01, 3.0, 40.0}) {
    const auto pieces = convex_pieces(Circle{radius});
    for (int i = 0; i < 200; ++i) {
      const Vec2 outward = direction(4 * number());
      ASSERT_TRUE(covered(pieces, radius * outward));
      ASSERT_FALSE(covered(pieces, (radius + 0.051) * outward));
      ASSERT_FALSE(covered(pieces, (bounding_radius(Circle{radius}) + 1e-6) * outward));
    }
  }
}

}  // namespace
}  // namespace headway
