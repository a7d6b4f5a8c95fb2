#include "host/reach/schedule.hpp"

#include <algorithm>
#include <cstddef>

#include "host/risk/sweep.hpp"

namespace headway {
namespace {

/// Bounds the acceleration by station during an interval. The tail counts as braking for ever.
Range accelerations(const SpeedProfile& profile, double time, const Progress& before) {
  const double span = profile.manoeuvre_time;
  Range result = Range::nothing();
  if (time < span) {
    // The acceleration is a quadratic, and lies within its three Bernstein coefficients.
    const double end = std::min(time + kInterval, span);
    const double cubic =
        profile.initial_acceleration * span - 2 * (profile.target_speed - profile.initial_speed);
    const double sag = 6 * cubic / (span * span * span) * (end - time) * (end - time) / 8;
    const double after = profile.cruising_at(end).acceleration;
    const double control = (before.acceleration + after) / 2 - 2 * sag;
    for (const double value : {before.acceleration, control, after}) result.include(value);
  }
  if (time + kInterval > span + 1e-12 || time >= span) result.include(-profile.braking);
  return result;
}

}  // namespace

void Schedule::fill(const SpeedProfile& slowest, const SpeedProfile& fastest, int intervals) {
  const bool single = slowest.target_speed == fastest.target_speed;
  instants.resize(static_cast<std::size_t>(intervals) + 1);
  for (int j = 0; Instant& instant : instants) {
    const double time = j++ * kInterval;
    const Progress slow = slowest.at(time);
    const Progress fast = single ? slow : fastest.at(time);
    const Range low = accelerations(slowest, time, slow);
    const Range high = single ? low : accelerations(fastest, time, fast);
    const double acceleration = std::max(0.0, low.upper);
    instant = {.station = {slow.station, std::max(slow.station, fast.station)},
               .top_speed = fast.speed,
               .speed = slow.speed + acceleration * kInterval,
               .acceleration = acceleration,
               .braking = std::max(0.0, -high.lower)};
  }
}

}  // namespace headway
