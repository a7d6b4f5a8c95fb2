#include "tests/scenes/rollout.hpp"

#include <algorithm>

namespace headway::scenes {

std::vector<VehicleState> extreme_rollout(const Vehicle& vehicle, const Reference& reference,
                                          int intervals, Random& random) {
  const StateError& error = vehicle.state_error;
  const ReferenceState start = reference.at(0);
  std::vector<VehicleState> states{
      {vehicle.centre_of(start.rear_axle) + error.position * direction(random.in(0, 6.3)),
       heading_of(start.rear_axle.axis) + random.sign() * error.heading,
       std::max(0.0, start.speed + random.sign() * error.speed),
       std::atan(vehicle.wheelbase() * start.curvature) + random.sign() * error.steering_angle}};
  const double switching = random.chance(0.5) ? 0 : random.in(0, 0.05);
  const double step = kInterval / kRolloutSteps;
  Disturbance disturbance;
  for (int k = 0; k < intervals * kRolloutSteps; ++k) {
    if (k == 0 || random.chance(switching)) {
      disturbance = {random.sign() * vehicle.acceleration_disturbance,
                     random.sign() * vehicle.steering_disturbance};
    }
    states.push_back(track(vehicle, reference, states.back(), k * step, step, disturbance));
  }
  return states;
}

Polyline corners(const Vehicle& vehicle, const VehicleState& state) {
  const Frame body{state.position, direction(state.heading)};
  const double x = vehicle.length / 2;
  const double y = vehicle.width / 2;
  return {body.to_outer({x, y}), body.to_outer({-x, y}), body.to_outer({-x, -y}),
          body.to_outer({x, -y})};
}

Cell random_cell(const Cell& whole, Random& random) {
  const auto part = [&](Range range, Range middles) {
    const Range wanted = Range::around(random.in(middles), std::pow(10, random.in(-2.5, 0.3)));
    return Range{range.clamp(wanted.lower), range.clamp(wanted.upper)};
  };
  return {whole.timing, part(whole.speed, whole.speed), part(whole.offset, {-2, 5})};
}

Cell random_plan(const Cell& cell, Random& random) {
  const auto pick = [&](Range range) {
    return range.clamp(random.in(range.widened(range.width() / 2)));
  };
  return Cell::of(cell.timing, pick(cell.speed), pick(cell.offset));
}

}  // namespace headway::scenes
