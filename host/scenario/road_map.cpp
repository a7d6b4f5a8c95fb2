#include "host/scenario/road_map.hpp"

#include <algorithm>
#include <polyclipping/clipper.hpp>
#include <utility>

namespace headway {
namespace {

/// m. The union is computed exactly, on a grid this fine.
constexpr double kGrid = 1e-6;
/// m. Map files are rounded to about this.
constexpr double kMapRounding = 2e-4;
/// m. A successor that starts further away than this is a mistake in the map.
constexpr double kWidestJoint = 1;

struct Segment {
  Vec2 from;
  Vec2 to;
};

/// A lane that ends beside one that goes on has not left the map: it is a dead end.
bool leaves_map(const Lanelet& lanelet, std::span<const Lanelet> all,
                std::vector<std::size_t> Lanelet::* links) {
  return (lanelet.*links).empty() &&
         std::ranges::none_of(lanelet.neighbours, [&](const Neighbour& neighbour) {
           return neighbour.same_direction && !(all[neighbour.lanelet].*links).empty();
         });
}

struct Paving {
  std::vector<Polyline> rings;
  std::vector<Segment> openings;

  void add_strip(const Polyline& one, const Polyline& other, bool open_start, bool open_end) {
    Polyline& ring = rings.emplace_back(one);
    ring.insert(ring.end(), other.rbegin(), other.rend());
    if (open_start) openings.push_back({one.front(), other.front()});
    if (open_end) openings.push_back({one.back(), other.back()});
  }
};

Paving pave(std::span<const Lanelet> lanelets) {
  Paving paving;
  for (const Lanelet& lanelet : lanelets) {
    const bool open_start = leaves_map(lanelet, lanelets, &Lanelet::predecessors);
    const bool open_end = leaves_map(lanelet, lanelets, &Lanelet::successors);
    paving.add_strip(lanelet.right, lanelet.left, open_start, open_end);
    for (const auto& [index, same_direction] : lanelet.neighbours) {
      Polyline across = lanelets[index].bound_towards(lanelet);
      if (!same_direction) std::ranges::reverse(across);
      paving.add_strip(lanelet.bound_towards(lanelets[index]), across, open_start, open_end);
    }
    for (const std::size_t index : lanelet.successors) {
      const Polyline end{lanelet.left.back(), lanelet.right.back()};
      const Polyline start{lanelets[index].left.front(), lanelets[index].right.front()};
      if (std::min(norm(start[0] - end[0]), norm(start[1] - end[1])) < kWidestJoint) {
        paving.add_strip(end, start, false, false);
      }
    }
  }
  return paving;
}

/// Closed rings, with the union on their left.
std::vector<Polyline> unite(const std::vector<Polyline>& rings) {
  const Vec2 origin = rings.front().front();
  const auto merge = [](const ClipperLib::Paths& paths) {
    ClipperLib::Clipper clipper(ClipperLib::ioPreserveCollinear);
    ClipperLib::Paths merged;
    if (clipper.AddPaths(paths, ClipperLib::ptSubject, true)) {
      clipper.Execute(ClipperLib::ctUnion, merged, ClipperLib::pftNonZero);
    }
    return merged;
  };
  ClipperLib::Paths pieces;
  for (const Polyline& ring : rings) {
    ClipperLib::Path path;
    for (const Vec2 point : ring) {
      path.emplace_back(std::llround((point.x - origin.x) / kGrid),
                        std::llround((point.y - origin.y) / kGrid));
    }
    // Alone first: a ring that crosses itself winds both ways, and would cancel its neighbours.
    std::ranges::move(merge({path}), std::back_inserter(pieces));
  }
  // Rounding the crossings to the grid leaves cracks, which growing by a few cells seals.
  constexpr double kSeal = 4;
  ClipperLib::ClipperOffset grower;
  grower.AddPaths(merge(pieces), ClipperLib::jtSquare, ClipperLib::etClosedPolygon);
  ClipperLib::Paths sealed;
  grower.Execute(sealed, kSeal);

  std::vector<Polyline> outline;
  for (const ClipperLib::Path& path : sealed) {
    Polyline ring;
    for (const ClipperLib::IntPoint& point : path) {
      ring.push_back(origin +
                     kGrid * Vec2{static_cast<double>(point.X), static_cast<double>(point.Y)});
    }
    ring.push_back(ring.front());
    outline.push_back(std::move(ring));
  }
  return outline;
}

/// Douglas and Peucker's method, but a chord may cut only into the road, which is on the left.
Polyline simplified(const Polyline& line) {
  Polyline kept{line.front()};
  std::size_t from = 0;
  for (std::vector<std::size_t> ends{line.size() - 1}; !ends.empty();) {
    const std::size_t to = ends.back();
    std::size_t worst = to;
    double excess = 1;
    for (std::size_t i = from + 1; i < to; ++i) {
      const bool cuts_in = cross(line[to] - line[from], line[i] - line[from]) < 0;
      const double ratio = distance_to_segment(line[i], line[from], line[to]) /
                           (cuts_in ? RoadMap::kTolerance : kMapRounding);
      if (ratio > excess) {
        excess = ratio;
        worst = i;
      }
    }
    if (worst != to) {
      ends.push_back(worst);
      continue;
    }
    kept.push_back(line[to]);
    from = to;
    ends.pop_back();
  }
  return kept;
}

/// Appends the unbroken runs of the legs of `line` that pass `test`.
template <typename Test>
void append_runs(const Polyline& line, const Test& test, std::vector<Polyline>& runs) {
  bool running = false;
  for (std::size_t i = 0; i + 1 < line.size(); ++i) {
    const bool passes = test(line[i], line[i + 1]);
    if (passes && !running) runs.push_back({line[i]});
    if (passes) runs.back().push_back(line[i + 1]);
    running = passes;
  }
}

/// Cuts the legs of `ring` at the ends of the openings, so that each is open or closed throughout.
Polyline cut_at(const Polyline& ring, std::span<const Segment> openings) {
  Polyline cut{ring.front()};
  for (std::size_t i = 0; i + 1 < ring.size(); ++i) {
    const auto first = std::ssize(cut);
    for (const Segment& opening : openings) {
      for (const Vec2 end : {opening.from, opening.to}) {
        if (distance_to_segment(end, ring[i], ring[i + 1]) < kMapRounding) cut.push_back(end);
      }
    }
    std::ranges::sort(cut.begin() + first, cut.end(), {},
                      [&](Vec2 point) { return norm(point - ring[i]); });
    cut.push_back(ring[i + 1]);
  }
  return cut;
}

}  // namespace

RoadMap::RoadMap(std::span<const Lanelet> lanelets) {
  const Paving paving = pave(lanelets);
  const auto closed = [&](Vec2 from, Vec2 to) {
    return std::ranges::none_of(paving.openings, [&](const Segment& opening) {
      return distance_to_segment(lerp(from, to, 0.5), opening.from, opening.to) < Path::kRepeat;
    });
  };
  for (const Polyline& ring : unite(paving.rings)) {
    outline_.push_back(simplified(ring));
    append_runs(cut_at(ring, paving.openings), closed, edges_);
  }
  for (Polyline& edge : edges_) edge = simplified(edge);
}

std::vector<Polyline> RoadMap::edges_near(Vec2 point, double distance) const {
  const auto near = [&](Vec2 from, Vec2 to) {
    return distance_to_segment(point, from, to) <= distance;
  };
  std::vector<Polyline> runs;
  for (const Polyline& edge : edges_) append_runs(edge, near, runs);
  return runs;
}

bool RoadMap::carries(const Area& body) const {
  bool inside = false;
  for (const Polyline& ring : outline_) {
    if (body.touches(ring)) return false;
    if (encloses(ring, body.corners[0])) inside = !inside;
  }
  return inside;
}

}  // namespace headway
