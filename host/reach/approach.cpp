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

std::optional<std::vector<Frame>> join(std::span<const Frame> line, double spacing,
                                       const Start& start, const Vehicle& vehicle) {
  constexpr double kSteeringShare = 0.72;  // of the steering rate; the controller needs the rest
  constexpr double kClose = 1.5;           // m
  constexpr double kBend = 0.015;          // 1/m
  constexpr double kPole = 0.3;            // 1/m
  constexpr int kSubsteps = 4;
  const auto curvature_at = [&](double place) {
    const double at = std::clamp(place - 0.5, 0.0, static_cast<double>(line.size()) - 3);
    const auto k = static_cast<std::size_t>(at);
    return std::lerp(cross(line[k].axis, line[k + 1].axis),
                     cross(line[k + 1].axis, line[k + 2].axis), at - static_cast<double>(k)) /
           spacing;
  };
  const auto sharpness_at = [&](double place) {
    return (curvature_at(place + 1) - curvature_at(place)) / spacing;
  };
  const double most =
      std::min(vehicle.family.sharpness / 2, kSteeringShare * vehicle.max_steering_rate /
                                                 (vehicle.wheelbase() * (start.speed + 0.3)));

  const double offset = line[2].to_inner({}).y;
  const double length = 2 + 2 * (start.speed + 2);
  const double quintic = sharpness_at(2) - ((60 * offset / length - 36 * line[2].axis.y) / length +
                                            9 * (start.curvature - curvature_at(2))) /
                                               length;
  const double bend =
      std::max(std::abs(curvature_at(2)), std::abs(curvature_at(2 + length / spacing / 2)));
  if (std::abs(quintic) < most || std::abs(offset) > kClose || bend < kBend) return std::nullopt;

  std::vector<Frame> frames;
  for (const double back : {-2 * spacing, -spacing}) {
    frames.push_back(
        {back * direction(start.curvature * back / 2), direction(start.curvature * back)});
  }
  Vec2 position;
  double heading = 0;
  double curvature = start.curvature;
  double place = 2;
  const double step = spacing / kSubsteps;
  while (frames.size() < line.size()) {
    frames.push_back({position, direction(heading)});
    for (int substep = 0; substep < kSubsteps; ++substep) {
      const std::size_t k =
          std::min(static_cast<std::size_t>(std::max(0.0, place + 0.5)), line.size() - 1);
      const Vec2 local = line[k].to_inner(position);
      place = static_cast<double>(k) + local.x / spacing;
      const double wanted = curvature_at(place);
      const double beside = local.y - wanted * local.x * local.x / 2;
      const double askew = wrap_angle(heading - heading_of(line[k].axis) - wanted * local.x);
      const double sharpness = Range::around(0, most).clamp(
          sharpness_at(place) -
          kPole * (3 * (curvature - wanted) + kPole * (3 * askew + kPole * beside)));
      const double turn = step * (curvature + step * sharpness / 2);
      position = position + step * direction(heading + turn / 2);
      heading += turn;
      curvature =
          Range::around(0, 0.9 * vehicle.family.curvature).clamp(curvature + step * sharpness);
    }
  }
  return frames;
}

}  // namespace headway
