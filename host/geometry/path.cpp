#include "host/geometry/path.hpp"

#include <algorithm>
#include <stdexcept>

#include "host/geometry/range.hpp"

namespace headway {

Path::Path(std::span<const Vec2> points) {
  points_.reserve(points.size());
  stations_.reserve(points.size());
  tangents_.reserve(points.size());
  for (const Vec2 point : points) {
    if (points_.empty()) {
      stations_.push_back(0);
    } else {
      const Vec2 step = point - points_.back();
      const double distance = norm(step);
      if (distance < kRepeat) continue;
      stations_.push_back(stations_.back() + distance);
      tangents_.push_back(step / distance);
    }
    points_.push_back(point);
  }
  if (tangents_.empty()) throw std::invalid_argument("a path needs two distinct points");
}

Frame Path::at(double station) const {
  const std::size_t leg = leg_at(station);
  return {points_[leg] + (station - stations_[leg]) * tangents_[leg], tangents_[leg]};
}

PathPoint Path::project(Vec2 point) const { return project(point, Vec2{}); }

PathPoint Path::project(Vec2 point, Vec2 heading) const {
  constexpr double kWrongWayPenalty = 25;  // m^2: driving against a leg is like being 5 m off it
  std::size_t nearest = 0;
  double least = kInfinity;
  for (std::size_t leg = 0; leg < tangents_.size(); ++leg) {
    const double score =
        squared_distance(point, leg) - kWrongWayPenalty / 2 * dot(heading, tangents_[leg]);
    if (score < least) {
      least = score;
      nearest = leg;
    }
  }
  return project_from(point, (stations_[nearest] + stations_[nearest + 1]) / 2);
}

PathPoint Path::project_from(Vec2 point, double station) const {
  std::size_t leg = leg_at(station);
  double least = squared_distance(point, leg);
  const auto improves = [&](std::size_t other) {
    const double distance = squared_distance(point, other);
    if (distance >= least) return false;
    least = distance;
    return true;
  };
  while (leg + 1 < tangents_.size() && improves(leg + 1)) ++leg;
  while (leg > 0 && improves(leg - 1)) --leg;
  return project_on(point, leg);
}

std::size_t Path::leg_at(double station) const {
  const auto next = std::upper_bound(stations_.begin() + 1, stations_.end() - 1, station);
  return static_cast<std::size_t>(next - stations_.begin()) - 1;
}

double Path::squared_distance(Vec2 point, std::size_t leg) const {
  const Vec2 local = Frame{points_[leg], tangents_[leg]}.to_inner(point);
  const double beyond = local.x - Range{0, stations_[leg + 1] - stations_[leg]}.clamp(local.x);
  return beyond * beyond + local.y * local.y;
}

PathPoint Path::project_on(Vec2 point, std::size_t leg) const {
  const Vec2 local = Frame{points_[leg], tangents_[leg]}.to_inner(point);
  const Range span{leg == 0 ? -kInfinity : 0,
                   leg + 1 == tangents_.size() ? kInfinity : stations_[leg + 1] - stations_[leg]};
  const double along = span.clamp(local.x);
  return {stations_[leg] + along, std::copysign(norm({local.x - along, local.y}), local.y),
          tangents_[leg]};
}

}  // namespace headway
