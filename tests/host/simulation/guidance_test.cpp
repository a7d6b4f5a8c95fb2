#include "host/simulation/guidance.hpp"

#include <gtest/gtest.h>

#include "host/simulation/drive.hpp"
#include "tests/host/scenario/maps.hpp"

namespace headway {
namespace {

Goal goal_after(const Scenario& scenario, double distance, double now) {
  const Trip trip(scenario, scenario.tasks[0], shipped_vehicle("car"));
  return guide(trip.route, trip.route.start_station + distance, now, trip.end_time, 150);
}

TEST(Guidance, EveryArrivalWithinTheTolerancesIsInTheGoal) {
  Scenario scenario = two_lanes();
  GoalState goal = box_goal({220, 1}, {3, 2}, {14, 15});
  goal.speed = Range{12, 18};
  goal.heading = Range{2 * std::numbers::pi - 0.1, 2 * std::numbers::pi + 0.1};
  scenario.tasks[0].goals = {goal};
  const Goal asked = goal_after(scenario, 10, 1);
  const Arrival arrival = asked.arrival.value_or(Arrival{});
  const Vec2 middle = arrival.position.value_or(Vec2{});
  EXPECT_GT(asked.path.back().x, middle.x);
  EXPECT_TRUE(goal.holds(
      {1 + arrival.time.lower, middle - Vec2{arrival.along_tolerance, arrival.across_tolerance},
       arrival.heading.value_or(1) - arrival.heading_tolerance, arrival.speed.lower}));
  EXPECT_TRUE(goal.holds(
      {1 + arrival.time.upper, middle + Vec2{arrival.along_tolerance, arrival.across_tolerance},
       arrival.heading.value_or(1) + arrival.heading_tolerance, arrival.speed.upper}));
  EXPECT_TRUE((Range{13, 14}).contains(190 / asked.speed));
}

TEST(Guidance, AFarGoalIsPacedByTheSpeedAlone) {
  Scenario scenario = two_lanes(3000);
  scenario.tasks[0].goals = {box_goal({2020, 0}, {5, 3}, {0, 100})};
  const Goal goal = goal_after(scenario, 0, 0);
  EXPECT_FALSE(goal.arrival);
  EXPECT_NEAR(goal.speed, 20.5, 0.5);
  EXPECT_LT(Path(goal.path).length(), 220);
}

TEST(Guidance, AGoalToStandInIsStillDrivenTo) {
  Scenario scenario = two_lanes();
  scenario.tasks[0].goals = {box_goal({220, 0}, {5, 3}, {0, 1000})};
  scenario.tasks[0].goals[0].speed = Range{0, 0};
  EXPECT_EQ(goal_after(scenario, 0, 0).speed, 10);
  EXPECT_EQ(goal_after(scenario, 200.5, 30).speed, 0);
}

TEST(Guidance, TheRoadLastsUntilATimeOnlyGoal) {
  Scenario scenario = two_lanes(70);
  scenario.tasks[0].goals = {{.time = {10, 10}}};
  EXPECT_TRUE((Range{3, 4.7}).contains(goal_after(scenario, 0, 0).speed));
}

TEST(Guidance, ThePathNeverPassesAPlaceTwice) {
  const Goal goal = goal_after(ring_road(15), 200, 0);
  EXPECT_LT(Path(goal.path).length(), 2 * std::numbers::pi * 15);
  EXPECT_GT(Path(goal.path).length(), 60);
}

TEST(Guidance, NoPlanOfTheFamilyGoesBeyondTheReach) {
  const Vehicle& vehicle = shipped_vehicle("car");
  const FamilyLimits& family = vehicle.family;
  for (const double speed : {0.0, 10.0, 35.0}) {
    for (const Timing& timing : family.timings) {
      const double time = timing.manoeuvre_time;
      const SpeedProfile fastest{speed, family.acceleration,
                                 std::min(family.speed, speed + family.acceleration * time * 5 / 6),
                                 time, family.braking};
      EXPECT_LT(fastest.at(100).station + vehicle.length / 2, plan_reach(vehicle, speed));
    }
  }
}

}  // namespace
}  // namespace headway
