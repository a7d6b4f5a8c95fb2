#pragma once

#include "host/scenario/lane_choice.hpp"

namespace headway {

/// The highest of the start's speed, a town's, and that of the traffic around the start.
double suitable_speed(const Scenario& scenario, const Task& task);

/// The highest that is given on the way to the goal, or infinity.
double speed_limit(const Scenario& scenario, const LaneChoice& choice);

}  // namespace headway
