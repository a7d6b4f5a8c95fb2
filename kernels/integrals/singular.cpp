#include "kernels/integrals/singular.hpp"

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>

#include "kernels/integrals/outline.hpp"
#include "kernels/integrals/owens_t.hpp"

namespace headway::kernels {
namespace {

using Exact = boost::multiprecision::number<boost::multiprecision::cpp_rational_backend,
                                            boost::multiprecision::et_off>;

struct ExactPoint {
  Exact x;
  Exact y;
};

/// A closed stretch of a line.
using Stretch = std::pair<Exact, Exact>;

Exact cross(const ExactPoint& a, const ExactPoint& b) { return a.x * b.y - a.y * b.x; }

std::vector<ExactPoint> corners_of(const SimplePolygon& polygon) {
  std::vector<ExactPoint> corners;
  corners.reserve(polygon.points.size());
  for (const Point point : polygon.points) corners.push_back({point.x, point.y});
  return corners;
}

std::vector<ExactPoint> corners_of(const Zonotope& zonotope) {
  std::vector<ExactPoint> generators = corners_of(SimplePolygon{upward_generators(zonotope)});
  std::ranges::sort(generators, [](const auto& a, const auto& b) { return cross(a, b) > 0; });

  ExactPoint corner{zonotope.center.x, zonotope.center.y};
  for (const ExactPoint& g : generators) corner = {corner.x - g.x, corner.y - g.y};
  std::vector<ExactPoint> corners{corner};
  for (const int step : {2, -2}) {
    for (const ExactPoint& g : generators) {
      corners.push_back({corners.back().x + step * g.x, corners.back().y + step * g.y});
    }
  }
  return corners;
}

/// Where a polygon meets the x axis: what lies just above it, just below it, and on it.
std::vector<Stretch> section(const std::vector<ExactPoint>& corners) {
  std::vector<Stretch> stretches;
  for (const int side : {1, -1}) {
    std::vector<Exact> crossings;
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const ExactPoint& a = corners[i];
      const ExactPoint& b = corners[(i + 1) % corners.size()];
      if (a.y == 0 && b.y == 0) stretches.emplace_back(std::minmax(a.x, b.x));
      if ((a.y.sign() == side) != (b.y.sign() == side))
        crossings.push_back(cross(a, b) / (b.y - a.y));
    }
    std::sort(crossings.begin(), crossings.end());
    for (std::size_t i = 0; i < crossings.size(); i += 2)
      stretches.emplace_back(crossings[i], crossings[i + 1]);
  }
  std::sort(stretches.begin(), stretches.end());
  return stretches;
}

/// Of the union of sorted stretches.
Enclosure normal_mass(const std::vector<Stretch>& stretches, double deviation) {
  const auto cdf = [&](const Exact& x) {
    const double z = x.convert_to<double>() / deviation;
    return z < 0 ? normal_tail(-z) : 1 - normal_tail(z);
  };
  double mass = 0;
  double covered = 0;
  for (const auto& [from, to] : stretches) {
    const double start = std::max(covered, cdf(from));
    covered = std::max(start, cdf(to));
    mass += covered - start;
  }
  return Enclosure{mass, mass}
      .widened(0x1p-47 * static_cast<double>(stretches.size()))
      .within({0, 1});
}

}  // namespace

std::optional<Enclosure> singular_mass(const Region& region, const Gaussian& density) {
  const double variance = std::max(density.xx, density.yy);
  if (variance > 0 && cross({density.xx, density.xy}, {density.xy, density.yy}) > 0)
    return std::nullopt;

  // Shear the density's line onto the x axis, along which the larger variance then applies.
  const Exact slope = variance > 0 ? Exact(density.xy) / Exact(variance) : Exact(0);
  std::vector<ExactPoint> corners =
      std::visit([](const auto& shape) { return corners_of(shape); }, region);
  for (ExactPoint& corner : corners) {
    corner = {corner.x - Exact(density.mean.x), corner.y - Exact(density.mean.y)};
    if (density.xx < density.yy) std::swap(corner.x, corner.y);
    corner.y -= slope * corner.x;
  }

  const std::vector<Stretch> stretches = section(corners);
  if (variance > 0) return normal_mass(stretches, std::sqrt(variance));
  const bool inside = std::ranges::any_of(
      stretches, [](const Stretch& s) { return s.first <= 0 && s.second >= 0; });
  return inside ? Enclosure{1, 1} : Enclosure{0, 0};
}

}  // namespace headway::kernels
