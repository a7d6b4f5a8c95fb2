#pragma once

#include <vector>

#include "host/reach/family.hpp"
#include "host/vehicle/motion.hpp"
#include "tests/scenes/scenes.hpp"

namespace headway::scenes {

inline constexpr int kRolloutSteps = 5;  ///< in each 0.1 s

/// The states of a vehicle that tracks `reference` for `intervals` times 0.1 s. It starts at a
/// corner of its state error, and its disturbances switch between their extremes.
std::vector<VehicleState> extreme_rollout(const Vehicle& vehicle, const Reference& reference,
                                          int intervals, Random& random);

/// The corners of the vehicle's body, counter-clockwise.
Polyline corners(const Vehicle& vehicle, const VehicleState& state);

/// A cell within `whole`, from tiny to wide, and a plan within a cell.
Cell random_cell(const Cell& whole, Random& random);
Cell random_plan(const Cell& cell, Random& random);

}  // namespace headway::scenes
