#include "host/planners/cost/cost.hpp"

#include <algorithm>

namespace headway {
namespace {

// Weights of mean squares over the cost's horizon, in SI units. Speed has the weight 1.
constexpr double kNearBias = 0.7;
constexpr double kBendWeight = 8;  // of being faster than the pace where a bend limits it
constexpr double kAccelerationWeight = 0.2;
constexpr double kJerkWeight = 0.05;
constexpr double kOffsetWeight = 0.5;
constexpr double kCorneringWeight = 0.5;
constexpr double kLateralJerkWeight = 0.04;
constexpr double kRoadWeight = 8;  // of a curve that meets a boundary where the plan intends to be
constexpr double kRoadGap = 1.5;   // m before that at which it begins to cost
constexpr double kBendSpan = 5;    // m
constexpr double kTightBend = 0.03;  // 1/m at which an offset costs twice as much
constexpr double kStrictest = 25;
constexpr double kKerbWeight = 200;
constexpr double kKerbGap = 0.2;  // m

constexpr double kRiskWeight = 1;       // of a risk at the limit
constexpr double kBrevityWeight = 0.1;  // for each second that the tail begins before `kLongEnough`
constexpr double kLongEnough = 3;
constexpr double kEmergencyCost = 10;  // of braking at once from above `kRolling`
constexpr double kRolling = 0.3;

// Of missing the target, for each m, m/s and rad; they fade as it lies further off in time.
constexpr double kMissWeight = 25;
constexpr double kSidewaysMissWeight = 30;
constexpr double kStopWeight = 0.4;  // of proximity on the way to the stop, and at it
constexpr double kLastMoment =
    1.3;  // s before the target from which its speed is aimed at directly
constexpr double kHasteWeight = 20;  // of lagging a pace that has no time to spare,
constexpr std::size_t kSoon = 4;     // at this instant
constexpr double kSlopeScale = 10;
constexpr double kSlopeStep = 0.1;  // m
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
    // One cubic cannot follow a pace that falls and rises, so the near future counts for more.
    const double weight = 1 + kNearBias * (1 - 2 * (sample_time(k) - kCostStep / 2) / kCostHorizon);
    cost.add_square(weight / kCostSamples, at(sample_time(k), &Progress::speed), pace.speed[k]);
    if (pace.in_bend[k])
      cost.add_miss(kBendWeight * weight / kCostSamples, at(sample_time(k), &Progress::speed),
                    {-kInfinity, pace.speed[k]});
    cost.add_square(kAccelerationWeight / kCostSamples,
                    at(sample_time(k) - kCostStep / 2, &Progress::acceleration));
  }

  const double span = family.profile(timing, 0).manoeuvre_time;
  cost.add_constant(kBrevityWeight * std::max(0.0, kLongEnough - span));
  if (span == 0) cost.add_constant(kEmergencyCost * std::min(1.0, scene.start.speed / kRolling));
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
      // Further off, a speed that is held says little, and the pace does the steering.
      const double weight = urgency(time) * (1 - time / kCostHorizon);
      if (weight > 0) cost.add_miss(2 * weight, at(time, part), wanted);
    };
    miss(std::max(opens, pace.target->speed.upper < 0.5 ? pace.target->when : 0),
         &Progress::station, {-kInfinity, pace.target->station.upper});
    miss(closes, &Progress::station, {pace.target->station.lower, kInfinity});
    if (pace.target->when < kLastMoment)
      miss(pace.target->when, &Progress::speed, pace.target->speed);
    const double soon = pace.station[kSoon];
    if (pace.haste != 0 && closes > sample_time(kSoon)) {
      cost.add_miss(kHasteWeight * std::abs(pace.haste), at(sample_time(kSoon), &Progress::station),
                    pace.haste > 0 ? Range{soon, kInfinity} : Range{-kInfinity, soon});
    }
  }
  cost.settle(family.cells()[timing].speed);
  return cost;
}

