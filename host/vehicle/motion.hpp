#pragma once

#include "host/vehicle/reference.hpp"
#include "host/vehicle/vehicle.hpp"

namespace headway {

struct VehicleState {
  Vec2 position;  ///< of the body's centre
  double heading = 0;
  double speed = 0;  ///< of the rear axle, never negative
  double steering_angle = 0;
};

struct Disturbance {
  double acceleration = 0;
  double steering_angle = 0;
};

/// The state at `time + duration` of a vehicle that is in `state` at `time` and tracks `reference`
/// with its controller, under a constant disturbance. The actuators saturate at their limits.
VehicleState track(const Vehicle& vehicle, const Reference& reference, const VehicleState& state,
                   double time, double duration, const Disturbance& disturbance);

}  // namespace headway
