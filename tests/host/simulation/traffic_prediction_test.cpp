#include "host/simulation/traffic_prediction.hpp"

#include <gtest/gtest.h>

#include "host/prediction/forecast.hpp"
#include "tests/host/scenario/maps.hpp"

namespace headway {
namespace {

using enum Predictions;

Snapshot predicted(const Actor& actor, double now, Predictions kind, double ahead) {
  const std::vector<Obstacle> obstacles = predict(actor, now, 0.1, kind);
  return forecast(obstacles, {}).at(0).at(ahead);
}

TEST(TrafficPrediction, ARecordedFutureHasTheStatedDeviations) {
  const Actor northbound = car("a", {5, 0}, {0, 10});
  const Snapshot then = predicted(northbound, 1, kRecorded, 2);
  EXPECT_NEAR(then.mean.y, 30, 1e-9);
  EXPECT_NEAR(then.spread.yy, 0.1 + 0.3 * 2, 1e-9);
  EXPECT_NEAR(then.spread.xx, 0.05 + 0.05 * 2, 1e-9);
  EXPECT_TRUE(predict(northbound, 1, 0.1, kRecorded).at(0).coherent);
}

TEST(TrafficPrediction, ATrackMovesOnAtItsLastStepAndIsThenGone) {
  const Actor actor = car("a", {}, {10, 0}, 0, 20);
  EXPECT_NEAR(predicted(actor, 2, kRecorded, 1).mean.x, 30, 1e-9);
  EXPECT_TRUE(predict(actor, 2.1, 0.1, kRecorded).empty());
}

TEST(TrafficPrediction, OneWhoAppearsLaterIsKnownOnlyFromTheRecord) {
  const Actor late = car("a", {}, {10, 0}, 30);
  EXPECT_NEAR(predict(late, 1, 0.1, kRecorded).at(0).lifetime.lower, 2, 1e-9);
  EXPECT_TRUE(predict(late, 2.9, 0.1, kConstantVelocity).empty());
}

TEST(TrafficPrediction, ConstantVelocityDoesNotSeeTheNextState) {
  Actor swerving = car("a", {}, {10, 0});
  for (std::size_t step = 11; step <= 100; ++step) swerving.track[step].position.y = 3;
  const Vec2 mean = predicted(swerving, 1.05, kConstantVelocity, 2).mean;
  EXPECT_NEAR(mean.x, 30.5, 1e-9);
  EXPECT_EQ(mean.y, 0);
  EXPECT_EQ(predicted(swerving, 1.05, kRecorded, 2).mean.y, 3);
}

TEST(TrafficPrediction, AStaticActorIsCertainForEver) {
  Actor parked = car("a", {7, 0}, {}, 0, 0);
  parked.is_static = true;
  const std::vector<Obstacle> obstacles = predict(parked, 500, 0.1, kConstantVelocity);
  EXPECT_TRUE(forecast(obstacles, {}).at(0).certain());
}

TEST(TrafficPrediction, CertainObstaclesCoverAnOccupancySetAtEveryStep) {
  Actor actor = car("a", {}, {10, 0}, 0, 0);
  for (int step = 1; step <= 10; ++step) {
    const Range time = Range::around(0.1 * step, 0);
    actor.occupancies.push_back({time, Area::of(Box{4, 2}, {{5.0 * step, 0}})});
    if (step >= 6) actor.occupancies.push_back({time, Area::of(Circle{1}, {{5.0 * step, 4}})});
  }
  const std::vector<Obstacle> obstacles = predict(actor, 0.3, 0.1, kRecorded);
  ASSERT_EQ(obstacles.size(), 2);
  for (int step = 3; step <= 12; ++step) {
    const double time = 0.1 * step - 0.3 + 0.01;
    std::vector<Area> areas;
    for (const Forecast& each : forecast(obstacles, {})) {
      EXPECT_TRUE(each.certain());
      if (each.lifetime().contains(time))
        areas.push_back(Area::of(*each.at(time).shape, {each.at(time).mean}));
    }
    EXPECT_EQ(any_contains(areas, {5.0 * step + 1.99, 0}), step <= 10) << step;
    EXPECT_EQ(any_contains(areas, {5.0 * step, 4.99}), step >= 6 && step <= 10) << step;
  }
}

}  // namespace
}  // namespace headway
