#pragma once

#include <span>
#include <string>

#include "host/scenario/scenario.hpp"
#include "host/vehicle/motion.hpp"

namespace headway {

/// A CommonRoad solution file for the kinematic single-track model of vehicle type 2. `states` has
/// one entry for each step of the scenario, from the task's start on.
std::string solution_xml(const Scenario& scenario, const Task& task,
                         std::span<const VehicleState> states);

}  // namespace headway
