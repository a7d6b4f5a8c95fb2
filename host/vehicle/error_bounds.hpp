#pragma once

#include <optional>

#include "host/vehicle/response.hpp"
#include "host/vehicle/vehicle.hpp"

// The steps of the proof in docs/tube.md, whose letters the comments give. Every figure bounds a
// magnitude. A step that fails returns nothing.

namespace headway {

/// Covers the rounding of a bound that is made of sums, products and quotients of positive numbers.
inline double padded(double bound) { return bound * (1 + 1e-9) + 1e-12; }

/// How much more the curvature changes with the steering angle than it does straight ahead.
inline double steering_gain(double wheelbase, double curvature) {
  return 1 + wheelbase * curvature * wheelbase * curvature;
}

/// The errors in the Frenet frame at time zero.
struct InitialError {
  Causes lateral;    ///< with no disturbance or residue yet
  double lead = 0;   ///< e
  double speed = 0;  ///< u
};

std::optional<InitialError> bound_initial_error(const Vehicle& vehicle, const StateError& error,
                                                double curvature, double speed);

/// What holds across the curve at every distance.
struct LateralBounds {
  double offset = 0;         ///< y1
  double sine = 0;           ///< y2
  double secant = 1;         ///< 1 / c
  double magnification = 1;  ///< q, and so g
  double travel = 1;         ///< 1 / g
  double oversteer = 0;      ///< m
  double curvature = 0;      ///< k, the steered one
  double slip = 0;           ///< d, over `steering_gain`
  double feedback = 0;
  Causes causes;
};

std::optional<LateralBounds> bound_lateral_error(const Vehicle& vehicle, const InitialError& start);

/// What holds along the curve.
struct LongitudinalBounds {
  double speed = 0;     ///< u, until the reference stops
  double feedback = 0;  ///< until the reference stops
  double progress = 0;  ///< e, at all times
  double settle_time = 0;
};

std::optional<LongitudinalBounds> bound_longitudinal_error(const Vehicle& vehicle,
                                                           const InitialError& start,
                                                           const LateralBounds& lateral);

}  // namespace headway
