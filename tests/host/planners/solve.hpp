#pragma once

#include "host/planners/planner.hpp"
#include "kernels/backend.hpp"

namespace headway {

inline const kernels::Backend& cpu() {
  static const auto backend = kernels::make_backend(kernels::BackendChoice::kCpu);
  return *backend;
}

/// With no deadline, so that the result does not depend on the machine.
inline Plan solve(const Problem& problem) { return plan(problem, cpu(), {}); }

}  // namespace headway
