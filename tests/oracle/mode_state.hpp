#pragma once

#include "host/prediction/obstacle.hpp"
#include "tests/oracle/outline.hpp"

namespace headway::oracle {

/// The centre is `mean + z1 * first_column + z2 * second_column`.
struct ModeState {
  Point mean;
  double heading = 0;
  Point first_column;
  Point second_column;
  Outline outline;  ///< in the body's frame
};

ModeState state_at(const Obstacle& obstacle, const Mode& mode, double time);

}  // namespace headway::oracle
