#include "host/planners/cost/proximity.hpp"

#include <algorithm>
#include <utility>
#include <xsimd/xsimd.hpp>

#include "host/planners/cost/barrier.hpp"
#include "host/planners/footprint.hpp"

namespace headway {
namespace {

constexpr double kStandingGap = 4.5;     // m to keep to the one ahead at a standstill
constexpr double kTimeGap = 1;           // s to keep beyond that
constexpr double kGainingBraking = 5;    // m/s^2; the gap grows by the distance to match speeds in
constexpr double kShortestHeadway = 10;  // m; a shorter gap weighs as much
constexpr double kHeadwayWeight = 4;     // for each metre of that gap
constexpr double kTailwayShare = 0.4;    // of the gap that someone behind would keep
constexpr double kContactWeight = 12;
constexpr float kContactGap = 1;       // m along the guide within which contact begins to cost
constexpr float kDeepestContact = 12;  // in contact gaps
constexpr float kSideGap = 0.9F;       // m across the guide within which headway counts
constexpr float kContactSideGap = 0.4F;
constexpr double kSpreadShare = 0.7;       // of a standard deviation that widens a body
constexpr double kLaneKeeping = 1;         // m of sideways drift within which one keeps to its lane
constexpr double kFollowerContact = 4;     // the certificate does not guard against it
constexpr double kFollowerPatience = 2.5;  // s after which one behind has probably reacted
constexpr double kAfterArrival = 0.15;
constexpr double kMoving = 1;  // m/s
constexpr double kAlongside =
    0.7;  // cosine of the angle to the guide within which one goes along it
constexpr float kFar = 1e6F;

using Lanes = xsimd::batch<float>;

Lanes within(Lanes x, float most) { return min(max(x, Lanes(0)), Lanes(most)); }

/// Rises smoothly from 0 at a gap of `reach` to 1 at none.
Lanes nearness(Lanes depth, float reach) {
  const Lanes x = within(1.0F + depth * (1 / reach), 1);
  return x * x * (3.0F - 2.0F * x);
}

double deviation(const Symmetric2& spread, Vec2 axis) {
  return norm({spread.xx * axis.x + spread.xy * axis.y, spread.xy * axis.x + spread.yy * axis.y});
}

/// Whether a polygon's footprint says too little of where there is room: it is wide and mostly
/// empty, or a long one that holds the ego's start.
bool leaves_room(const Shape& shape, const Footprint& body, Vec2 start, double lane) {
  const auto* polygon = std::get_if<Polygon>(&shape);
  if (polygon == nullptr) return false;
  if (body.station.width() > 16 * lane && body.station.contains(start.x) &&
      body.offset.contains(start.y))
    return true;
  if (body.offset.width() < 4 * lane) return false;
  double doubled_area = 0;
  for (Vec2 before = polygon->points.back(); const Vec2 point : polygon->points) {
    doubled_area += cross(std::exchange(before, point), point);
  }
  return std::abs(doubled_area) < body.station.width() * body.offset.width();
}

float narrow(double x) { return static_cast<float>(std::clamp<double>(x, -kFar, kFar)); }

}  // namespace

Proximity::Proximity(const EgoScene& scene, const Guide& guide, Range stations, double settled,
                     const Deadline& deadline) {
  const Extent reach{stations, Range::around(0, scene.vehicle.family.offset + 2)};
  if (const std::optional<Obstacle> barrier = barrier_ahead(guide, scene.road)) {
    neighbours_.push_back(meet(scene, guide, Forecast({&*barrier, 1}, 0, 0, {}), settled));
  }
  for (const Forecast& forecast : scene.forecasts) {
    if (deadline.passed()) return;
    const Neighbour neighbour = meet(scene, guide, forecast, settled);
    if (!neighbour.bounds.overlaps(reach)) continue;
    neighbours_.push_back(neighbour);
    if (neighbour.crossing) crossing_.push_back(neighbour);
  }
}

Proximity::Neighbour Proximity::meet(const EgoScene& scene, const Guide& guide,
                                     const Forecast& forecast, double settled) {
  const Vehicle& ego = scene.vehicle;
  const Snapshot now = forecast.at(std::max(0.0, forecast.lifetime().lower));
  const PathPoint origin = guide.project(now.mean);
  const bool ahead = origin.station > ego.rear_axle;
  const double gaining =
      std::max(0.0, scene.start.speed - std::max(0.0, dot(now.velocity, origin.tangent)));
  const double headway =
      kStandingGap + kTimeGap * scene.start.speed + gaining * gaining / (2 * kGainingBraking);
  const double tailway =
      kTailwayShare * (kStandingGap + kTimeGap * std::max(0.0, dot(now.velocity, origin.tangent)));

  Neighbour result{.per_headway = narrow(1 / headway), .per_tailway = narrow(1 / tailway)};
  PathPoint place = origin;
  const Vec2 start{ego.rear_axle, guide.at(0).to_inner({}).y};
  const bool follows = !ahead && std::abs(origin.offset - start.y) < ego.width;
  bool in_lane = forecast.lifetime().contains(0);
  for (std::size_t k = 0; k < kCostSamples; ++k) {
    const double time = sample_time(k);
    if (!forecast.lifetime().overlaps(Range::around(time, kCostStep / 2))) continue;
    const Snapshot other = forecast.at(time);
    place = guide.project_from(other.mean, place.station);
    const Footprint body = footprint(*other.shape, place, direction(other.heading));
    if (leaves_room(*other.shape, body, start, ego.width)) continue;
    const Range along = body.station.widened(ego.length / 2 +
                                             kSpreadShare * deviation(other.spread, place.tangent));
    Range across = body.offset.widened(
        ego.width / 2 + kSpreadShare * deviation(other.spread, left_of(place.tangent)));
    in_lane = in_lane && std::abs(place.offset - origin.offset) < kLaneKeeping;
    // One who follows would follow a swerve too, so only speed helps against it.
    if (follows && in_lane) across = Range::everything();

    // Passing through someone at speed takes few samples, so each must weigh more.
    const double closing = norm(other.velocity - scene.start.speed * place.tangent);
    const double share = forecast.weight() / kCostSamples * (time > settled ? kAfterArrival : 1);
    const double reaction = follows ? 1 / (1 + std::pow(time / kFollowerPatience, 4)) : 1;
    const double forward = dot(other.velocity, place.tangent);
    const double speed = norm(other.velocity);
    const bool crosses = speed > kMoving && forward < kAlongside * speed;
    result.crossing =
        result.crossing || (crosses && !follows && across.overlaps(Range::around(0, ego.width)));
    result.rear[k] = narrow(along.lower);
    result.front[k] = narrow(along.upper);
    result.right[k] = narrow(across.lower);
    result.left[k] = narrow(across.upper);
    result.contact_rear[k] = in_lane && !ahead ? -kFar : result.rear[k];
    result.contact_front[k] = in_lane && ahead ? kFar : result.front[k];
    result.headway_weight[k] =
        narrow(share * reaction * kHeadwayWeight *
               (ahead && !crosses ? std::max(headway, kShortestHeadway) : tailway));
    result.contact_weight[k] = narrow(share * reaction * (follows ? kFollowerContact : 1) *
                                      kContactWeight * (1 + std::min(closing, 30.0) / 4));
    result.bounds.include(
        {std::min<double>(result.contact_rear[k], along.lower - headway) - kContactGap,
         across.lower - kSideGap});
    result.bounds.include(
        {std::max<double>(result.contact_front[k], along.upper + tailway) + kContactGap,
         across.upper + kSideGap});
  }
  return result;
}

double Proximity::least(const Whereabouts& plans, std::span<const Neighbour> neighbours) {
  const Extent bounds{{plans.least_station.front(), plans.most_station.back()},
                      {*std::min_element(plans.least_offset.begin(), plans.least_offset.end()),
                       *std::max_element(plans.most_offset.begin(), plans.most_offset.end())}};
  Lanes sum(0);
  for (const Neighbour& other : neighbours) {
    if (!other.bounds.overlaps(bounds)) continue;
    // Every factor grows with a depth, and each depth is taken at its least.
    for (std::size_t k = 0; k < kCostSamples; k += Lanes::size) {
      const auto at = [k](const Samples& samples) { return Lanes::load_unaligned(&samples[k]); };
      const Lanes sideways =
          min(at(plans.least_offset) - at(other.right), at(other.left) - at(plans.most_offset));
      const Lanes rearmost = at(plans.least_station);
      const Lanes foremost = at(plans.most_station);
      const Lanes crowding = within(1.0F + min((rearmost - at(other.rear)) * other.per_headway,
                                               (at(other.front) - foremost) * other.per_tailway),
                                    1);
      const Lanes lengthways =
          min(rearmost - at(other.contact_rear), at(other.contact_front) - foremost);
      const Lanes contact = within(1.0F + lengthways * (1 / kContactGap), kDeepestContact);
      const Lanes grazing = min(contact, Lanes(1));
      sum += at(other.headway_weight) * crowding * crowding * nearness(sideways, kSideGap) +
             at(other.contact_weight) * grazing * (2.0F * contact - grazing) *
                 nearness(sideways, kContactSideGap);
    }
  }
  return xsimd::hadd(sum);
}

}  // namespace headway
