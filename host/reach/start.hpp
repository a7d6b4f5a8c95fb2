#pragma once

namespace headway {

/// How the vehicle moves when a plan starts. In the planning frame its rear axle is then at the
/// origin, heading along +x.
struct Start {
  double speed = 0;
  double acceleration = 0;
  double curvature = 0;
};

}  // namespace headway
