#pragma once

#include "host/planners/planner.hpp"

namespace headway {

/// RADIUS: the cheapest plan of the road-following family whose reachable set holds no more of the
/// predictions' probability than the risk limit.
Plan plan_with_radius(const Problem& problem, const kernels::Backend& backend,
                      const Deadline& deadline);

}  // namespace headway
