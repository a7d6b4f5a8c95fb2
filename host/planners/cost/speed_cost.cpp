#include "host/planners/cost/speed_cost.hpp"

#include <algorithm>

namespace headway {
namespace {

// Weights of mean squares over the cost's horizon, in SI units. Speed has the weight 1.
constexpr double kAccelerationWeight = 0.2;
constexpr double kJerkWeight = 0.05;
constexpr double kBendWeight = 8;  // of being faster than the pace where a bend limits it

constexpr double kBrevityWeight = 0.1;  // for each second that the tail begins before `kLongEnough`
constexpr double kLongEnough = 3;
constexpr double kEmergencyCost = 10;  // of the plain stop, from `kRolling` or faster
constexpr double kRolling = 0.3;

constexpr double kMissWeight = 50;   // of missing the target's station or speed at once
constexpr double kHasteWeight = 20;  // of straying from a pace that has no time to spare

/// Adds the terms of one timing.
struct Terms {
  const Family& family;
  std::size_t timing;
  ConvexCost cost;

  Affine at(double time, double Progress::* part) const {
    return intended(family, timing, time, part);
  }

  void keep_pace(const Pace& pace) {
    // One cubic cannot follow a pace that falls and rises, so the near future counts for more.
    constexpr double kNearBias = 0.7;
    for (std::size_t k = 0; k < kCostSamples; ++k) {
      const double middle = sample_time(k) - kCostStep / 2;
      const double weight = (1 + kNearBias * (1 - 2 * middle / kCostHorizon)) / kCostSamples;
      const Affine speed = at(sample_time(k), &Progress::speed);
      cost.add_square(weight, speed, pace.speed[k]);
      if (pace.in_bend[k]) cost.add_miss(kBendWeight * weight, speed, {-kInfinity, pace.speed[k]});
    }
  }

  void ride_gently(const Start& start) {
    for (std::size_t k = 0; k < kCostSamples; ++k) {
      cost.add_square(kAccelerationWeight / kCostSamples,
                      at(sample_time(k) - kCostStep / 2, &Progress::acceleration));
    }
    const double span = family.manoeuvre_time(timing);
    cost.add_constant(kBrevityWeight * std::max(0.0, kLongEnough - span));
    if (span == 0) {
      cost.add_constant(kEmergencyCost * std::min(1.0, start.speed / kRolling));
      return;
    }
    constexpr int kSteps = 4;
    Affine before{start.acceleration, 0};
    for (int step = 1; step <= kSteps; ++step) {
      const Affine after = at(span * step / kSteps, &Progress::acceleration);
      cost.add_square(kJerkWeight * kSteps / (span * kCostHorizon), after - before);
      before = after;
    }
  }

  // A speed that is held says little about the far future. There the pace does the aiming.
  void arrive(const Pace& pace, const Target& target) {
    constexpr double kLastMoment = 1.3;  // s
    constexpr std::size_t kSoon = 4;     // one of the cost's instants
    const auto miss = [&](double time, double Progress::* part, Range wanted) {
      if (time >= kCostHorizon) return;
      cost.add_miss(kMissWeight * (1 - time / kCostHorizon) / (1 + time * time / 6), at(time, part),
                    wanted);
    };
    const auto [opens, closes] = target.time;
    miss(target.is_stop() ? target.when : opens, &Progress::station,
         {-kInfinity, target.station.upper});
    miss(closes, &Progress::station, {target.station.lower, kInfinity});
    if (target.when < kLastMoment) miss(target.when, &Progress::speed, target.speed);

    if (pace.haste == 0 || closes <= sample_time(kSoon)) return;
    const double soon = pace.station[kSoon];
    cost.add_miss(kHasteWeight * std::abs(pace.haste), at(sample_time(kSoon), &Progress::station),
                  pace.haste > 0 ? Range{soon, kInfinity} : Range{-kInfinity, soon});
  }
};

}  // namespace

Affine intended(const Family& family, std::size_t timing, double time, double Progress::* part) {
  if (family.manoeuvre_time(timing) == 0) {
    return {family.profile(timing, family.cells()[timing].speed.lower).at(time).*part, 0};
  }
  return Affine::of(
      [&](double speed) { return family.profile(timing, speed).cruising_at(time).*part; });
}

ConvexCost speed_cost(const Start& start, const Family& family, const Pace& pace,
                      std::size_t timing) {
  Terms terms{family, timing};
  terms.keep_pace(pace);
  terms.ride_gently(start);
  if (pace.target) terms.arrive(pace, *pace.target);
  terms.cost.settle(family.cells()[timing].speed);
  return std::move(terms.cost);
}

}  // namespace headway
