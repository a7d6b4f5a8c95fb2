#pragma once

#include <span>
#include <vector>

#include "host/scenario/scenario.hpp"

namespace headway {

/// The union of a scenario's lanelets. A gap between two that name each other as neighbours or
/// successors is road too. Any other gap is not, however thin.
class RoadMap {
 public:
  /// m. Simplifying moves the outline at most this far into the road.
  static constexpr double kTolerance = 0.01;

  explicit RoadMap(std::span<const Lanelet> lanelets);

  /// Rings whose last point repeats the first, with the road on their left.
  const std::vector<Polyline>& outline() const { return outline_; }
  /// The outline, left open wherever a lane merely leaves the map.
  const std::vector<Polyline>& edges() const { return edges_; }

  std::vector<Polyline> edges_near(Vec2 point, double distance) const;
  /// Whether all of `body` is on the road.
  bool carries(const Area& body) const;

 private:
  std::vector<Polyline> outline_;
  std::vector<Polyline> edges_;
};

}  // namespace headway
