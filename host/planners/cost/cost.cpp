#include "host/planners/cost/cost.hpp"

#include <algorithm>

namespace headway {
namespace {

// Weights of mean squares over the cost's horizon, in SI units. Speed has the weight 1.
constexpr double kAccelerationWeight = 0.2;
constexpr double kJerkWeight = 0.05;
constexpr double kOffsetWeight = 0.5;
constexpr double kCorneringWeight = 0.5;
constexpr double kLateralJerkWeight = 0.04;
constexpr double kKerbWeight = 80;
constexpr double kKerbGap = 0.2;  // m

constexpr double kRiskWeight = 1;       // of a risk at the limit
constexpr double kBrevityWeight = 0.1;  // for each second that the tail begins before `kLongEnough`
constexpr double kLongEnough = 3;
constexpr double kEmergencyCost = 2;  // of braking at once from any speed above 1 m/s

// Of missing the target, for each m, m/s and rad; they fade as it lies further off in time.
constexpr double kMissWeight = 25;
constexpr double kSlopeScale = 10;
constexpr double kTargetHorizon = 6;

constexpr double kLeastSpeed = 2;  // m/s at which sideways motion is judged when the pace is slower

double urgency(double time) {
  return time < kTargetHorizon ? kMissWeight / (1 + time * time / 6) : 0;
}

/// The motion that a plan intends.
Progress intended(const SpeedProfile& profile, double time) {
  return profile.manoeuvre_time > 0 ? profile.cruising_at(time) : profile.at(time);
}

/// One part of the intended motion, by target speed.
Affine by_speed(const Family& family, std::size_t timing, double time, double Progress::* part) {
  const SpeedProfile fixed = family.profile(timing, family.cells()[timing].speed.lower);
  if (fixed.manoeuvre_time == 0) return {intended(fixed, time).*part, 0};
  return Affine::of(
      [&](double speed) { return intended(family.profile(timing, speed), time).*part; });
}

ConvexCost speed_cost(const EgoScene& scene, const Family& family, const Pace& pace,
                      std::size_t timing) {
  const auto at = [&](double time, double Progress::* part) {
    return by_speed(family, timing, time, part);
  };
  ConvexCost cost;
  for (std::size_t k = 0; k < kCostSamples; ++k) {
    cost.add_square(1.0 / kCostSamples, at(sample_time(k), &Progress::speed), pace.speed[k]);
    cost.add_square(kAccelerationWeight / kCostSamples,
                    at(sample_time(k) - kCostStep / 2, &Progress::acceleration));
  }

  const double span = family.profile(timing, 0).manoeuvre_time;
  cost.add_constant(kBrevityWeight * std::max(0.0, kLongEnough - span));
  if (span == 0) cost.add_constant(kEmergencyCost * std::min(1.0, scene.start.speed));
  constexpr int kJerkSteps = 4;
  Affine before{scene.start.acceleration, 0};
  for (int step = 1; span > 0 && step <= kJerkSteps; ++step) {
    const Affine after = at(span * step / kJerkSteps, &Progress::acceleration);
    cost.add_square(kJerkWeight * kJerkSteps / (span * kCostHorizon),
                    {after.base - before.base, after.gain - before.gain});
    before = after;
  }

  if (pace.target) {
    const auto [opens, closes] = pace.target->time;
    const auto miss = [&](double time, double Progress::* part, Range wanted) {
      if (urgency(time) > 0) cost.add_miss(urgency(time), at(time, part), wanted);
    };
    miss(std::max(opens, pace.target->speed.upper < 0.5 ? pace.target->when : 0),
         &Progress::station, {-kInfinity, pace.target->station.upper});
    miss(closes, &Progress::station, {pace.target->station.lower, kInfinity});
    miss(pace.target->when, &Progress::speed, pace.target->speed);
  }
  cost.settle(family.cells()[timing].speed);
  return cost;
}

/// Where sideways motion is judged: at the stations that one speed reaches at the cost's instants.
struct Lane {
  double speed = 0;
  /// The offsets that keep the body between the boundaries, and the guide's own.
  std::array<Range, kCostSamples> room;
};

Lane lane_ahead(const EgoScene& scene, const Guide& guide, const Road& road, const Pace& pace) {
  Lane lane{std::max({pace.station.back() / kCostHorizon, 0.9 * scene.start.speed, kLeastSpeed})};
  const auto room_at = [&](double station) {
    const std::size_t sample = std::min(static_cast<std::size_t>(station / guide.spacing() + 2.5),
                                        guide.samples().size() - 1);
    return road.room_beside(guide.samples()[sample],
                            scene.vehicle.family.offset + scene.vehicle.width);
  };
  const bool fenced_off = !room_at(0).contains(guide.samples()[2].to_inner({}).y);
  for (std::size_t k = 0; k < kCostSamples; ++k) {
    const Range room =
        room_at(lane.speed * sample_time(k)).widened(-scene.vehicle.width / 2 - kKerbGap);
    lane.room[k] = fenced_off ? Range::everything()
                              : Range{std::min(room.lower, 0.0), std::max(room.upper, 0.0)};
  }
  return lane;
}

ConvexCost offset_cost(const EgoScene& scene, const Family& family, const Pace& pace,
                       const Lane& lane, std::size_t timing) {
  const LateralMove& move = family.move(timing);
  const auto at = [&](double station) {
    return Affine::of([&](double target) { return move.offset(station, target); });
  };
  const auto difference = [](Affine a, Affine b, double scale) {
    return Affine{scale * (a.base - b.base), scale * (a.gain - b.gain)};
  };
  ConvexCost cost;
  const double wanted = pace.target ? pace.target->offset.clamp(0) : 0;

  // Differences of the offset, a step of time apart, give its speed, acceleration and jerk.
  std::array<Affine, 3> before{};
  for (std::size_t k = 0; k <= kCostSamples; ++k) {
    const Affine offset = at(lane.speed * kCostStep * static_cast<double>(k));
    const Affine drift = difference(offset, before[0], 1 / kCostStep);
    const Affine cornering = difference(drift, before[1], 1 / kCostStep);
    if (k >= 1) cost.add_square(kOffsetWeight / kCostSamples, offset, wanted);
    if (k >= 2 && k % 2 == 0)
      cost.add_miss(2 * kKerbWeight / kCostSamples, offset, lane.room[k - 1]);
    if (k >= 2) cost.add_square(kCorneringWeight / kCostSamples, cornering);
    if (k >= 3) {
      cost.add_square(kLateralJerkWeight / kCostSamples,
                      difference(cornering, before[2], 1 / kCostStep));
    }
    before = {offset, drift, cornering};
  }

  if (pace.target && urgency(pace.target->when) > 0) {
    const Target& target = *pace.target;
    const double weight = urgency(target.when);
    const auto sample =
        static_cast<std::size_t>(std::min(target.when, kCostHorizon - kCostStep) / kCostStep);
    const double station = std::max(0.0, target.station.clamp(pace.station[sample]));
    cost.add_miss(weight, at(station + scene.vehicle.rear_axle), target.offset);
    cost.add_miss(weight, difference(at(station + 0.5), at(station), kSlopeScale / 0.5),
                  {kSlopeScale * target.slope.lower, kSlopeScale * target.slope.upper});
  }
  cost.settle(family.cells()[timing].offset);
  return cost;
}

}  // namespace

Cost::Cost(const EgoScene& scene, const Family& family, const Road& road, const Deadline& deadline)
    : family_(family),
      risk_price_(kRiskWeight / scene.problem.max_risk),
      terms_(terms_for(scene, family, road)),
      proximity_(scene, family.guide(), road, stations(), deadline) {}

std::vector<Cost::Terms> Cost::terms_for(const EgoScene& scene, const Family& family,
                                         const Road& road) {
  const Pace pace = set_pace(scene, family.guide());
  const Lane lane = lane_ahead(scene, family.guide(), road, pace);
  std::vector<Terms> result;
  for (const Cell& cell : family.cells()) {
    Terms terms{speed_cost(scene, family, pace, cell.timing),
                offset_cost(scene, family, pace, lane, cell.timing)};
    for (std::size_t k = 0; k < kCostSamples; ++k) {
      terms.stations[k] = by_speed(family, cell.timing, sample_time(k), &Progress::station);
      terms.stations[k].base += scene.vehicle.rear_axle;
    }
    result.push_back(std::move(terms));
  }
  return result;
}

Range Cost::stations() const {
  Range result{0, 0};
  for (const Cell& cell : family_.cells()) {
    result.include(terms_[cell.timing].stations.back().at(cell.speed.upper));
  }
  return result;
}

double Cost::least(const Cell& cell) const {
  const Terms& terms = terms_[cell.timing];
  const LateralMove& move = family_.move(cell.timing);
  Whereabouts plans;
  for (std::size_t k = 0; k < kCostSamples; ++k) {
    const Range stations{terms.stations[k].at(cell.speed.lower),
                         terms.stations[k].at(cell.speed.upper)};
    const Range offsets = move.offsets(stations, cell.offset);
    plans.least_station[k] = static_cast<float>(stations.lower);
    plans.most_station[k] = static_cast<float>(stations.upper);
    plans.least_offset[k] = static_cast<float>(offsets.lower);
    plans.most_offset[k] = static_cast<float>(offsets.upper);
  }
  const double sum =
      terms.speed.least(cell.speed) + terms.offset.least(cell.offset) + proximity_.least(plans);
  const bool single = cell.speed.width() == 0 && cell.offset.width() == 0;
  return single ? sum : sum * (1 - 1e-5);  // for the rounding of floats
}

Cell Cost::ideal(std::size_t timing) const {
  return Cell::of(timing, terms_[timing].speed.best(), terms_[timing].offset.best());
}

}  // namespace headway
