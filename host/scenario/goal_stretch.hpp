#pragma once

#include <optional>

#include "host/geometry/path.hpp"
#include "host/scenario/scenario.hpp"

namespace headway {

/// The part of a route that lies inside its goal.
struct GoalStretch {
  Range stations;
  double half_width = 0;  ///< m to either side of the route that are inside too, all along
};

/// A sideways move of a route at its goal.
struct Swerve {
  double offset = 0;  ///< m to the left
  double slope = 0;   ///< m to the left for each metre along
};

/// The least move that takes a route which passes `point`, a place in the goal, at `passing` well
/// into the goal, at a heading that the goal allows.
Swerve swerve_into(const GoalState& goal, Vec2 point, const Frame& passing);

/// The stretch of `path` inside the goal that is nearest to `station`, if there is one close by.
std::optional<GoalStretch> stretch_inside(const GoalState& goal, const Path& path, double station);

}  // namespace headway
