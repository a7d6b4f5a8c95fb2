#include <gtest/gtest.h>

#include <chrono>

#include "host/input_error.hpp"
#include "tests/host/planners/solve.hpp"
#include "tests/scenes/scenes.hpp"

namespace headway {
namespace {

using scenes::Random;

/// Zero, or of any size from a millimetre to `10^digits`.
double any_size(Random& random, double digits) {
  return random.chance(0.15) ? 0 : std::pow(10, random.in(-3, random.chance(0.7) ? 2 : digits));
}

Vec2 anywhere(Random& random) { return any_size(random, 7.9) * direction(random.in(0, 7)); }

/// It may double back, repeat points and jump across the map.
Polyline scribble(Random& random) {
  Polyline points{anywhere(random)};
  points.push_back(points[0] + Vec2{random.sign(), 0});
  while (random.chance(0.8)) {
    points.push_back(random.chance(0.2) ? points[points.size() - 2] : anywhere(random));
  }
  return points;
}

Arrival any_arrival(Random& random) {
  const auto any_range = [&](double digits) {
    const double lower = any_size(random, digits);
    return Range{lower, random.chance(0.3) ? kInfinity : lower + any_size(random, digits)};
  };
  Arrival arrival{anywhere(random), any_size(random, 6), any_size(random, 6), any_range(6),
                  any_range(3),     random.in(-9, 9),    random.in(0, 3)};
  if (random.chance(0.3)) arrival.position.reset();
  return arrival;
}

Obstacle any_obstacle(Random& random) {
  Obstacle obstacle{.shape = Box{any_size(random, 4), any_size(random, 4)},
                    .modes = {{}},
                    .coherent = random.chance(0.5)};
  if (random.chance(0.3)) obstacle.shape = Circle{any_size(random, 4)};
  double time = random.in(-2, 1);
  do {
    obstacle.modes[0].states.push_back({time, anywhere(random), random.in(-9, 9),
                                        Symmetric2{any_size(random, 12), 0, any_size(random, 12)}});
    time += 1e-6 + any_size(random, 4);
  } while (random.chance(0.6));
  return obstacle;
}

Problem any_problem(Random& random) {
  Problem problem = scenes::straight_road(std::min(any_size(random, 2), 50.8), 2);
  problem.ego.heading = random.chance(0.5) ? 0 : random.in(-9, 9);
  problem.ego.acceleration = random.sign() * any_size(random, 2);
  problem.ego.steering_angle = random.sign() * std::min(any_size(random, 2) / 100, 1.066);
  if (random.chance(0.2))
    problem.ego.error = StateError{random.in(0, 0.6), random.in(0, 0.05), random.in(0, 1), 0};
  problem.goal.speed = any_size(random, 3);
  if (random.chance(0.7)) problem.goal.path = scribble(random);
  if (random.chance(0.5)) problem.goal.arrival = any_arrival(random);
  if (random.chance(0.5)) problem.boundaries = {scribble(random)};
  while (random.chance(0.5)) problem.obstacles.push_back(any_obstacle(random));
  problem.max_risk = std::pow(10, random.in(-12, 0));
  return problem;
}

TEST(Extremes, EveryValidProblemGetsAFiniteMotionFromTheEgoToAStandstill) {
  int certified = 0;
  for (int seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Problem problem = any_problem(random);
    Plan reply;
    try {
      reply = plan(problem, cpu(), {Deadline::Clock::now() + std::chrono::milliseconds(200)});
    } catch (const InputError& error) {
      ASSERT_TRUE(problem.ego.error) << error.what();
      continue;
    }
    certified += reply.certified() ? 1 : 0;
    const auto& points = (reply.certified() ? reply.trajectory : reply.fallback).points;
    for (const TrajectoryPoint& point : points) {
      ASSERT_TRUE(std::isfinite(norm(point.position) + point.heading + point.speed +
                                point.acceleration + point.curvature));
    }
    ASSERT_TRUE(std::isfinite(reply.certificate.cost + reply.certificate.cost_lower_bound));
    ASSERT_NEAR(norm(points.at(0).position - problem.ego.position), 0, 1e-6);
    ASSERT_NEAR(points[0].speed, problem.ego.speed, 1e-6);
    ASSERT_EQ(points.back().speed, 0);
  }
  EXPECT_GT(certified, 40);
}

}  // namespace
}  // namespace headway
