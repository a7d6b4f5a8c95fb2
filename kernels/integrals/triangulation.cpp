#include "kernels/integrals/triangulation.hpp"

#include <algorithm>
#include <cmath>

namespace headway::kernels {
namespace {

/// An edge that is not vertical.
struct Edge {
  Point left;
  Point right;
  /// While this is the floor of a trapezoid that is still growing: its roof and its left side.
  const Edge* roof = nullptr;
  double since = 0;

  double height_at(double x) const {
    return std::lerp(left.y, right.y, (x - left.x) / (right.x - left.x));
  }
};

/// Adds an edge with every point of it moved to the nearest in the window. That leaves the winding
/// number of each point inside the window as it was.
void add_clamped(Point from, Point to, const Window& window, std::vector<Edge>& edges) {
  const Edge whole = from.x < to.x ? Edge{from, to} : Edge{to, from};
  const auto clamped = [&](Point p) {
    return Point{std::clamp(p.x, window.low.x, window.high.x),
                 std::clamp(p.y, window.low.y, window.high.y)};
  };
  if (!(clamped(whole.left).x < clamped(whole.right).x)) return;

  const auto at = [&](double x) { return Point{x, whole.height_at(x)}; };
  const Point first = at(clamped(whole.left).x);
  const Point last = at(clamped(whole.right).x);
  Point previous = clamped(first);
  const auto extend_to = [&](Point next) {
    if (previous.x < next.x) edges.push_back({previous, next});
    previous = {std::max(previous.x, next.x), next.y};
  };
  const bool rises = first.y < last.y;
  for (const double y :
       {rises ? window.low.y : window.high.y, rises ? window.high.y : window.low.y}) {
    if ((first.y < y) == (last.y < y)) continue;
    extend_to({std::lerp(first.x, last.x, (y - first.y) / (last.y - first.y)), y});
  }
  extend_to(clamped(last));
}

/// Ends the trapezoid above `floor`, if there is one.
void close_trapezoid(Edge& floor, double x, std::vector<Triangle>& triangles) {
  if (floor.roof == nullptr) return;
  const Point low_left{floor.since, floor.height_at(floor.since)};
  const Point high_left{floor.since, floor.roof->height_at(floor.since)};
  const Point low_right{x, floor.height_at(x)};
  const Point high_right{x, floor.roof->height_at(x)};
  if (low_right.y < high_right.y) triangles.push_back({low_left, low_right, high_right});
  if (low_left.y < high_left.y) triangles.push_back({low_left, high_right, high_left});
  floor.roof = nullptr;
}

}  // namespace

// A sweep from left to right. Between two corners the edges pair up, from the bottom, as the floors
// and roofs of trapezoids, and a trapezoid grows for as long as its pair lasts.
std::vector<Triangle> triangulate(const Outline& outline, const Window& window) {
  std::vector<Edge> edges;
  for_each_edge(outline, [&](const Corner& from, const Corner& to) {
    add_clamped(from.at, to.at, window, edges);
  });
  std::ranges::sort(edges, {}, [](const Edge& edge) { return edge.left.x; });

  std::vector<double> stops;
  for (const Edge& edge : edges) stops.insert(stops.end(), {edge.left.x, edge.right.x});
  std::ranges::sort(stops);
  stops.erase(std::unique(stops.begin(), stops.end()), stops.end());

  std::vector<Triangle> triangles;
  std::vector<std::pair<double, Edge*>> crossing;  // each with twice its mean height in the slab
  auto waiting = edges.begin();
  for (std::size_t stop = 0; stop < stops.size(); ++stop) {
    const double x = stops[stop];
    for (const auto& [height, edge] : crossing) {
      if (edge->right.x == x) close_trapezoid(*edge, x, triangles);
    }
    std::erase_if(crossing, [&](const auto& entry) { return entry.second->right.x == x; });
    for (; waiting != edges.end() && waiting->left.x == x; ++waiting) {
      crossing.emplace_back(0, &*waiting);
    }
    for (auto& [height, edge] : crossing) {
      height = edge->height_at(x) + edge->height_at(stops[stop + 1]);
    }
    std::ranges::sort(crossing);

    for (std::size_t i = 0; i + 1 < crossing.size(); i += 2) {
      Edge& floor = *crossing[i].second;
      Edge& roof = *crossing[i + 1].second;
      close_trapezoid(roof, x, triangles);
      if (floor.roof == &roof) continue;
      close_trapezoid(floor, x, triangles);
      floor.roof = &roof;
      floor.since = x;
    }
  }
  return triangles;
}

}  // namespace headway::kernels
