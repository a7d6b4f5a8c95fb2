#pragma once

#include "host/planners/plan.hpp"
#include "host/planners/radius/search.hpp"

namespace headway {

/// Bounds the risk of the search's best plan again, in double precision, and writes it out in the
/// client's frame. The result is not certified if that bound fails.
Plan certified_reply(const EgoScene& scene, const Family& family, const Cost& cost,
                     Assessor& assessor, const Search::Found& best, double cost_lower_bound);

/// The reply without a certified plan: `stop` as the fallback, and what is wrong with it. With an
/// infinite lower bound, it is proved that there is no plan.
Plan fallback_reply(const EgoScene& scene, const Family& family, Assessor& assessor,
                    const Cell& stop, double cost_lower_bound, bool out_of_time);

}  // namespace headway
