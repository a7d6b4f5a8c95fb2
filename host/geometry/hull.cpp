#include "host/geometry/hull.hpp"

#include <algorithm>
#include <cstddef>
#include <tuple>

namespace headway {

Polygon convex_hull(Polyline points) {
  std::sort(points.begin(), points.end(),
            [](Vec2 a, Vec2 b) { return std::tie(a.x, a.y) < std::tie(b.x, b.y); });
  Polyline hull;
  hull.reserve(points.size() + 1);
  for (int side = 0; side < 2; ++side) {
    const std::size_t first = hull.size();
    for (const Vec2 point : points) {
      while (hull.size() >= first + 2 &&
             cross(hull.back() - hull[hull.size() - 2], point - hull.back()) <= 0) {
        hull.pop_back();
      }
      hull.push_back(point);
    }
    hull.pop_back();
    std::reverse(points.begin(), points.end());
  }
  return {std::move(hull)};
}

}  // namespace headway
