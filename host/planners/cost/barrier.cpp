#include "host/planners/cost/barrier.hpp"

namespace headway {
namespace {

constexpr double kStep = 0.25;       // m, the width of a probe
constexpr int kMostSteps = 44;       // to each side
constexpr double kLeastWidth = 1.5;  // m; anything narrower only grazes the guide
constexpr double kHalfDepth = 1;     // m along the guide within which the barrier is looked for

bool hits(const Road& road, const Frame& frame, Vec2 centre, double half_length) {
  return road.touches({{frame.to_outer(centre), frame.axis}, half_length, kStep / 2});
}

}  // namespace

std::optional<Obstacle> barrier_ahead(const Guide& guide, const Road& road) {
  const double half_step = 0.55 * guide.spacing();
  for (std::size_t k = 3; k < guide.samples().size(); ++k) {
    const Frame& frame = guide.samples()[k];
    if (!hits(road, frame, {}, half_step)) continue;

    double along = -half_step;
    while (along < half_step && !hits(road, frame, {along, 0}, kStep / 2)) along += kStep;
    const auto extent = [&](double side) {
      int steps = 1;
      while (steps < kMostSteps && hits(road, frame, {along, side * steps * kStep}, kHalfDepth)) {
        ++steps;
      }
      return side * (steps - 0.5) * kStep;
    };
    const Range across{extent(-1), extent(1)};
    if (across.width() < kLeastWidth) continue;
    const ObstacleState state{0, frame.to_outer({along, across.middle()}), heading_of(frame.axis)};
    return Obstacle{.shape = Box{kStep, across.width()}, .modes = {{1, {state}}}};
  }
  return std::nullopt;
}

}  // namespace headway
