#include "host/planners/planner.hpp"

#include <array>
#include <cstddef>

#include "host/planners/radius/radius.hpp"

namespace headway {

Plan plan(const Problem& problem, const kernels::Backend& backend, const Deadline& deadline) {
  // In the order of `Method`.
  constexpr std::array kPlanners{&plan_with_radius};
  return kPlanners.at(static_cast<std::size_t>(problem.method))(problem, backend, deadline);
}

}  // namespace headway
