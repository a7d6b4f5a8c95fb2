#include "host/risk/slices.hpp"

#include <algorithm>
#include <cstddef>

#include "host/prediction/spread.hpp"
#include "host/risk/sweep.hpp"

namespace headway {
namespace {

/// A time within this share of an interval of a boundary lies on it.
constexpr double kTimeRounding = 1e-8;

/// Motion across the ego's path leaves steps in the bound, as deep as a slice moves. An interval is
/// therefore cut into parts that move this many metres, up to a point.
constexpr double kStep = 0.3;
constexpr double kMostParts = 4;

/// The knots strictly between two times.
std::span<const Forecast::Knot> knots_within(const Forecast& forecast, Range times) {
  const auto knots = forecast.knots();
  const auto first = std::ranges::upper_bound(knots, times.lower, {}, &Forecast::Knot::time);
  auto last = first;
  while (last != knots.end() && last->time < times.upper) ++last;
  return {first, last};
}

/// How far a body strays from the blend of its two ends. `lever` turns radians into metres.
double straying(const Forecast& forecast, Range times, const Snapshot& from, const Snapshot& to,
                double lever, double longest) {
  const double turn = to.heading - from.heading;
  double worst = 0;
  for (const Forecast::Knot& knot : knots_within(forecast, times)) {
    const double part = (knot.time - times.lower) / times.width();
    worst =
        std::max(worst, norm(knot.mean - lerp(from.mean, to.mean, part)) +
                            lever * std::abs(knot.heading - from.heading - part * turn) +
                            longest * stretch(knot.spread - lerp(from.spread, to.spread, part)));
  }
  return worst + lever * std::min(turn * turn / 8, 2.0);
}

/// Follows a body's frame through time, without a sine while the heading stays the same.
class BodyFrames {
 public:
  explicit BodyFrames(bool turns) : turns_(turns) {}

  Slice::End end_at(double part, const Snapshot& snapshot) {
    if (turns_ && snapshot.heading != heading_) {
      heading_ = snapshot.heading;
      axis_ = direction(heading_);
    }
    return {part, {snapshot.mean, axis_}, snapshot.spread};
  }

 private:
  bool turns_;
  double heading_ = 0;
  Vec2 axis_{1, 0};
};

}  // namespace

/// The time for which a forecast keeps one shape.
struct Slicer::Phase {
  const Forecast& forecast;
  const Shape& shape;
  Range times;
  double radius = bounding_radius(shape);
};

Slicer::Slicer(std::span<const Extent> reach, double longest) : reach_(reach), longest_(longest) {
  const auto middle = [&](std::size_t j) { return Vec2{reach[j].x.middle(), reach[j].y.middle()}; };
  Vec2 travel{1, 0};
  travel_.reserve(reach.size());
  for (std::size_t j = 0; j < reach.size(); ++j) {
    whole_reach_.include({reach[j].x.lower, reach[j].y.lower});
    whole_reach_.include({reach[j].x.upper, reach[j].y.upper});
    const Vec2 step = middle(std::min(j + 1, reach.size() - 1)) - middle(j);
    if (norm(step) > kStep && std::isfinite(norm(step))) travel = step / norm(step);
    travel_.push_back(travel);
  }
}

bool Slicer::slice(const Forecast& forecast, const SliceVisitor& visit) const {
  const auto knots = forecast.knots();
  const Range alive{std::max(forecast.lifetime().lower, 0.0),
                    std::min(forecast.lifetime().upper, kInterval * std::ssize(reach_))};
  double start = alive.lower;
  for (std::size_t i = 0; i < knots.size() && start <= alive.upper; ++i) {
    const bool last = i + 1 == knots.size();
    if (!last && (knots[i + 1].shape == knots[i].shape || knots[i + 1].time <= start)) continue;
    double change = kInfinity;
    if (!last) change = knots[i + 1].time;
    const Phase phase{forecast, *knots[i].shape, {start, std::min(change, alive.upper)}};
    if (may_reach(phase) && !slice(phase, visit)) return false;
    start = change;
  }
  return true;
}

bool Slicer::may_reach(const Phase& phase) const {
  Extent means;
  double spread = 0;
  const auto include = [&](const auto& state) {
    means.include(state.mean);
    spread = std::max(spread, stretch(state.spread));
  };
  include(phase.forecast.at(phase.times.lower));
  include(phase.forecast.at(phase.times.upper));
  std::ranges::for_each(knots_within(phase.forecast, phase.times), include);
  return means.widened(phase.radius + longest_ * spread).overlaps(whole_reach_);
}

int Slicer::parts_for(int interval, const Snapshot& from, const Snapshot& to, double lever) const {
  const double motion = std::abs(cross(travel_[interval], to.mean - from.mean)) +
                        lever * std::abs(to.heading - from.heading);
  return motion > kStep ? static_cast<int>(std::min(std::ceil(motion / kStep), kMostParts)) : 1;
}

bool Slicer::slice(const Phase& phase, const SliceVisitor& visit) const {
  const auto& [forecast, shape, times, radius] = phase;
  const std::vector<ConvexPiece> pieces = convex_pieces(shape);
  const bool turns = !std::holds_alternative<Circle>(shape);
  const double lever = turns ? radius : 0;
  const Range given = forecast.given().widened(-kTimeRounding * kInterval);
  const int count = static_cast<int>(reach_.size());
  const int first = std::min(static_cast<int>(times.lower / kInterval + kTimeRounding), count - 1);
  const int last = std::max(static_cast<int>(times.upper / kInterval - kTimeRounding), first);

  BodyFrames frames(turns);
  Snapshot from = forecast.at(times.clamp(first * kInterval));
  for (int j = first; j <= last; ++j) {
    const Range whole{times.clamp(j * kInterval), times.clamp((j + 1) * kInterval)};
    const auto part_at = [&](double time) { return std::clamp(time / kInterval - j, 0.0, 1.0); };
    const Snapshot end = forecast.at(whole.upper);
    const int parts = parts_for(j, from, end, lever);
    for (int i = 0; i < parts; ++i) {
      const Range span{whole.lower + whole.width() * i / parts,
                       whole.lower + whole.width() * (i + 1) / parts};
      const Snapshot to = i + 1 == parts ? end : forecast.at(span.upper);
      const Slice next{
          j,
          {frames.end_at(part_at(span.lower), from), frames.end_at(part_at(span.upper), to)},
          straying(forecast, span, from, to, lever, longest_),
          forecast.certain() && given.overlaps(span)};
      if (!visit(next, pieces)) return false;
      from = to;
    }
  }
  return true;
}

}  // namespace headway
