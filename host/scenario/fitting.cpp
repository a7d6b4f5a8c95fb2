#include "host/scenario/fitting.hpp"

#include <algorithm>
#include <vector>

namespace headway {
namespace {

constexpr double kTight = 0.07;       // 1/m
constexpr std::size_t kLead = 12;     // points before and after a tight bend that may move
constexpr std::size_t kLongest = 80;  // points that are fitted at once
constexpr std::size_t kClosePins = 25;
constexpr double kClearance = 0.4;  // m from the body to an edge

// Weights of squares, against one for each point's offset in metres.
constexpr double kCurvatureWeight = 60;
constexpr double kSharpnessWeight = 400;
constexpr double kLockWeight = 3000;  // on curvature beyond two thirds of the vehicle's limit
constexpr double kEdgeWeight = 10;
constexpr double kPinWeight = 300;
constexpr double kPinLever = 4;  // m: turns a pin's heading error into a distance

double square(double x) { return x * x; }

/// Of the circle through three points.
double curvature_through(Vec2 a, Vec2 b, Vec2 c) {
  return 2 * cross(b - a, c - b) / (norm(b - a) * norm(c - b) * norm(c - a) + 1e-9);
}

/// Points along the road's edges, within `distance` of `centre`.
Polyline kerb_stones(const RoadMap& road, Vec2 centre, double distance) {
  constexpr double kSpacing = 0.3;
  Polyline stones;
  for (const Polyline& edge : road.edges_near(centre, distance)) {
    for (std::size_t i = 0; i + 1 < edge.size(); ++i) {
      const int count = 1 + static_cast<int>(norm(edge[i + 1] - edge[i]) / kSpacing);
      for (int k = 0; k < count; ++k) {
        const Vec2 stone = lerp(edge[i], edge[i + 1], static_cast<double>(k) / count);
        if (norm(stone - centre) < distance) stones.push_back(stone);
      }
    }
  }
  return stones;
}

/// A part of a route, to be moved sideways by a pattern search over smooth bumps. Its points before
/// `start` are never driven, and may leave the road.
class Bend {
 public:
  Bend(std::span<const Vec2> base, std::vector<Pin> pins, std::size_t start, const RoadMap& road,
       const Vehicle& vehicle)
      : vehicle_(vehicle), base_(base), pins_(std::move(pins)), offsets_(base.size()) {
    constexpr double kNear = 7;
    for (std::size_t i = 0; i < base.size(); ++i) {
      const Vec2 chord = base[std::min(i + 2, base.size() - 1)] - base[i < 2 ? 0 : i - 2];
      normals_.push_back(left_of(direction(heading_of(chord))));
      stones_.push_back(i < start ? Polyline{} : kerb_stones(road, base[i], kNear));
    }
  }

  Polyline fitted() {
    constexpr int kMostRounds = 12;
    for (const double step : {0.4, 0.15, 0.05, 0.015}) {
      for (int round = 0; round < kMostRounds; ++round) {
        if (!improve(step)) break;
      }
    }
    Polyline points;
    for (std::size_t i = 0; i < base_.size(); ++i) points.push_back(point(i));
    return points;
  }

 private:
  Vec2 point(std::size_t i) const { return base_[i] + offsets_[i] * normals_[i]; }
  double curvature(std::size_t i) const {
    return curvature_through(point(i - 1), point(i), point(i + 1));
  }

  /// Tries a bump of each width at each place, to either side. The ends stay where they are.
  bool improve(double step) {
    bool improved = false;
    for (const std::size_t radius : {10, 6, 4, 2}) {
      for (std::size_t at = radius + 2; at + radius + 2 < base_.size(); at += radius / 2) {
        const double height = step * static_cast<double>(radius) / 10;
        const double before = cost(at - radius, at + radius);
        for (const double side : {height, -height}) {
          add_bump(at, radius, side);
          if (cost(at - radius, at + radius) < before) {
            improved = true;
            break;
          }
          add_bump(at, radius, -side);
        }
      }
    }
    return improved;
  }

  void add_bump(std::size_t at, std::size_t radius, double height) {
    for (std::size_t i = at - radius; i <= at + radius; ++i) {
      const double u =
          (static_cast<double>(i) - static_cast<double>(at)) / static_cast<double>(radius);
      offsets_[i] += height * std::pow(1 - u * u, 3);
    }
  }

  /// Every term that depends on the points strictly between `first` and `last`.
  double cost(std::size_t first, std::size_t last) const {
    double sum = 0;
    for (std::size_t i = first; i <= last + 1; ++i) {
      const double bend = curvature(i);
      sum +=
          square(offsets_[i]) + kCurvatureWeight * square(bend) +
          kSharpnessWeight * square(bend - curvature(i - 1)) +
          kLockWeight * square(std::max(0.0, std::abs(bend) - 2 * vehicle_.family.curvature / 3));
      const Vec2 chord = point(i + 1) - point(i - 1);
      const Vec2 ahead = chord / (norm(chord) + 1e-9);
      sum += pose_cost(i, {vehicle_.centre_of({point(i), ahead}), ahead});
    }
    return sum;
  }

  double pose_cost(std::size_t i, const Frame& body) const {
    double sum = 0;
    for (const Vec2 stone : stones_[i]) {
      const Vec2 local = body.to_inner(stone);
      const double gap =
          std::max(std::abs(local.x) - vehicle_.length / 2, std::abs(local.y) - vehicle_.width / 2);
      sum += kEdgeWeight * square(std::max(0.0, kClearance - gap));
    }
    for (const Pin& pin : pins_) {
      if (pin.near != i + 1) continue;  // the centre is about one point ahead of the axle
      sum += kPinWeight * (square(pin.pose.to_inner(body.origin).y) +
                           square(kPinLever * norm(pin.pose.axis - body.axis)));
    }
    return sum;
  }

  const Vehicle& vehicle_;
  std::span<const Vec2> base_;
  std::vector<Pin> pins_;
  std::vector<double> offsets_;
  std::vector<Vec2> normals_;
  std::vector<Polyline> stones_;  ///< near each point
};

}  // namespace

void fit_to_vehicle(Polyline& points, std::span<const Pin> pins, const RoadMap& road,
                    const Vehicle& vehicle) {
  const bool pinned = pins.size() == 2 && pins[1].near <= pins[0].near + kClosePins;
  const auto tight = [&](std::size_t i) {
    if (i < kLead || i + 2 >= points.size()) return false;
    return (pinned && i >= pins[0].near && i <= pins[1].near) ||
           std::abs(curvature_through(points[i - 2], points[i], points[i + 2])) > kTight;
  };
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!tight(i)) continue;
    const std::size_t first = i - kLead;
    for (std::size_t next = i; next <= i + kLead && next < first + kLongest; ++next) {
      if (tight(next)) i = next;
    }
    const std::span<Vec2> part =
        std::span(points).subspan(first, std::min(i + kLead + 1, points.size()) - first);
    std::vector<Pin> inside;
    for (const Pin& pin : pins) {
      if (pin.near >= first) inside.push_back({pin.near - first, pin.pose});
    }
    const std::size_t start = pins.empty() ? 0 : std::max(pins[0].near, first) - first;
    std::ranges::copy(Bend(part, std::move(inside), start, road, vehicle).fitted(), part.begin());
  }
}

}  // namespace headway
