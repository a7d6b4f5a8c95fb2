#include "host/reach/join.hpp"

#include <algorithm>
#include <cstddef>

#include "host/geometry/range.hpp"

namespace headway {
namespace {

constexpr double kSteeringShare = 0.72;  // of the steering rate; the controller needs the rest
constexpr double kVehicle = 2;           // the frame that the vehicle is beside

/// Evenly spaced frames. A place on it is an index, or between two.
struct Line {
  std::span<const Frame> frames;
  double spacing;

  double curvature(double place) const {
    const double at = std::clamp(place - 0.5, 0.0, static_cast<double>(frames.size()) - 3);
    const auto k = static_cast<std::size_t>(at);
    return std::lerp(cross(frames[k].axis, frames[k + 1].axis),
                     cross(frames[k + 1].axis, frames[k + 2].axis), at - static_cast<double>(k)) /
           spacing;
  }
  double sharpness(double place) const {
    return (curvature(place + 1) - curvature(place)) / spacing;
  }
};

/// Whether the vehicle is close to a bend that a quintic of two seconds would join too sharply.
bool needs_joining(const Line& line, const Start& start, double most_sharpness) {
  constexpr double kClose = 1.5;   // m
  constexpr double kBend = 0.015;  // 1/m
  const Frame& here = line.frames[static_cast<std::size_t>(kVehicle)];
  const double offset = here.to_inner({}).y;
  const double length = start.move_length(2);
  const double excess = start.curvature - line.curvature(kVehicle);
  const double sharpness =
      line.sharpness(kVehicle) -
      ((60 * offset / length - 36 * here.axis.y) / length + 9 * excess) / length;
  const double bend = std::max(std::abs(line.curvature(kVehicle)),
                               std::abs(line.curvature(kVehicle + length / line.spacing / 2)));
  return std::abs(sharpness) >= most_sharpness && std::abs(offset) <= kClose && bend >= kBend;
}

/// A vehicle that steers onto a line with a triple pole in distance.
struct Steerer {
  double curvature;
  Vec2 position;
  double heading = 0;
  double place = kVehicle;

  void advance(const Line& line, double step, Range sharpnesses, Range curvatures) {
    constexpr double kPole = 0.3;  // 1/m
    const std::size_t k = std::min(static_cast<std::size_t>(std::lround(std::max(0.0, place))),
                                   line.frames.size() - 1);
    const Vec2 local = line.frames[k].to_inner(position);
    place = static_cast<double>(k) + local.x / line.spacing;
    const double wanted = line.curvature(place);
    const double beside = local.y - wanted * local.x * local.x / 2;
    const double askew = wrap_angle(heading - heading_of(line.frames[k].axis) - wanted * local.x);
    const double sharpness =
        sharpnesses.clamp(line.sharpness(place) - kPole * (3 * (curvature - wanted) +
                                                           kPole * (3 * askew + kPole * beside)));
    const double turn = step * (curvature + step * sharpness / 2);
    position = position + step * direction(heading + turn / 2);
    heading += turn;
    curvature = curvatures.clamp(curvature + step * sharpness);
  }
};

}  // namespace

std::optional<std::vector<Frame>> join(std::span<const Frame> line, double spacing,
                                       const Start& start, const Vehicle& vehicle) {
  constexpr int kSubsteps = 4;
  const double most =
      std::min(vehicle.family.sharpness / 2, kSteeringShare * vehicle.max_steering_rate /
                                                 (vehicle.wheelbase() * (start.speed + 0.3)));
  if (!needs_joining({line, spacing}, start, most)) return std::nullopt;

  std::vector<Frame> frames;
  for (const double back : {-2 * spacing, -spacing}) {
    frames.push_back(
        {back * direction(start.curvature * back / 2), direction(start.curvature * back)});
  }
  for (Steerer steerer{start.curvature}; frames.size() < line.size();) {
    frames.push_back({steerer.position, direction(steerer.heading)});
    for (int substep = 0; substep < kSubsteps; ++substep) {
      steerer.advance({line, spacing}, spacing / kSubsteps, Range::around(0, most),
                      Range::around(0, 0.9 * vehicle.family.curvature));
    }
  }
  return frames;
}

}  // namespace headway
