#include "host/planners/cost/pace.hpp"

#include <algorithm>
#include <vector>

#include "host/vehicle/reference.hpp"

namespace headway {
namespace {

// A calm driver's figures. Haste raises them up to twofold.
constexpr double kAcceleration = 1.8;
constexpr double kBraking = 1.8;
constexpr double kCornering = 2.5;
constexpr double kSteeringShare = 0.5;    // of the vehicle's steering rate
constexpr double kYawAcceleration = 0.8;  // rad/s^2

constexpr double kResponseTime = 0.7;  // s in which a gap in speed would close
constexpr double kHasteSpeed = 12;     // m/s above the goal's, at full haste
constexpr double kForesight = 60;      // s; later times are reached by proportion
constexpr double kTimeToLineUp = 2.5;  // s
constexpr double kBendEffort = 1.6;    // leaves grip for the braking tail
constexpr double kNearLimit = 0.85;
constexpr double kReserve = 0.15;  // of the distance and of the time to go

/// The squared speed at each sample from which the bends ahead can be taken calmly.
std::vector<double> bend_limits(const Guide& guide, const Vehicle& vehicle) {
  const std::size_t count = guide.samples().size();
  const double steering = kSteeringShare * vehicle.max_steering_rate / vehicle.wheelbase();
  std::vector<double> limits(count, kInfinity);
  for (std::size_t k = count - 3; k > 0; --k) {
    const double curvature = guide.curvature(k);
    const double sharpness = std::abs(guide.curvature(k + 1) - curvature) / guide.spacing() + 1e-9;
    limits[k] = std::min({limits[k + 1] + 2 * kBraking * guide.spacing(),
                          kCornering / (std::abs(curvature) + 1e-9), kYawAcceleration / sharpness,
                          steering * steering / (sharpness * sharpness)});
  }
  return limits;
}

/// Sets the offsets and slopes that suit the arrival, for a rear axle at `target.where`.
void aim_sideways(const EgoScene& scene, const Guide& guide, const Arrival& arrival,
                  Target& target) {
  if (!arrival.position || guide.approaches()) return;
  const Frame axle = guide.at(target.where);
  const double beside = scene.path.project(scene.frame.to_inner(*arrival.position)).offset -
                        scene.path.project(scene.vehicle.centre_of(axle), axle.axis).offset;
  target.offset = Range::around(beside, arrival.across_tolerance).inset(0.3, 0.6);
  if (!arrival.heading) return;
  const double turn = heading_of(axle.turn_in(scene.frame.turn_in(direction(*arrival.heading))));
  const Range slope = Range::around(turn, arrival.heading_tolerance).inset(0.25, 0.1);
  if (std::abs(slope.clamp(0)) < 0.6) target.slope = slope;
}

/// No target if there is no arrival, or its time or place has gone by.
std::optional<Target> aim(const EgoScene& scene) {
  const std::optional<Arrival>& arrival = scene.problem.goal.arrival;
  if (!arrival || arrival->time.upper < 0) return std::nullopt;
  Target target{
      .time = Range{std::max(0.0, arrival->time.lower), arrival->time.upper}.inset(0.25, 0.5),
      .speed = arrival->speed.inset(0.25, 0.8)};
  if (arrival->speed.lower <= 0) target.speed.lower = 0;
  if (arrival->time.lower <= 0) target.time.lower = 0;
  if (!arrival->position) return target;

  const double ahead = scene.path.project(scene.frame.to_inner(*arrival->position)).station -
                       scene.path.project({}, {1, 0}).station - scene.vehicle.rear_axle;
  if (ahead < -arrival->along_tolerance && !target.is_stop()) return std::nullopt;
  target.station = Range::around(ahead, arrival->along_tolerance).inset(0.3, 3);

  return target;
}

/// The calm driver. A haste from -1 to 1 runs from standing still to hurrying.
class Driver {
 public:
  Driver(const EgoScene& scene, const Guide& guide, const std::optional<Target>& target)
      : scene_(scene),
        spacing_(guide.spacing()),
        bends_(bend_limits(guide, scene.vehicle)),
        target_(target) {}

  Progress start() const { return {0, scene_.start.speed, 0}; }

  Progress step(const Progress& now, double time, double haste, double duration = kCostStep) const {
    const Vehicle& vehicle = scene_.vehicle;
    const double effort = 1 + std::max(0.0, haste);
    const double goal = scene_.problem.goal.speed;
    const double cruise =
        std::min(vehicle.family.speed, goal + haste * (haste < 0 ? goal : kHasteSpeed));
    const double lookahead = now.station + now.speed * kResponseTime;
    const Range allowed = speeds(lookahead, time + kResponseTime, effort);

    const double calmest = now.speed - kBraking * (1 + std::abs(haste)) * kResponseTime;
    const double wanted = allowed.clamp(std::max(cruise, calmest));
    const double power = 0.5 * vehicle.friction * vehicle.power_speed / (now.speed + 0.1);
    const double acceleration =
        Range{-2.5 * kBraking, std::min(power, kAcceleration * effort)}.clamp((wanted - now.speed) /
                                                                              kResponseTime);
    const double speed = std::max(0.0, now.speed + acceleration * duration);
    return {now.station + (now.speed + speed) / 2 * duration, speed, acceleration};
  }

