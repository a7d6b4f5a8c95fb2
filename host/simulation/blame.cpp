#include "host/simulation/blame.hpp"

#include <algorithm>

#include "host/prediction/forecast.hpp"

namespace headway {
namespace {

constexpr double kStandstill = 0.01;  // m/s
constexpr double kReactionTime = 0.5;
constexpr double kFollowerBraking = 4;

/// The stations and offsets that some areas cover along the route.
Extent along_route(const Path& path, double near, std::span<const Area> areas) {
  Extent extent;
  for (const Area& area : areas) {
    for (const Vec2 corner : area.corners) {
      const PathPoint place = path.project_from(corner, near);
      extent.include(Vec2{place.station - area.radius, place.offset - area.radius});
      extent.include(Vec2{place.station + area.radius, place.offset + area.radius});
    }
  }
  return extent;
}

/// The two bodies along the route, in one cycle.
struct Pair {
  Extent ego;
  Extent other;

  Pair(const Trip& trip, const Actor& actor, const Cycle& cycle)
      : ego(along_route(trip.route.path, cycle.station, {{trip.body(cycle.state)}})),
        other(along_route(trip.route.path, cycle.station, actor.areas_at(cycle.time))) {}

  bool present() const { return other.x.width() >= 0; }
  double gap() const { return ego.x.lower - other.x.upper; }
  bool following() const { return present() && gap() >= 0 && ego.y.overlaps(other.y); }
};

bool room_to_react(double gap, double ego_speed, double other_speed) {
  const double closing =
      other_speed * kReactionTime +
      (other_speed * other_speed - ego_speed * ego_speed) / (2 * kFollowerBraking);
  return gap >= closing;
}

bool was_follower(const Trip& trip, const Impact& impact) {
  // Bodies that meet at an angle overlap along the route just before they touch.
  constexpr std::size_t kLastCycles = 5;
  const auto pair_at = [&](std::size_t i) { return Pair(trip, impact.other, impact.cycles[i]); };
  std::size_t first = impact.cycles.size() - 1;
  while (!pair_at(first).following()) {
    if (first == 0 || impact.cycles.size() - first >= kLastCycles) return false;
    --first;
  }
  while (first > 0 && pair_at(first - 1).following()) --first;
  if (first == 0 || !pair_at(first - 1).present()) return true;

  const Pair before = pair_at(first - 1);
  const Pair after = pair_at(first);
  const bool ego_merged = std::abs(after.ego.y.middle() - before.ego.y.middle()) >
                          std::abs(after.other.y.middle() - before.other.y.middle());
  const Cycle& merge = impact.cycles[first];
  const ActorState* const other = impact.other.last_state(merge.time);
  return !ego_merged ||
         (other != nullptr && room_to_react(after.gap(), merge.state.speed, other->speed));
}

bool named_follower(const Impact& impact, double elapsed) {
  return std::ranges::any_of(impact.plan.certificate.followers, [&](const Follower& follower) {
    return follower.id == impact.other.id && follower.since <= elapsed + kInstant;
  });
}

/// Whether `obstacle` allowed for the actor's being where it is.
bool foresaw(const Obstacle& obstacle, const Impact& impact, double elapsed) {
  constexpr double kDeviations = 3;
  if (obstacle.id != impact.other.id || !obstacle.lifetime.widened(kInstant).contains(elapsed)) {
    return false;
  }
  if (!obstacle.coherent) return true;  // it was certain
  const std::optional<ActorState> truth = impact.other.state_at(impact.time);
  if (!truth) return false;
  const Snapshot predicted = Forecast({&obstacle, 1}, 0, 0, {}).at(elapsed);
  const auto [xx, xy, yy] = predicted.spread;
  const Vec2 error = truth->position - predicted.mean;
  const Vec2 scaled{yy * error.x - xy * error.y, xx * error.y - xy * error.x};
  return norm(scaled) <= kDeviations * (xx * yy - xy * xy);
}

Explanation explain(const Impact& impact) {
  const double elapsed = impact.time - impact.cycles.back().time;
  if (impact.ego.speed < kStandstill) return Explanation::kStoodStill;
  if (!impact.plan.certified()) return Explanation::kUncertified;
  if (named_follower(impact, elapsed)) return Explanation::kFollower;
  const bool foreseen = std::ranges::any_of(impact.problem.obstacles, [&](const Obstacle& each) {
    return foresaw(each, impact, elapsed);
  });
  return foreseen ? Explanation::kUnexplained : Explanation::kOutsidePrediction;
}

}  // namespace

Collision judge(const Trip& trip, const Impact& impact) {
  return {.time = impact.time,
          .obstacle = impact.other.id,
          .at_fault = impact.ego.speed >= kStandstill && !was_follower(trip, impact),
          .certified = impact.plan.certified(),
          .explanation = explain(impact)};
}

}  // namespace headway
