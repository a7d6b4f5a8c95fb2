#include "kernels/integrals/outline.hpp"

#include <algorithm>
#include <cmath>

namespace headway::kernels {
namespace {

/// 32 roundings, of which the longest chain of operations uses 14.
constexpr double kRelativeSlack = 0x1p-48;

Outline outline_about(Point origin, const SimplePolygon& polygon) {
  Outline outline;
  outline.reserve(polygon.points.size());
  for (const Point point : polygon.points) {
    const Point at{point.x - origin.x, point.y - origin.y};
    outline.push_back({at, {kRelativeSlack * std::abs(at.x), kRelativeSlack * std::abs(at.y)}});
  }
  return outline;
}

Outline outline_about(Point origin, const Zonotope& zonotope) {
  const Point center{zonotope.center.x - origin.x, zonotope.center.y - origin.y};
  const std::vector<Point> generators = upward_generators(zonotope);

  Point offset;
  Point reach{std::abs(center.x), std::abs(center.y)};
  for (const Point g : generators) {
    offset = {offset.x - g.x, offset.y - g.y};
    reach = {reach.x + std::abs(g.x), reach.y + g.y};
  }
  // Each generator adds two roundings to the running offset.
  const double relative = kRelativeSlack + 0x1p-52 * static_cast<double>(generators.size());
  const Point slack{relative * reach.x, relative * reach.y};

  const std::size_t half = generators.size();
  if (half == 0) return {{center, slack}};
  Outline outline(2 * half);
  for (std::size_t i = 0; i < half; ++i) {
    outline[i] = {{center.x + offset.x, center.y + offset.y}, slack};
    outline[half + i] = {{center.x - offset.x, center.y - offset.y}, slack};
    offset = {offset.x + 2 * generators[i].x, offset.y + 2 * generators[i].y};
  }
  return outline;
}

}  // namespace

std::vector<Point> upward_generators(const Zonotope& zonotope) {
  std::vector<Point> upward;
  for (const Point g : zonotope.generators) {
    if (g.y > 0 || (g.y == 0 && g.x > 0)) upward.push_back({g.x, std::abs(g.y)});
    if (g.y < 0 || (g.y == 0 && g.x < 0)) upward.push_back({-g.x, std::abs(g.y)});
  }
  std::ranges::sort(upward, {}, [](Point g) { return -g.x / g.y; });
  return upward;
}

Outline outline_in(const StandardFrame& frame, const Region& region) {
  Outline outline =
      std::visit([&](const auto& shape) { return outline_about(frame.origin, shape); }, region);
  for (Corner& corner : outline) {
    const auto position = [&](Point row, double shift) {
      return row.x * corner.at.x + row.y * corner.at.y + shift;
    };
    const auto slack = [&](Point row, double shift, double extra) {
      return std::abs(row.x) * corner.slack.x + std::abs(row.y) * corner.slack.y +
             kRelativeSlack * std::abs(shift) + extra;
    };
    corner = {{position(frame.x_row, frame.shift.x), position(frame.y_row, frame.shift.y)},
              {slack(frame.x_row, frame.shift.x, frame.extra_slack.x),
               slack(frame.y_row, frame.shift.y, frame.extra_slack.y)}};
  }
  return outline;
}

bool is_out_of_range(const Outline& outline) {
  return !std::ranges::all_of(outline, [](const Corner& corner) {
    return std::abs(corner.at.x) + std::abs(corner.at.y) + corner.slack.x + corner.slack.y < 1e150;
  });
}

double winding(const Outline& outline) {
  double twice_area = 0;
  for_each_edge(outline, [&](const Corner& from, const Corner& to) {
    twice_area += (from.at.x - to.at.x) * (from.at.y + to.at.y - 2 * outline.front().at.y);
  });
  return twice_area < 0 ? -1 : 1;
}

Point edge_slack(const Corner& from, const Corner& to) {
  return {std::max(from.slack.x, to.slack.x), std::max(from.slack.y, to.slack.y)};
}

}  // namespace headway::kernels
