#pragma once

#include <span>

#include "host/simulation/drive.hpp"

namespace headway {

/// A collision as it happens, with the cycles before it and the last one's problem and plan.
struct Impact {
  double time = 0;
  VehicleState ego;
  const Actor& other;
  std::span<const Cycle> cycles;
  const Problem& problem;
  const Plan& plan;
};

/// A collision is the ego's fault unless it stood still or the other was a follower: one wholly
/// behind it in its lane, and not because the ego cut in too closely. That is judged from what
/// happened. The explanation is judged from what the plan assumed.
Collision judge(const Trip& trip, const Impact& impact);

}  // namespace headway
