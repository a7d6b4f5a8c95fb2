#include "host/reach/approach.hpp"

#include <algorithm>

#include "host/geometry/range.hpp"

namespace headway {

Path approach(const Path& path, const Start& start, double max_curvature, double length) {
  constexpr double kStep = 1;              // m
  constexpr double kCornering = 3;         // m/s^2
  constexpr double kCurvatureRate = 0.06;  // 1/(m s)
  const double speed = std::max(start.speed, 2.0);
  const double lookahead = std::max(8.0, 1.5 * speed);
  const Range curvatures = Range::around(0, std::min(max_curvature, kCornering / (speed * speed)));

  Polyline points{{-kStep, 0}, {0, 0}};
  double heading = 0;
  double curvature = start.curvature;
  double station = path.project({}, {1, 0}).station;
  for (int step = 0; step * kStep < length; ++step) {
    const Vec2 here = points.back();
    station = path.project_from(here, station).station;
    const double bearing =
        wrap_angle(heading_of(path.at(station + lookahead).origin - here) - heading);
    const double wanted = curvatures.clamp(2 * bearing / lookahead);
    curvature = Range::around(curvature, kCurvatureRate * kStep / speed).clamp(wanted);
    points.push_back(here + kStep * direction(heading + curvature * kStep / 2));
    heading += curvature * kStep;
  }
  return Path(points);
}

}  // namespace headway
