#include "host/prediction/forecast.hpp"

#include <gtest/gtest.h>

#include <numbers>

#include "host/prediction/spread.hpp"

namespace headway {
namespace {

using std::numbers::pi;

constexpr Symmetric2 kZero;

std::vector<Obstacle> car(std::vector<ObstacleState> states) {
  return {{.shape = Box{4, 2}, .modes = {{1, std::move(states)}}}};
}

void expect_near(const Symmetric2& actual, const Symmetric2& expected, double tolerance = 1e-12) {
  EXPECT_LE(stretch(actual - expected), tolerance)
      << actual.xx << ' ' << actual.xy << ' ' << actual.yy;
}

Symmetric2 squared(const Symmetric2& a) {
  return {a.xx * a.xx + a.xy * a.xy, a.xy * (a.xx + a.yy), a.yy * a.yy + a.xy * a.xy};
}

TEST(Forecast, InterpolatesTheMeanAndTheRootOfTheCovariance) {
  const auto cars =
      car({{-0.25, {0, 0}, 0, Symmetric2{1, 0, 4}}, {1.75, {8, 4}, 1, Symmetric2{25, 0, 4}}});
  const Snapshot state = forecast(cars, {})[0].at(0.25);
  EXPECT_EQ(state.mean, (Vec2{2, 1}));
  EXPECT_EQ(state.velocity, (Vec2{4, 2}));
  EXPECT_DOUBLE_EQ(state.heading, 0.25);
  expect_near(state.spread, {2, 0, 2});
}

TEST(Forecast, FindsTheRightStatesHoweverTheyAreSpaced) {
  for (const double power : {0.2, 1.0, 5.0}) {
    std::vector<ObstacleState> states(30);
    for (int i = 0; i < 30; ++i) states[i] = {std::pow(0.1 * i, power), {1.0 * i * i, 0}};
    const auto cars = car(states);
    const Forecast uneven = forecast(cars, {})[0];
    for (int i = 1; i < 30; ++i) {
      const Range step{states[i - 1].time, states[i].time};
      EXPECT_NEAR(uneven.at(step.middle()).mean.x, i * i - i + 0.5, 1e-9);
      EXPECT_EQ(uneven.knots_within({0, step.upper}).size(), i - 1);
      EXPECT_EQ(uneven.knots_within({step.lower, kInfinity}).size(), 30 - i);
    }
  }
}

TEST(Forecast, TurnsTheShortWayAcrossPi) {
  const auto cars = car({{0, {}, pi - 0.1}, {1, {}, 0.1 - pi}, {2, {}, 6 * pi + 0.3 - pi}});
  const Forecast turning = forecast(cars, {})[0];
  EXPECT_NEAR(wrap_angle(turning.at(0.25).heading), pi - 0.05, 1e-12);
  EXPECT_NEAR(wrap_angle(turning.at(1.5).heading), 0.2 - pi, 1e-12);
}

TEST(Forecast, MovesIntoAFrameMillionsOfMetresAway) {
  const auto cars = car({{0, {5e6 - 0.001, 4e6 + 10}, pi / 2, Symmetric2{1, 0, 9}}});
  const Snapshot state = forecast(cars, {{5e6, 4e6}, {0, 1}})[0].at(0);
  EXPECT_LT(norm(state.mean - Vec2{10, 0.001}), 1e-9);
  EXPECT_NEAR(state.heading, 0, 1e-15);
  expect_near(state.spread, {3, 0, 1});
}

TEST(Forecast, StandsStillAndIsCertainWithOneBareState) {
  const auto cars = car({{2, {3, 4}}});
  const Forecast parked = forecast(cars, {})[0];
  EXPECT_TRUE(parked.certain());
  EXPECT_FALSE(parked.covariance_assumed());
  EXPECT_TRUE(parked.given().contains(100));
  EXPECT_EQ(parked.at(9).mean, (Vec2{3, 4}));
  expect_near(parked.at(9).spread, kZero, 0);
}

TEST(Forecast, AssumesTheGrowthModelWithoutACovariance) {
  const auto cars = car({{0, {}, pi / 2}, {4, {0, 40}, pi / 2}});
  const Forecast moving = forecast(cars, {})[0];
  EXPECT_TRUE(moving.covariance_assumed());
  EXPECT_FALSE(moving.certain());
  expect_near(moving.at(2).spread, {0.15, 0, 0.7});
  expect_near(assumed_covariance(2, pi / 2), {0.15 * 0.15, 0, 0.7 * 0.7});
}

TEST(Forecast, ExtendsBothWaysAtConstantVelocityWithGrowingSpread) {
  const auto cars = car({{1, {0, 0}, 0, kZero}, {2, {5, 0}, 0, kZero}, {3, {15, 0}, 0, kZero}});
  const Forecast brief = forecast(cars, {})[0];
  EXPECT_TRUE(brief.certain());
  EXPECT_EQ(brief.given().upper, 3);
  EXPECT_EQ(brief.at(5).mean, (Vec2{35, 0}));
  EXPECT_EQ(brief.at(0).mean, (Vec2{-5, 0}));
  expect_near(brief.at(5).spread, {0.6, 0, 0.1});
  expect_near(brief.at(0).spread, {0.3, 0, 0.05});
  expect_near(brief.at(2.5).spread, kZero, 0);
}

TEST(Forecast, KeepsAStatesShapeUntilTheNextState) {
  const auto cars = car({{.time = 0}, {.time = 1, .shape = Circle{1}}, {.time = 2}});
  const Forecast changing = forecast(cars, {})[0];
  EXPECT_TRUE(std::holds_alternative<Box>(*changing.at(0.9).shape));
  EXPECT_TRUE(std::holds_alternative<Circle>(*changing.at(1).shape));
  EXPECT_TRUE(std::holds_alternative<Box>(*changing.at(2).shape));
}

TEST(Forecast, ScalesWeightsByExistenceAndDropsEmptyModes) {
  auto cars = car({{}});
  cars[0].modes = {{0, {{}}}, {0.5, {{}}}};
  cars[0].existence = 0.5;
  const auto forecasts = forecast(cars, {});
  ASSERT_EQ(forecasts.size(), 1);
  EXPECT_EQ(forecasts[0].weight(), 0.25);
  EXPECT_FALSE(forecasts[0].certain());
}

TEST(SquareRoot, SquaresToTheCovarianceAtEveryRank) {
  for (const Symmetric2& covariance :
       {kZero, Symmetric2{4, 2, 1}, {0, 0, 9}, {3, -1, 2}, {1, 1 + 1e-9, 1}, {1, 0, -1e-9}}) {
    expect_near(squared(square_root(covariance)), covariance, 3e-9);
  }
}

}  // namespace
}  // namespace headway
