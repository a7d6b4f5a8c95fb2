#include "host/reach/driving_line.hpp"

#include <algorithm>
#include <cstddef>

#include "host/reach/smoothing.hpp"

namespace headway {
namespace {

constexpr Range kLeeway{0.15, 0.6};  // m from the path, on a straight and in a tight bend
constexpr double kLeewayPerCurvature = 8;
constexpr double kBendWindow = 7;  // m to each side over which a bend grants leeway
constexpr double kKerbGap = 0.3;   // m, for the tube and for tracking from cycle to cycle
constexpr double kKerbGapPerCurvature = 1.2;
constexpr int kRounds = 4;
constexpr double kReach = 7;             // samples
constexpr double kStiffness = 3;         // m
constexpr double kCurvatureShare = 0.8;  // of the family's limit, to leave room for corrections

double curvature_at(const Polyline& points, std::size_t i) {
  i = std::clamp<std::size_t>(i, 1, points.size() - 2);
  const Vec2 tangent = (points[i + 1] - points[i - 1]) / 2;
  const double length = norm(tangent) + 1e-9;
  return cross(tangent, points[i + 1] - 2 * points[i] + points[i - 1]) / (length * length * length);
}

std::vector<double> curvatures_of(const Polyline& points) {
  std::vector<double> result(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) result[i] = curvature_at(points, i);
  return result;
}

double tightest(std::span<const double> curvatures) {
  double result = 0;
  for (const double curvature : curvatures) result = std::max(result, std::abs(curvature));
  return result;
}

/// Gates at the samples whose offsets keep the side at the rear axle, and the nose, on the road.
std::vector<Gate> road_gates(const Polyline& samples, const Polyline& rough,
                             const std::vector<double>& curvatures, const Vehicle& vehicle,
                             const Road& road) {
  constexpr double kLookAside = 4;

  const double nose = vehicle.nose();
  std::vector<Gate> gates;
  gates.reserve(samples.size());
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const Vec2 step = rough[std::min(i + 1, rough.size() - 1)] - rough[i > 0 ? i - 1 : 0];
    const Frame frame{samples[i], norm(step) > 1e-6 ? step / norm(step) : Vec2{1, 0}};
    const double side =
        vehicle.width / 2 + kKerbGap + kKerbGapPerCurvature * std::abs(curvatures[i]);
    Range room = road.room_beside(frame, kLookAside).widened(-side);
    // In a bend the nose swings wide of the rear axle, towards the outer boundary.
    const double swing = nose * nose * curvatures[i] / 2;
    if (swing > 0) room.lower += swing;
    if (swing < 0) room.upper += swing;
    // A path that runs along or over a boundary is the client's wish, and the search's business.
    if (room.width() < -side || std::abs(room.clamp(0)) > vehicle.width / 2)
      room = Range::everything();
    if (room.width() < 0) room = Range::around(room.middle(), 0);
    gates.push_back({frame, room});
  }
  return gates;
}

}  // namespace

Polyline driving_line(const Polyline& samples, double spacing, const Vehicle& vehicle,
                      const Road& road) {
  const double stiffness = std::max(1.0, kStiffness / spacing);
  const Polyline rough = smooth(samples, stiffness);
  const std::vector<double> curvatures = curvatures_of(rough);
  const std::vector<Gate> on_road = road_gates(samples, rough, curvatures, vehicle, road);
  const auto window = static_cast<std::size_t>(kBendWindow / spacing) + 1;

  const auto tightest_near = [&](std::span<const double> all, std::size_t i) {
    const std::size_t first = i - std::min(i, window);
    return tightest(all.subspan(first, std::min(i + window + 1, all.size()) - first));
  };
  std::vector<double> leeway(samples.size());
  for (std::size_t i = 0; i < samples.size(); ++i) {
    leeway[i] = kLeeway.clamp(kLeeway.lower + kLeewayPerCurvature * tightest_near(curvatures, i));
  }

  const double limit = kCurvatureShare * vehicle.family.curvature;
  std::vector<Gate> gates = on_road;
  for (int round = 1;; ++round) {
    for (std::size_t i = 0; i < gates.size(); ++i) {
      gates[i].offsets = {on_road[i].offsets.clamp(-leeway[i]),
                          on_road[i].offsets.clamp(leeway[i])};
    }
    Polyline line = smooth_through(gates, kReach, stiffness);
    const std::vector<double> bends = curvatures_of(line);
    if (round == kRounds || tightest(bends) <= limit) return line;
    for (std::size_t i = 0; i < gates.size(); ++i)
      leeway[i] *= tightest_near(bends, i) > limit ? 1.6 : 1;
  }
}

}  // namespace headway
