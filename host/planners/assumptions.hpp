#pragma once

#include <span>
#include <string>
#include <vector>

#include "host/planners/plan.hpp"
#include "host/planners/scene.hpp"
#include "host/risk/sweep.hpp"

namespace headway {

/// In words, what the bound on `sweep` takes for granted that the request did not say.
/// `unresolved` are the forecasts that were charged their whole weight.
std::vector<std::string> list_assumptions(const EgoScene& scene, const Sweep& sweep,
                                          std::span<const Follower> followers,
                                          std::span<const std::size_t> unresolved);

}  // namespace headway