/// Where sideways motion is judged: at the stations that one speed reaches at the cost's instants.
struct Lane {
  double speed = 0;
  /// The offsets that keep the rear axle's side, and the nose, between the boundaries. The guide's
  /// own are always among them.
  std::array<Range, kCostSamples> room;
  std::array<Range, kCostSamples> nose_room;
  /// A tight bend leaves no steering to spare, so it must be entered on the guide.
  std::array<double, kCostSamples> strictness{};
};

Lane lane_ahead(const EgoScene& scene, const Guide& guide, const Pace& pace) {
  const Vehicle& vehicle = scene.vehicle;
  Lane lane{std::max({pace.station.back() / kCostHorizon, 0.9 * scene.start.speed, kLeastSpeed})};
  const double furthest = vehicle.family.offset + vehicle.width;
  const bool fenced_off =
      !scene.road.room_beside(guide.at(0), furthest).contains(guide.at(0).to_inner({}).y);
  const auto room_at = [&](const Frame& frame) {
    const Range room =
        scene.road.room_beside(frame, furthest).widened(-vehicle.width / 2 - kKerbGap);
    return fenced_off ? Range::everything()
                      : Range{std::min(room.lower, 0.0), std::max(room.upper, 0.0)};
  };
  for (std::size_t k = 0; k < kCostSamples; k += 2) {
    const Frame axle = guide.at(lane.speed * sample_time(k));
    const double bend = cross(axle.axis, guide.at(lane.speed * sample_time(k) + kBendSpan).axis) /
                        kBendSpan / kTightBend;
    lane.strictness[k] = lane.strictness[k + 1] = 1 + std::min(bend * bend, kStrictest);
    lane.room[k] = room_at(axle);
    lane.nose_room[k] = room_at({axle.to_outer({vehicle.nose(), 0}), axle.axis});
  }
  return lane;
}

ConvexCost offset_cost(const EgoScene& scene, const Family& family, const Pace& pace,
                       const Lane& lane, std::size_t timing) {
  const LateralMove& move = family.move(timing);
  const auto at = [&](double station) {
    return Affine::of([&](double target) { return move.offset(station, target); });
  };
  const auto ahead_of = [&](double station, double lever) {
    return Affine::of([&](double target) {
      return std::lerp(move.offset(station, target), move.offset(station + kSlopeStep, target),
                       lever / kSlopeStep);
    });
  };
  const auto difference = [](Affine a, Affine b, double scale) {
    return Affine{scale * (a.base - b.base), scale * (a.gain - b.gain)};
  };
  ConvexCost cost;
  const double wanted =
      pace.target && urgency(pace.target->when) > 0 ? pace.target->offset.clamp(0) : 0;

  // Differences of the offset, a step of time apart, give its speed, acceleration and jerk.
  std::array<Affine, 3> before{};
  for (std::size_t k = 0; k <= kCostSamples; ++k) {
    const double station = lane.speed * kCostStep * static_cast<double>(k);
    const Affine offset = at(station);
    const Affine drift = difference(offset, before[0], 1 / kCostStep);
    const Affine cornering = difference(drift, before[1], 1 / kCostStep);
    if (k >= 1)
      cost.add_square(lane.strictness[k - 1] * kOffsetWeight / kCostSamples, offset, wanted);
    if (k % 2 == 1) {
      cost.add_miss(kKerbWeight / kCostSamples, offset, lane.room[k - 1]);
      cost.add_miss(kKerbWeight / kCostSamples, ahead_of(station, scene.vehicle.nose()),
                    lane.nose_room[k - 1]);
    }
    if (k >= 2) cost.add_square(kCorneringWeight / kCostSamples, cornering);
    if (k >= 3) {
      cost.add_square(kLateralJerkWeight / kCostSamples,
                      difference(cornering, before[2], 1 / kCostStep));
    }
    before = {offset, drift, cornering};
  }

  if (pace.target && urgency(pace.target->when) > 0) {
    const Target& target = *pace.target;
    const double weight = kSidewaysMissWeight;
    cost.add_miss(weight, ahead_of(target.where, scene.vehicle.rear_axle), target.offset);
    cost.add_miss(
        weight,
        difference(at(target.where + kSlopeStep), at(target.where), kSlopeScale / kSlopeStep),
        {kSlopeScale * target.slope.lower, kSlopeScale * target.slope.upper});
  }
  cost.settle(family.cells()[timing].offset);
  return cost;
}

