#include "host/scenario/goal_stretch.hpp"

#include <algorithm>
#include <functional>

namespace headway {
namespace {

constexpr double kWellInside = 1;  // m from a goal's side
constexpr double kWidest = 4;      // m to either side that are worth measuring

/// How far one can go from `from`, in steps of `step` up to `most`, while `inside` holds.
template <typename Test>
double run_from(double from, double step, double most, const Test& inside) {
  int steps = 0;
  while (std::abs(steps * step) < most && inside(from + (steps + 1) * step)) ++steps;
  return from + steps * step;
}

template <typename Test>
Range run_around(double middle, double step, double most, const Test& inside) {
  return {run_from(middle, -step, most, inside), run_from(middle, step, most, inside)};
}

/// The offsets from `frame` that are inside the goal, around the offset `inside`.
Range width_at(const GoalState& goal, const Frame& frame, double inside) {
  constexpr double kStep = 0.01;
  return run_around(inside, kStep, kWidest, [&](double offset) {
    return any_contains(goal.areas, frame.to_outer({0, offset}));
  });
}

Range narrowed(Range range, double margin) {
  return Range::around(range.middle(), std::max(0.0, range.radius() - margin));
}

}  // namespace

Swerve swerve_into(const GoalState& goal, Vec2 point, const Frame& passing) {
  constexpr double kWellTurned = 0.08;
  constexpr double kSteepest = 0.6;
  const double inside = any_contains(goal.areas, passing.origin) ? 0 : passing.to_inner(point).y;
  Swerve swerve{narrowed(width_at(goal, passing, inside), kWellInside).clamp(0)};
  if (goal.heading) {
    const Range turns = Range::around(wrap_angle(goal.heading->middle() - heading_of(passing.axis)),
                                      goal.heading->radius());
    swerve.slope =
        std::tan(std::clamp(narrowed(turns, kWellTurned).clamp(0), -kSteepest, kSteepest));
  }
  return swerve;
}

std::optional<GoalStretch> stretch_inside(const GoalState& goal, const Path& path, double station) {
  constexpr double kStep = 0.05;
  constexpr double kSearched = 150;  // m: a lane change into the goal may have only just begun
  constexpr double kLongest = 2000;
  constexpr double kUsedWidth = 0.8;
  const auto fits = [&](double where, double half_width) {
    const Frame frame = path.at(where);
    return any_contains(goal.areas, frame.to_outer({0, half_width})) &&
           (half_width == 0 || any_contains(goal.areas, frame.to_outer({0, -half_width})));
  };
  const auto inside = [&](double where) { return fits(where, 0); };
  const auto outside = [&](double where) { return !inside(where); };
  if (outside(station)) {
    const Range gap = run_around(station, kStep, kSearched, outside).widened(kStep);
    station = inside(gap.upper) ? gap.upper : gap.lower;
    if (outside(station)) return std::nullopt;
  }
  Range stations = run_around(station, kStep, kLongest, inside);
  const auto aligned = [&](double where) {
    return stations.contains(where) && goal.heading_miss(heading_of(path.at(where).axis)) == 0;
  };
  const double first = aligned(station) ? station
                                        : kStep + run_from(station, kStep, stations.upper - station,
                                                           std::not_fn(aligned));
  if (aligned(first)) stations = run_around(first, kStep, kLongest, aligned);

  const Range width = width_at(goal, path.at(stations.middle()), 0);
  const double half_width = kUsedWidth * std::min({-width.lower, width.upper, 2 * kWellInside});
  return GoalStretch{run_around(stations.middle(), kStep, stations.radius(),
                                [&](double where) { return fits(where, half_width); }),
                     half_width};
}

}  // namespace headway
