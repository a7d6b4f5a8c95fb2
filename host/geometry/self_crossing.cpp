#include "host/geometry/self_crossing.hpp"

#include <vector>

#include "host/geometry/range.hpp"

namespace headway {
namespace {

struct Edge {
  std::size_t index = 0;
  Vec2 from;
  Vec2 to;
  Extent extent;

  /// Whether `other` reaches the line through this edge.
  bool line_meets(const Edge& other) const {
    return cross(to - from, other.from - from) * cross(to - from, other.to - from) <= 0;
  }
  bool meets(const Edge& other) const {
    return extent.overlaps(other.extent) && line_meets(other) && other.line_meets(*this);
  }
};

std::vector<Edge> edges_of(const Polygon& polygon) {
  // Shorter edges are repeats that rounding has moved, as where a sampled circle closes.
  constexpr double kRepeat = 1e-9;
  std::vector<Edge> edges;
  for (std::size_t i = 0; i < polygon.points.size(); ++i) {
    Edge edge{i, polygon.points[i], polygon.points[(i + 1) % polygon.points.size()]};
    if (norm(edge.to - edge.from) < kRepeat) continue;
    edge.extent.include(edge.from);
    edge.extent.include(edge.to);
    edges.push_back(edge);
  }
  return edges;
}

}  // namespace

std::optional<std::pair<std::size_t, std::size_t>> find_self_crossing(const Polygon& polygon) {
  const std::vector<Edge> edges = edges_of(polygon);
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const std::size_t end = i == 0 ? edges.size() - 1 : edges.size();
    for (std::size_t j = i + 2; j < end; ++j) {
      if (edges[i].meets(edges[j])) return std::pair(edges[i].index, edges[j].index);
    }
  }
  return std::nullopt;
}

}  // namespace headway
