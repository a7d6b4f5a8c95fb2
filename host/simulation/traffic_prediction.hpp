#pragma once

#include <vector>

#include "host/prediction/obstacle.hpp"
#include "host/scenario/scenario.hpp"

namespace headway {

enum class Predictions {
  kRecorded,          ///< the mean is the actor's true future
  kConstantVelocity,  ///< nothing that lies in the future is used
};

/// What the planner is told about `actor` at the scenario's time `now`. Each obstacle has the
/// actor's id. A track is coherent, with the growth model's covariance. Static actors and
/// occupancy sets are certain.
std::vector<Obstacle> predict(const Actor& actor, double now, double time_step, Predictions kind);

/// The same for every actor.
std::vector<Obstacle> predict(const Scenario& scenario, double now, Predictions kind);

}  // namespace headway
