#pragma once

#include <optional>

#include "host/vehicle/vehicle.hpp"

namespace headway {

/// What to add to each end and to each side of the body.
struct Margin {
  double along = 0;
  double across = 0;
};

/// Upper bounds on what a reference asks for during some time. The two geometric ones hold along
/// the curve, for `Tube::progress` further each way than the reference point moves in that time.
struct Demand {
  double speed = 0;
  double acceleration = 0;  ///< forward; not negative
  double braking = 0;       ///< not negative
  double curvature = 0;     ///< in magnitude
  double sharpness = 0;     ///< curvature's derivative by distance, in magnitude
};

/// How far the vehicle can be from a reference that starts at its reported state, under every
/// disturbance. It holds for references whose every `Demand` it admits.
class Tube {
 public:
  /// No tube if the proof fails for this much error.
  static std::optional<Tube> prove(const Vehicle& vehicle, const StateError& error,
                                   double initial_curvature);

  /// The rear axle's foot on the curve is within this distance of the reference point, along the
  /// curve, at all times.
  double progress() const;

  /// The vehicle stands still at most this long after the reference does.
  double settle_time() const;

  /// The body lies within this margin of a body placed at its foot on the curve, while the foot is
  /// at most `distance` along the curve. It never falls as `distance` grows.
  Margin path_margin(double distance) const;

  /// The body lies within this margin of the reference's body at the same instant, while that is at
  /// most `distance` along the curve, and `Demand::curvature` is `curvature`. It never falls as
  /// either grows.
  Margin timed_margin(double distance, double curvature) const;

  /// Bounds the acceleration of every point of the reference's body.
  double body_acceleration() const;

  /// Whether the controller then stays within the vehicle's limits, and the reference within the
  /// family's curvature, cornering and yaw acceleration. Less of any demand is admitted too.
  bool admits(const Demand& demand) const;
};

}  // namespace headway
