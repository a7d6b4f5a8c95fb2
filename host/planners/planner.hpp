#pragma once

#include "host/deadline.hpp"
#include "host/planners/plan.hpp"
#include "host/planners/problem.hpp"

namespace headway::kernels {
class Backend;
}

namespace headway {

/// The cheapest plan that the problem's method can certify by the deadline. Throws InputError for
/// an ego state that the vehicle cannot be in. Safe to call from several threads at once.
Plan plan(const Problem& problem, const kernels::Backend& backend, const Deadline& deadline);

}  // namespace headway