  double station_at(double time, double haste) const {
    Progress now = start();
    const double end = std::min(time, kForesight);
    for (int k = 0; k * kCostStep < end; ++k) {
      now = step(now, k * kCostStep, haste, std::min(kCostStep, end - k * kCostStep));
    }
    return now.station + now.speed * (time - end);
  }

  double bend_speed(double station, double haste) const {
    const auto sample = static_cast<std::size_t>(station / spacing_ + 2);
    return sample < bends_.size()
               ? std::sqrt(std::clamp(1 + haste, 1.0, kBendEffort) * bends_[sample])
               : kInfinity;
  }

 private:
  /// The speeds from which the bends and the target's speed can still be met.
  Range speeds(double station, double time, double effort) const {
    Range result{0, bend_speed(station, effort - 1)};
    if (!target_) return result;

    const auto [slowest, fastest] = target_->speed;
    const double wait = std::max(0.0, target_->time.lower - time);
    const bool placed = target_->station.lower > -kInfinity;
    const double place =
        placed && target_->is_stop() ? target_->station.middle() : target_->station.lower;
    const double distance = std::max(0.0, place - station);
    result.upper = std::min(result.upper,
                            placed ? std::sqrt(fastest * fastest + 2 * effort * kBraking * distance)
                                   : fastest + kBraking * wait);
    result.lower = std::min(std::sqrt(std::max(0.0, slowest * slowest - kAcceleration * distance)),
                            slowest - kAcceleration / 2 * wait);
    return result;
  }

  const EgoScene& scene_;
  double spacing_;
  std::vector<double> bends_;
  const std::optional<Target>& target_;
};

/// Whether even a driver in full haste would be far too late.
bool hopeless(const Driver& driver, const Target& target) {
  constexpr double kSlack = 2;  // m, and as much again for each second to go
  const double closes = target.time.upper;
  return closes < kInfinity &&
         driver.station_at(closes, 1) + kSlack * (1 + closes) < target.station.lower;
}

/// The haste nearest zero with which the driver is neither early nor late.
double haste_for(const Driver& driver, const Target& target) {
  const auto reaching = [&](Range hastes, double time, double station) {
    for (int round = 0; round < 10; ++round) {
      (driver.station_at(time, hastes.middle()) < station ? hastes.lower : hastes.upper) =
          hastes.middle();
    }
    return hastes.middle();
  };
  const auto [opens, closes] = target.time;
  if (opens > 0 && driver.station_at(opens, 0) > target.station.upper) {
    return reaching({-1, 0}, opens, target.station.upper);
  }
  // Traffic and bends delay, so there is a reserve that shrinks as the target nears.
  const double reserve =
      std::min(kReserve * std::max(0.0, target.station.lower), target.station.radius());
  const double due = closes - std::min(kReserve * closes, 0.8 * target.time.width());
  if (closes < kInfinity && driver.station_at(due, 0) < target.station.lower + reserve) {
    return reaching({0, 1}, due, target.station.lower + reserve);
  }
  return 0;
}

}  // namespace

Pace set_pace(const EgoScene& scene, const Guide& guide) {
  Pace pace{.target = aim(scene)};
  const Driver driver(scene, guide, pace.target);
  if (pace.target && hopeless(driver, *pace.target)) pace.target.reset();
  const double haste = pace.haste = pace.target ? haste_for(driver, *pace.target) : 0;

  double arrival = kInfinity;
  Progress now = driver.start();
  for (std::size_t k = 0; k < kCostSamples; ++k) {
    now = driver.step(now, sample_time(k) - kCostStep, haste);
    pace.speed[k] = now.speed;
    pace.station[k] = now.station;
    pace.in_bend[k] = now.speed > kNearLimit * driver.bend_speed(now.station, haste);
    if (!pace.target || !pace.target->speed.widened(Target::kStopped).contains(now.speed)) continue;
    // Where the target is long, leave time to get into its lane.
    const Range place = pace.target->station;
    const bool may_wait = sample_time(k) <= kTimeToLineUp && now.station <= place.upper;
    if (now.station >= place.lower && (arrival == kInfinity || may_wait)) arrival = sample_time(k);
  }
  if (!pace.target || !scene.problem.goal.arrival) return pace;
  Target& target = *pace.target;
  target.when = target.time.clamp(arrival);
  target.where = std::max(
      0.0, target.station.clamp(driver.station_at(std::min(target.when, kForesight), haste)));
  if (target.where < guide.station_of(guide.samples().size() - 2)) {
    aim_sideways(scene, guide, *scene.problem.goal.arrival, target);
  }
  return pace;
}

}  // namespace headway
