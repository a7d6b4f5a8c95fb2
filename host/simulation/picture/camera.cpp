#include "host/simulation/picture/camera.hpp"

#include <algorithm>

namespace headway {
namespace {

Frame view_frame(const Trip& trip, const DriveLog& log) {
  constexpr double kAhead = 15;
  const Vec2 start = log.steps.front().position;
  const Vec2 end = trip.route.path.at(log.cycles.back().station + kAhead).origin;
  return {start, direction(heading_of(end - start))};
}

/// In metres: enough to show the braking tail at the highest speed.
double view_width(const DriveLog& log) {
  const double fastest = std::ranges::max(log.steps, {}, &VehicleState::speed).speed;
  return std::clamp(55 + 3.5 * fastest, 75.0, 190.0);
}

}  // namespace

Camera::Camera(Vec2 size, const Trip& trip, const DriveLog& log)
    : size_(size), frame_(view_frame(trip, log)), width_(view_width(log)) {}

Vec2 Camera::placed(Vec2 point) const {
  const Vec2 inner = frame_.to_inner(point);
  return {inner.x, -inner.y};
}

double Camera::placed(double heading) const {
  return (heading_of(frame_.axis) - heading) * 180 / std::numbers::pi;
}

std::string Camera::data(Polyline points, bool closed) const {
  for (Vec2& point : points) point = placed(point);
  return svg::path_data(points, closed);
}

std::string Camera::data(const Area& area) const {
  if (area.radius == 0) return data(area.corners, true);
  return fmt::format("{0}m-{1} 0a{1} {1} 0 0 0 {2} 0a{1} {1} 0 0 0 -{2} 0Z", data(area.corners),
                     svg::number(area.radius), svg::number(2 * area.radius));
}

Vec2 Camera::focus(const Moment& moment) const {
  const Vec2 ahead = width_ * direction(moment.ego.heading - heading_of(frame_.axis));
  return moment.ego.position + frame_.turn_out({0.2 * ahead.x, 0.08 * ahead.y});
}

bool Camera::in_view(const Extent& extent, const Moment& moment) const {
  const Vec2 apart = frame_.turn_in(Vec2{extent.x.middle(), extent.y.middle()} - focus(moment));
  const double slack = norm({extent.x.radius(), extent.y.radius()}) + width_ / 20;
  return std::abs(apart.x) < width_ / 2 + slack && std::abs(apart.y) < pixels(size_.y) / 2 + slack;
}

}  // namespace headway
