#include "tests/scenes/scenes.hpp"

#include <algorithm>
#include <array>

#include "host/geometry/path.hpp"
#include "host/prediction/forecast.hpp"

namespace headway::scenes {
namespace {

Shape random_shape(Random& random) {
  if (random.chance(0.6)) return Box{random.in(3.5, 7), random.in(1.5, 2.3)};
  if (random.chance(0.5)) return Circle{random.in(0.2, 0.8)};
  return Polygon{{{-1.5, -0.7}, {1.5, -0.7}, {1.5, 0.7}, {0.2, -0.1}, {-1.5, 0.7}}};
}

Mode random_mode(Random& random, const Path& path, double station, double offset, double speed) {
  const double drift = random.chance(0.4) ? random.in(-0.8, 0.8) : 0;
  const double step = random.in(0.13, 0.9);
  const double blur = random.in(0.3, 1.5);
  const int count = static_cast<int>(random.in(2, 8) / step);
  Mode mode;
  for (int k = 0; k <= count; ++k) {
    const double time = k * step;
    const Frame lane = path.at(station + speed * time);
    const double heading = heading_of(lane.axis);
    const Symmetric2 base = assumed_covariance(time, heading);
    mode.states.push_back({time, lane.to_outer({0, offset + drift * time}), heading,
                           Symmetric2{blur * base.xx, blur * base.xy, blur * base.yy}});
  }
  return mode;
}

Obstacle random_obstacle(Random& random, const Path& path, double ego_station, double ego_speed) {
  const double offset = random.chance(0.5) ? random.in(-0.5, 0.5) : random.in(2.9, 4);
  const double nearest = offset < 1 ? 9 + ego_speed : -15;
  const double station = ego_station + random.in(nearest, 25 + 3 * ego_speed);
  Obstacle obstacle{.shape = random_shape(random), .coherent = random.chance(0.5)};
  if (random.chance(0.15)) {
    const Frame lane = path.at(station);
    obstacle.modes = {{1, {{0, lane.to_outer({0, offset}), heading_of(lane.axis)}}}};
    return obstacle;
  }
  const int modes = random.chance(0.3) ? 2 : 1;
  for (int k = 0; k < modes; ++k) {
    obstacle.modes.push_back(
        random_mode(random, path, station, offset, random.in(0.1, 1.1) * (ego_speed + 1)));
    obstacle.modes.back().weight = 1.0 / modes;
  }
  if (random.chance(0.2)) obstacle.existence = random.in(0.05, 1);
  return obstacle;
}

}  // namespace

Problem straight_road(double speed, int lanes) {
  const auto line = [](double y) { return Polyline{{-100, y}, {600, y}}; };
  return {.vehicle = &shipped_vehicle("car"),
          .ego = {.speed = speed},
          .goal = {line(0), speed},
          .boundaries = {line(-kLaneWidth / 2), line((lanes - 0.5) * kLaneWidth)}};
}

Obstacle car(const std::string& id, Vec2 position, double speed) {
  Mode mode;
  for (const double time : {0.0, 4.0, 8.0, 12.0}) {
    mode.states.push_back({time, position + Vec2{speed * time, 0}, 0, assumed_covariance(time, 0)});
  }
  return {.id = id, .shape = Box{4.8, 1.9}, .modes = {mode}, .coherent = true};
}

Obstacle parked(const std::string& id, Vec2 position, Box box) {
  return {.id = id, .shape = box, .modes = {{1, {{0, position}}}}};
}

Problem three_lanes(std::uint64_t seed, int cars, bool coherent) {
  Random random(seed);
  Problem problem = straight_road(random.in(18, 26), 3);
  problem.ego.position.y = kLaneWidth;
  problem.goal = {{{-100, kLaneWidth}, {600, kLaneWidth}}, 28};
  std::array<double, 3> next{random.in(-70, -50), random.in(-70, -50), random.in(-70, -50)};
  const std::array speeds{random.in(15, 20), random.in(18, 23), random.in(22, 28)};
  for (int k = 0; k < cars; ++k) {
    const auto lane = static_cast<std::size_t>(k % 3);
    if (lane == 1 && next[1] > -12 && next[1] < 25) next[1] = random.in(25, 45);
    problem.obstacles.push_back(car(std::to_string(k), {next[lane], (k % 3) * kLaneWidth},
                                    speeds[lane] + random.in(-1, 1)));
    problem.obstacles.back().coherent = coherent;
    next[lane] += random.in(18, 45);
  }
  return problem;
}

Problem winding_road(std::uint64_t seed) {
  constexpr double kStep = 2;
  constexpr double kEgoStation = 60;
  Random random(seed);
  const double speed = random.chance(0.2) ? random.in(0, 1) : random.in(1, 35);
  const double bend = random.in(0, std::min(0.07, 3 / (speed * speed + 1)));
  const double wavelength = random.in(50, 150) + 4 * speed;
  const double phase = random.in(0, 6.3);

  Problem problem{.vehicle = &shipped_vehicle("car"), .boundaries = {{}, {}}};
  Vec2 point{random.in(-5e6, 5e6), random.in(-5e6, 5e6)};
  double heading = random.in(-4, 4);
  const auto curvature = [&](double s) { return bend * std::sin(phase + 6.28 * s / wavelength); };
  for (int k = 0; k < 220; ++k) {
    const Frame frame{point, direction(heading)};
    problem.goal.path.push_back(point);
    problem.boundaries[0].push_back(frame.to_outer({0, -0.5 * kLaneWidth}));
    problem.boundaries[1].push_back(frame.to_outer({0, 1.5 * kLaneWidth}));
    point = point + kStep * direction(heading + curvature(k * kStep) * kStep / 2);
    heading += curvature(k * kStep) * kStep;
  }
  const Path path(problem.goal.path);
  const Frame lane = path.at(kEgoStation);
  problem.ego = {.position = lane.to_outer({0, random.in(-0.3, 0.6)}),
                 .heading = heading_of(lane.axis) - 2.4 * curvature(kEgoStation) +
                            random.in(-0.3, 0.3) / (speed + 4),
                 .speed = speed,
                 .yaw_rate = speed * curvature(kEgoStation),
                 .acceleration = random.in(-2, 1)};
  problem.goal.speed = std::max(0.0, speed + random.in(-3, 8));
  problem.max_risk = random.chance(0.5) ? 0.01 : 0.2;
  const int count = static_cast<int>(random.in(2, 7));
  for (int k = 0; k < count; ++k) {
    problem.obstacles.push_back(random_obstacle(random, path, kEgoStation, speed));
    problem.obstacles.back().id = std::to_string(k);
  }
  return problem;
}

}  // namespace headway::scenes
