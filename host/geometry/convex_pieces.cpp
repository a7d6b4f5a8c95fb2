#include "host/geometry/convex_pieces.hpp"

#include <algorithm>
#include <cstddef>
#include <numbers>
#include <span>

namespace headway {
namespace {

using Quad = std::array<Vec2, 4>;

/// A disc has few axes, so a larger circle is better served by a polygon around it.
constexpr double kLargestDisc = 1;
constexpr double kCircleExcess = 0.05;
constexpr double kMostCircleSides = 128;

ConvexPiece piece_of(const Quad& vertices) {
  ConvexPiece piece{.vertices = vertices};
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    const Vec2 side = vertices[(i + 1) % vertices.size()] - vertices[i];
    if (norm(side) < 1e-9) continue;
    const Vec2 axis = left_of(side) / norm(side);
    const auto parallel = [&](Vec2 known) { return std::abs(cross(known, axis)) < 1e-6; };
    if (std::ranges::none_of(std::span(piece.axes).first(piece.axis_count), parallel)) {
      piece.axes[piece.axis_count++] = axis;
    }
  }
  return piece;
}

/// The outline counter-clockwise, without the points that lie on the way between their neighbours.
Polyline corners_of(const Polyline& points) {
  Polyline corners;
  double area = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Vec2 next = points[(i + 1) % points.size()];
    area += cross(points[i], next);
    if (!corners.empty()) {
      const Vec2 in = points[i] - corners.back();
      const Vec2 out = next - points[i];
      if (cross(in, out) == 0 && dot(in, out) >= 0) continue;
    }
    corners.push_back(points[i]);
  }
  if (area < 0) std::ranges::reverse(corners);
  return corners;
}

/// `count` corners in a row, with the last repeated to make four.
Quad run_of(const Polyline& ring, std::size_t first, std::size_t count) {
  Quad run;
  for (std::size_t i = 0; i < run.size(); ++i) {
    run[i] = ring[(first + std::min(i, count - 1)) % ring.size()];
  }
  return run;
}

bool encloses(const Quad& quad, Vec2 point) {
  for (std::size_t i = 0; i < quad.size(); ++i) {
    if (cross(quad[(i + 1) % quad.size()] - quad[i], point - quad[i]) < 0) return false;
  }
  return true;
}

/// Whether the run is convex and holds no other corner of the ring.
bool is_ear(const Quad& run, const Polyline& ring) {
  const auto inside = [&](Vec2 point) { return encloses(run, point); };
  const auto intrudes = [&](Vec2 point) {
    return inside(point) && std::ranges::find(run, point) == run.end();
  };
  return std::ranges::all_of(run, inside) && std::ranges::none_of(ring, intrudes);
}

/// Ear clipping, four corners at a time where it can. Winding numbers add up, so the pieces cover
/// the polygon whichever runs are clipped: the test for an ear only keeps them inside it.
std::vector<ConvexPiece> pieces_of(const Polygon& polygon) {
  Polyline ring = corners_of(polygon.points);
  if (ring.empty()) return {};
  if (ring.size() < 3) return {piece_of(run_of(ring, 0, ring.size()))};

  std::vector<ConvexPiece> pieces;
  std::size_t failures = 0;
  for (std::size_t first = 0; ring.size() >= 3; first = (first + 1) % ring.size()) {
    const bool has_no_ear = failures > ring.size() || ring.size() == 3;
    const std::size_t count = !has_no_ear && is_ear(run_of(ring, first, 4), ring) ? 4 : 3;
    const Quad run = run_of(ring, first, count);
    if (!has_no_ear) {
      failures = count == 4 || is_ear(run, ring) ? 0 : failures + 1;
      if (failures > 0) continue;
    }
    pieces.push_back(piece_of(run));
    std::ranges::rotate(ring, ring.begin() + static_cast<std::ptrdiff_t>(first));
    ring.erase(ring.begin() + 1, ring.begin() + static_cast<std::ptrdiff_t>(count - 1));
    first = 2 * ring.size() - 3;  // the next ear is likely to include the new side
  }
  return pieces;
}

std::vector<ConvexPiece> pieces_of(const Box& box) {
  const double x = box.length / 2;
  const double y = box.width / 2;
  return {piece_of({Vec2{x, y}, {-x, y}, {-x, -y}, {x, -y}})};
}

/// Of the regular polygon around a large circle.
int side_count(const Circle& circle) {
  const double half_angle = std::acos(circle.radius / (circle.radius + kCircleExcess));
  return static_cast<int>(std::min(std::ceil(std::numbers::pi / half_angle), kMostCircleSides));
}

double radius_of(const Circle& circle) {
  if (circle.radius <= kLargestDisc) return circle.radius;
  return circle.radius / std::cos(std::numbers::pi / side_count(circle));
}

double radius_of(const Box& box) { return norm({box.length, box.width}) / 2; }

double radius_of(const Polygon& polygon) {
  double radius = 0;
  for (const Vec2 point : polygon.points) radius = std::max(radius, norm(point));
  return radius;
}

std::vector<ConvexPiece> pieces_of(const Circle& circle) {
  if (circle.radius <= kLargestDisc) {
    const Vec2 diagonal = direction(std::numbers::pi / 4);
    return {{.radius = circle.radius, .axes = {diagonal, left_of(diagonal)}, .axis_count = 2}};
  }
  const int sides = side_count(circle);
  const double radius = radius_of(circle);
  Polygon around;
  for (int i = 0; i < sides; ++i) {
    around.points.push_back(radius * direction(2 * std::numbers::pi * i / sides));
  }
  return pieces_of(around);
}

}  // namespace

std::vector<ConvexPiece> convex_pieces(const Shape& shape) {
  return std::visit([](const auto& kind) { return pieces_of(kind); }, shape);
}

double bounding_radius(const Shape& shape) {
  return std::visit([](const auto& kind) { return radius_of(kind); }, shape);
}

}  // namespace headway
