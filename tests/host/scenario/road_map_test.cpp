#include "host/scenario/road_map.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "tests/host/scenario/maps.hpp"

namespace headway {
namespace {

Area dot_at(Vec2 point, double radius = 0.1) { return Area::of(Circle{radius}, {point}); }

bool has_edge_at(const RoadMap& road, Vec2 point) {
  return std::ranges::any_of(road.edges(),
                             [&](const Polyline& edge) { return dot_at(point).touches(edge); });
}

TEST(RoadMap, AGapIsRoadOnlyBetweenNamedNeighbours) {
  Scenario scenario = two_lanes(100, 0.001);
  const Vec2 in_gap{50, kLaneWidth / 2};
  EXPECT_TRUE(RoadMap(scenario.lanelets).carries(dot_at(in_gap)));
  EXPECT_FALSE(has_edge_at(RoadMap(scenario.lanelets), in_gap));
  for (Lanelet& lanelet : scenario.lanelets) lanelet.neighbours.clear();
  EXPECT_FALSE(RoadMap(scenario.lanelets).carries(dot_at(in_gap)));
  EXPECT_TRUE(has_edge_at(RoadMap(scenario.lanelets), in_gap));
}

TEST(RoadMap, NeighboursWhoseBoundsWeaveLeaveNoHoles) {
  Scenario scenario;
  const Vec2 far_away{5e6, -4e6};
  add_lane(scenario, arc(far_away, 50, 0, 2));
  add_lane(scenario, arc(far_away, 50 + kLaneWidth, 0, 2));
  make_neighbours(scenario, 0, 1);
  std::mt19937 random(2);
  std::uniform_real_distribution<double> noise(-0.02, 0.02);
  for (Vec2& point : scenario.lanelets[1].left) point = point + Vec2{noise(random), noise(random)};
  EXPECT_EQ(RoadMap(scenario.lanelets).outline().size(), 1);
}

TEST(RoadMap, NoEdgeCrossesLanesThatLeaveTheMap) {
  const RoadMap road(two_lanes(100, 0.3).lanelets);
  for (const double y : {0.0, 1.9, 3.8}) {
    EXPECT_FALSE(has_edge_at(road, {0, y}));
    EXPECT_FALSE(has_edge_at(road, {100, y}));
  }
  EXPECT_TRUE(has_edge_at(road, {99, -1.75}));
  EXPECT_FALSE(road.carries(dot_at({100, 0})));
}

TEST(RoadMap, ALaneThatEndsBesideOneThatGoesOnIsClosed) {
  Scenario scenario = two_lanes(100);
  join(scenario, 0, add_lane(scenario, {{100.01, 0}, {200, 0}}));
  const RoadMap road(scenario.lanelets);
  EXPECT_TRUE(has_edge_at(road, {100, kLaneWidth}));
  EXPECT_FALSE(has_edge_at(road, {100, 0}));
}

TEST(RoadMap, SimplifyingTakesAtMostACentimetreAndGivesNothing) {
  Scenario scenario;
  add_lane(scenario, arc({}, 100, 0, 0.3));
  const RoadMap road(scenario.lanelets);
  EXPECT_LT(road.outline().at(0).size(), 100);
  for (int i = 1; i < 300; ++i) {
    for (const double side : {-1, 1}) {
      const auto at = [&](double offset) {
        return dot_at((100 + side * offset) * direction(0.001 * i), 0);
      };
      EXPECT_TRUE(road.carries(at(kLaneWidth / 2 - 0.011)));
      EXPECT_FALSE(road.carries(at(kLaneWidth / 2 + 0.001)));
    }
  }
}

TEST(RoadMap, TheIslandOfARingIsNotRoad) {
  const RoadMap road(ring_road(30).lanelets);
  EXPECT_FALSE(road.carries(dot_at({0, 0})));
  EXPECT_TRUE(road.carries(dot_at({30, 0}, 1.5)));
  EXPECT_TRUE(road.edges_near({0, 0}, 28).empty());
  EXPECT_EQ(road.edges_near({0, 0}, 29).size(), 1);
}

}  // namespace
}  // namespace headway