Whereabouts whereabouts(const std::array<Range, kCostSamples>& stations,
                        const LateralMove::Fan& fan) {
  Whereabouts plans;
  for (std::size_t k = 0; k < kCostSamples; ++k) {
    const Range offsets = fan.over(stations[k]);
    plans.least_station[k] = static_cast<float>(stations[k].lower);
    plans.most_station[k] = static_cast<float>(stations[k].upper);
    plans.least_offset[k] = static_cast<float>(offsets.lower);
    plans.most_offset[k] = static_cast<float>(offsets.upper);
  }
  return plans;
}

}  // namespace

Cost::Cost(const EgoScene& scene, const Family& family, const Deadline& deadline)
    : Cost(scene, family, set_pace(scene, family.guide()), deadline) {}

Cost::Cost(const EgoScene& scene, const Family& family, const Pace& pace, const Deadline& deadline)
    : family_(family),
      risk_price_(kRiskWeight / scene.problem.max_risk),
      terms_(terms_for(scene, family, pace)),
      proximity_(scene, family.guide(), stations(), pace.settled(), deadline) {}

std::vector<Cost::Terms> Cost::terms_for(const EgoScene& scene, const Family& family,
                                         const Pace& pace) {
  const Lane lane = lane_ahead(scene, family.guide(), pace);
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
  const double sum =
      terms.speed.least(cell.speed) + terms.offset.least(cell.offset) + least_proximity(cell);
  const bool single = cell.speed.width() == 0 && cell.offset.width() == 0;
  return single ? sum : sum * (1 - 1e-5);  // for the rounding of floats
}

double Cost::least_proximity(const Cell& cell) const {
  if (proximity_.empty()) return 0;
  const LateralMove::Fan fan = family_.move(cell.timing).fan(cell.offset);
  const auto& by_speed = terms_[cell.timing].stations;
  std::array<Range, kCostSamples> stations;
  for (std::size_t k = 0; k < kCostSamples; ++k) {
    stations[k] = {by_speed[k].at(cell.speed.lower), by_speed[k].at(cell.speed.upper)};
  }
  const double intending = proximity_.least(whereabouts(stations, fan));
  if (!proximity_.any_crossing()) return intending;

  // Were the tail driven, it should not end where somebody crosses.
  const SpeedProfile slowest = family_.profile(cell.timing, cell.speed.lower);
  const SpeedProfile fastest = family_.profile(cell.timing, cell.speed.upper);
  const auto lost = [](const SpeedProfile& profile, double time) {
    const double late = std::max(0.0, time - profile.manoeuvre_time);
    return profile.target_speed * late - profile.tail_distance(late);
  };
  for (std::size_t k = 0; k < kCostSamples && slowest.manoeuvre_time > 0; ++k) {
    stations[k].lower -= lost(slowest, sample_time(k));
    stations[k].upper -= lost(fastest, sample_time(k));
  }
  return intending + kStopWeight * proximity_.least_to_crossing(whereabouts(stations, fan));
}

double Cost::lookahead(const Cell& cell) const {
  const SpeedProfile slowest = family_.profile(cell.timing, cell.speed.lower);
  return intended(slowest, Family::kLookahead).station + kRoadGap;
}

double Cost::of_road(const Cell& cell, double free_run) const {
  return kRoadWeight * huber(std::max(0.0, lookahead(cell) - free_run) / kRoadGap);
}

Cell Cost::ideal(std::size_t timing) const {
  return Cell::of(timing, terms_[timing].speed.best(), terms_[timing].offset.best());
}

}  // namespace headway
