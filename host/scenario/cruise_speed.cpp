#include "host/scenario/cruise_speed.hpp"

#include <algorithm>

namespace headway {

double suitable_speed(const Scenario& scenario, const Task& task) {
  constexpr double kTownSpeed = 8;
  constexpr double kNearby = 60;
  const ActorState& ego = task.start;
  std::vector<double> speeds;
  for (const Actor& actor : scenario.actors) {
    const ActorState* const state = actor.last_state(ego.time);
    if (state == nullptr || actor.is_static || ego.time > actor.presence().upper) continue;
    if (norm(state->position - ego.position) < kNearby &&
        std::abs(wrap_angle(state->heading - ego.heading)) < std::numbers::pi / 4) {
      speeds.push_back(state->speed);
    }
  }
  std::ranges::sort(speeds);
  return std::max({ego.speed, kTownSpeed, speeds.empty() ? 0 : speeds[speeds.size() / 2]});
}

double speed_limit(const Scenario& scenario, const LaneChoice& choice) {
  double highest = 0;
  for (const Leg& leg : std::span(choice.legs).first(choice.goal_leg + 1)) {
    highest = std::max(highest, scenario.lanelets[leg.lanelet].speed_limit.value_or(0));
  }
  return highest > 0 ? highest : kInfinity;
}

}  // namespace headway
