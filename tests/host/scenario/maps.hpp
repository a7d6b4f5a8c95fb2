#pragma once

#include <string>

#include "host/scenario/scenario.hpp"

namespace headway {

inline constexpr double kLaneWidth = 3.5;

/// Adds a lanelet around `centre`, and returns its index.
inline std::size_t add_lane(Scenario& scenario, const Polyline& centre) {
  Lanelet lanelet{.id = std::to_string(scenario.lanelets.size())};
  for (std::size_t i = 0; i < centre.size(); ++i) {
    const Vec2 chord = centre[std::min(i + 1, centre.size() - 1)] - centre[i > 0 ? i - 1 : 0];
    const Vec2 side = kLaneWidth / 2 / norm(chord) * left_of(chord);
    lanelet.left.push_back(centre[i] + side);
    lanelet.right.push_back(centre[i] - side);
  }
  scenario.lanelets.push_back(lanelet);
  return scenario.lanelets.size() - 1;
}

inline Polyline arc(Vec2 centre, double radius, double from, double to) {
  Polyline points;
  for (int i = 0; i <= 60; ++i) {
    points.push_back(centre + radius * direction(std::lerp(from, to, i / 60.0)));
  }
  return points;
}

inline void join(Scenario& scenario, std::size_t from, std::size_t to) {
  scenario.lanelets[from].successors.push_back(to);
  scenario.lanelets[to].predecessors.push_back(from);
}

inline void make_neighbours(Scenario& scenario, std::size_t one, std::size_t other) {
  scenario.lanelets[one].neighbours.push_back({other});
  scenario.lanelets[other].neighbours.push_back({one});
}

/// Two lanes along +x, at y = 0 and y = kLaneWidth + gap, and a task that starts at (20, 0).
inline Scenario two_lanes(double length = 400, double gap = 0) {
  Scenario scenario{.id = "two_lanes", .version = "2020a"};
  add_lane(scenario, {{0, 0}, {length, 0}});
  add_lane(scenario, {{0, kLaneWidth + gap}, {length, kLaneWidth + gap}});
  make_neighbours(scenario, 0, 1);
  scenario.tasks = {{.id = "1", .start = {.position = {20, 0}, .speed = 10}}};
  return scenario;
}

/// A ring around the origin, counter-clockwise, and a task that starts just above (radius, 0).
inline Scenario ring_road(double radius) {
  constexpr double kPi = std::numbers::pi;
  Scenario scenario;
  add_lane(scenario, arc({}, radius, 0, kPi));
  add_lane(scenario, arc({}, radius, kPi, 2 * kPi));
  join(scenario, 0, 1);
  join(scenario, 1, 0);
  scenario.tasks = {{.start = {0, radius * direction(0.5), 0.5 + kPi / 2, 8}}};
  return scenario;
}

inline GoalState box_goal(Vec2 centre, Box box, Range time) {
  return {.time = time, .areas = {Area::of(box, {centre})}};
}

/// A car that holds its velocity, recorded every 0.1 s from step `first` to step `last`.
inline Actor car(const std::string& id, Vec2 at_time_zero, Vec2 velocity, int first = 0,
                 int last = 100) {
  Actor actor{.id = id, .shape = Box{4, 2}};
  for (int step = first; step <= last; ++step) {
    const double time = 0.1 * step;
    actor.track.push_back(
        {time, at_time_zero + time * velocity, heading_of(velocity), norm(velocity)});
  }
  return actor;
}

}  // namespace headway
