#pragma once

#include <optional>

#include "host/prediction/obstacle.hpp"
#include "host/reach/guide.hpp"
#include "host/reach/road.hpp"

namespace headway {

/// The first boundary that lies across the guide, as a standing obstacle in the planning frame.
/// It lets the cost see a closed road coming, which the hard constraint only does at the last
/// moment.
std::optional<Obstacle> barrier_ahead(const Guide& guide, const Road& road);

}  // namespace headway
