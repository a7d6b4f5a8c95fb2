#pragma once

#include <cstddef>
#include <vector>

#include "host/scenario/scenario.hpp"

namespace headway {

/// One lanelet of a route. Lane changes happen between legs: where a leg is not a successor of the
/// one before, the route comes over from beside it.
struct Leg {
  std::size_t lanelet = 0;
  bool changes_lane = false;
};

struct LaneChoice {
  std::vector<Leg> legs;  ///< the first lies beside the start
  /// The goal to aim for. Null if the task has none, or none that the lanes lead to.
  const GoalState* goal = nullptr;
  /// For a goal with a position: the leg that reaches it, and the point to aim for.
  std::size_t goal_leg = 0;
  Vec2 goal_point;
  bool named = false;  ///< the goal names that leg's lanelet, so all of it will do
};

/// The shortest way to a goal, with few and early lane changes. Past the goal, or without one, it
/// goes on as straight as it can without running out of road within `distance` of the start.
LaneChoice choose_lanes(const Scenario& scenario, const Task& task, double distance);

}  // namespace headway
