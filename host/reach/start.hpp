#pragma once

namespace headway {

/// How the vehicle moves when a plan starts. In the planning frame its rear axle is then at the
/// origin, heading along +x.
struct Start {
  double speed = 0;
  double acceleration = 0;
  double curvature = 0;

  /// The length of a sideways move that takes about `time`. Even from a standstill it has some.
  double move_length(double time) const { return 2 + (speed + 2) * time; }
};

}  // namespace headway
