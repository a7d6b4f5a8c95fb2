#pragma once

#include <algorithm>

#include "host/geometry/path.hpp"
#include "host/planners/plan.hpp"
#include "host/planners/problem.hpp"

namespace headway {

/// A stand-in for the planner that sees no traffic: it steers onto the goal's path, makes for the
/// goal's speed, and calls that optimal.
inline Plan keep_lane(const Problem& problem) {
  const EgoState& ego = problem.ego;
  const Path path(problem.goal.path);
  const Vec2 ahead = direction(ego.heading);
  const Vec2 axle = ego.position - problem.vehicle->rear_axle * ahead;
  const double station = path.project(axle, ahead).station;
  const Vec2 target = Frame{axle, ahead}.to_inner(path.at(station + 3 + 0.4 * ego.speed).origin);
  const double curvature = 2 * target.y / dot(target, target);

  Reference reference;
  for (int i = -2; i < 12; ++i) {
    const double along = i;
    const double across = curvature * (along * along / 2 - 1.0 / 6);
    reference.curve.control_points.push_back(Frame{axle, ahead}.to_outer({along, across}));
  }
  const double acceleration = std::clamp(2 * (problem.goal.speed - ego.speed), -3.0, 3.0);
  reference.profile = {ego.speed, acceleration, std::max(0.0, ego.speed + acceleration), 1, 8};
  return {.status = PlanStatus::kOptimal,
          .trajectory = {{{.position = ego.position}}, reference},
          .certificate = {.risk_bound = 0}};
}

}  // namespace headway
