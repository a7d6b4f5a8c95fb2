#include "host/vehicle/motion.hpp"

#include <algorithm>
#include <cmath>

#include "host/vehicle/controller.hpp"

namespace headway {
namespace {

constexpr double kMaxStep = 1e-3;  ///< s

/// What the friction circle leaves at right angles to an acceleration.
double grip_left(const Vehicle& vehicle, double used) {
  return std::sqrt(std::max(0.0, vehicle.friction * vehicle.friction - used * used));
}

/// The acceleration that tyres and engine deliver during `step`. The brakes hold at a standstill.
double deliver_acceleration(const Vehicle& vehicle, const AxleState& state, double wanted,
                            double slip, double step) {
  const double curvature = std::tan(std::abs(state.steering_angle) + slip) / vehicle.wheelbase();
  const double grip = grip_left(vehicle, state.speed * state.speed * curvature);
  const double power =
      vehicle.friction * vehicle.power_speed / std::max(state.speed, vehicle.power_speed);
  const double headroom = std::max(0.0, vehicle.max_speed - state.speed) / step;
  return std::clamp(wanted, -grip, std::min({grip, power, headroom}));
}

/// The steering rate during `step`. It leaves grip for as much as the braking tail's deceleration.
double deliver_steering(const Vehicle& vehicle, const AxleState& state, const Command& wanted,
                        double slip, double step) {
  const double grip =
      grip_left(vehicle, std::min(std::abs(wanted.acceleration), vehicle.family.braking));
  const double skid = std::atan2(grip * vehicle.wheelbase(), state.speed * state.speed);
  const double lock = std::clamp(skid - slip, 0.0, vehicle.max_steering_angle);
  const double rate = std::clamp(wanted.steering_rate, (-lock - state.steering_angle) / step,
                                 (lock - state.steering_angle) / step);
  return std::clamp(rate, -vehicle.max_steering_rate, vehicle.max_steering_rate);
}

/// The model's state after `step`, with the command held.
AxleState advance(const Vehicle& vehicle, const AxleState& state, Command command,
                  const Disturbance& disturbance, double step) {
  command.acceleration += disturbance.acceleration;
  const double slip = std::abs(disturbance.steering_angle);
  const double acceleration =
      deliver_acceleration(vehicle, state, command.acceleration, slip, step);
  const double steered = step * deliver_steering(vehicle, state, command, slip, step);

  const bool stops = state.speed + acceleration * step < 0;
  const double speed = stops ? 0 : state.speed + acceleration * step;
  const double distance = (stops ? state.speed / -acceleration : step) * (state.speed + speed) / 2;
  const double wheels = state.steering_angle + steered / 2 + disturbance.steering_angle;
  const double turn = distance * std::tan(wheels) / vehicle.wheelbase();
  return {state.position + distance * direction(state.heading + turn / 2), state.heading + turn,
          speed, state.steering_angle + steered};
}

}  // namespace

VehicleState track(const Vehicle& vehicle, const Reference& reference, const VehicleState& state,
                   double time, double duration, const Disturbance& disturbance) {
  AxleState axle = axle_state(vehicle, state);
  const int steps = static_cast<int>(std::ceil(duration / kMaxStep - 1e-9));
  for (int i = 0; i < steps; ++i) {
    // The midpoint rule: each step holds the command of its middle.
    const double step = duration / steps;
    const double now = time + i * step;
    const AxleState middle =
        advance(vehicle, axle, control(vehicle, reference, axle, now), disturbance, step / 2);
    axle = advance(vehicle, axle, control(vehicle, reference, middle, now + step / 2), disturbance,
                   step);
  }
  return {vehicle.centre_of({axle.position, direction(axle.heading)}), axle.heading, axle.speed,
          axle.steering_angle};
}

}  // namespace headway
