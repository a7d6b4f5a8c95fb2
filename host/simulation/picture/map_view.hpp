#pragma once

#include "host/simulation/picture/timeline.hpp"

namespace headway {

/// Draws the drive from above, into `size` pixels from the origin of `parent`. The view is turned
/// so that the drive goes to the right, and follows the vehicle.
void draw_map(svg::Node parent, Vec2 size, const Trip& trip, const DriveLog& log,
              Predictions predictions, const Timeline& timeline);

}  // namespace headway
