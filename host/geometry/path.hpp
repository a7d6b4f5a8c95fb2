#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "host/geometry/shape.hpp"
#include "host/geometry/vec2.hpp"

namespace headway {

/// A place relative to a path.
struct PathPoint {
  double station = 0;  ///< distance along the path from its first point
  double offset = 0;   ///< distance to its left
  Vec2 tangent{1, 0};  ///< the path's unit direction there
};

/// A polyline measured by distance, and carried straight on past both of its ends.
class Path {
 public:
  /// Points closer than this to the one before are repeats.
  static constexpr double kRepeat = 1e-3;

  /// Drops repeated points. Throws std::invalid_argument unless two remain.
  explicit Path(std::span<const Vec2> points);

  const Polyline& points() const { return points_; }
  double length() const { return stations_.back(); }

  /// The point at `station`, and the direction there.
  Frame at(double station) const;

  /// The nearest place. The straight continuations count only where an end is the nearest point.
  PathPoint project(Vec2 point) const;

  /// As above, but where the path passes several times, the pass along `heading` is preferred.
  PathPoint project(Vec2 point, Vec2 heading) const;

  /// The locally nearest place, found by walking from `station`.
  PathPoint project_from(Vec2 point, double station) const;

 private:
  std::size_t leg_at(double station) const;
  double squared_distance(Vec2 point, std::size_t leg) const;
  PathPoint project_on(Vec2 point, std::size_t leg) const;

  Polyline points_;
  std::vector<double> stations_;
  std::vector<Vec2> tangents_;
};

}  // namespace headway
