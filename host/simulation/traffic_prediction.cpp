#include "host/simulation/traffic_prediction.hpp"

#include <algorithm>

#include "host/prediction/forecast.hpp"
#include "host/risk/sweep.hpp"

namespace headway {
namespace {

/// No plan lasts longer.
constexpr double kHorizon = kMaxIntervals * kInterval;

/// Snaps the rounding in a difference of times to zero, so that "now" is never just ahead.
double since(double now, double time) { return std::abs(time - now) < kInstant ? 0 : time - now; }

ObstacleState uncertain(const ActorState& state, double now) {
  const double time = since(now, state.time);
  return {time, state.position, state.heading, assumed_covariance(time, state.heading),
          state.shape};
}

Obstacle moving(const Actor& actor, std::vector<ObstacleState> states) {
  return {
      .id = actor.id, .shape = actor.shape, .modes = {{1, std::move(states)}}, .coherent = true};
}

Obstacle standing(const Actor& actor, const Shape& shape, Vec2 position, double heading) {
  return {.id = actor.id, .shape = shape, .modes = {{1, {{0, position, heading, Symmetric2{}}}}}};
}

Obstacle extrapolated(const Actor& actor, const ActorState& last, double now) {
  const double first = std::max(now, last.time);
  std::vector<ObstacleState> states;
  for (const double time : {first, first + kHorizon}) {
    ActorState state = last;
    state.time = time;
    state.position = last.frame().to_outer({last.speed * (time - last.time), 0});
    states.push_back(uncertain(state, now));
  }
  return moving(actor, std::move(states));
}

Obstacle recorded(const Actor& actor, double now) {
  const ActorState* const current = actor.last_state(now);
  std::span<const ActorState> rest(current != nullptr ? current : actor.track.data(),
                                   actor.track.data() + actor.track.size());
  // The last state alone has no future, but it is moving all the same.
  if (rest.size() == 1) return extrapolated(actor, rest.front(), now);
  std::vector<ObstacleState> states{uncertain(rest.front(), now)};
  for (const ActorState& state : rest.subspan(1)) {
    const double gap = state.time - now - states.back().time;
    if (gap < kInterval - kInstant && &state != &rest.back()) continue;
    states.push_back(uncertain(state, now));
    if (states.back().time >= kHorizon) break;
  }
  return moving(actor, std::move(states));
}

/// Chains pieces that follow each other into obstacles that stay in place and change their shape.
/// A piece given for one step holds until the next.
std::vector<Obstacle> chained(const Actor& actor, std::span<const Occupancy> pieces, double now,
                              double time_step) {
  std::vector<Obstacle> chains;
  for (const auto& [time, area] : pieces) {
    if (time.upper + time_step <= now + kInstant || time.lower > now + kHorizon) continue;
    const Range held{since(now, time.lower),
                     since(now, std::max(time.upper, time.lower + time_step))};
    if (held.upper <= 0) continue;
    auto chain = std::ranges::find_if(chains, [&](const Obstacle& each) {
      return std::abs(each.lifetime.upper - held.lower) < kInstant;
    });
    if (chain == chains.end()) {
      const Extent box = area.extent();
      const Vec2 middle{box.x.middle(), box.y.middle()};
      chain = chains.insert(chain, standing(actor, area.shape_in({middle}), middle, 0));
      chain->modes[0].states[0].time = held.lower;
      chain->lifetime = held;
      continue;
    }
    const Vec2 origin = chain->modes[0].states[0].position;
    chain->modes[0].states.push_back(
        {held.lower, origin, 0, Symmetric2{}, area.shape_in({origin})});
    chain->lifetime.upper = held.upper;
  }
  return chains;
}

std::vector<Obstacle> from_occupancies(const Actor& actor, double now, double time_step) {
  std::vector<Occupancy> pieces;
  for (const ActorState& state : actor.track) {
    const bool covered =
        !actor.occupancies.empty() && actor.occupancies[0].time.lower <= state.time;
    if (!covered) pieces.push_back({{state.time, state.time}, actor.body(state)});
  }
  pieces.insert(pieces.end(), actor.occupancies.begin(), actor.occupancies.end());
  return chained(actor, pieces, now, time_step);
}

std::vector<Obstacle> from_the_present(const Actor& actor, double now) {
  if (const ActorState* const last = actor.last_state(now))
    return {extrapolated(actor, *last, now)};
  std::vector<Obstacle> obstacles;
  for (const Area& area : actor.areas_at(now)) {
    obstacles.push_back(standing(actor, area.shape_in({area.corners[0]}), area.corners[0], 0));
  }
  return obstacles;
}

}  // namespace

std::vector<Obstacle> predict(const Actor& actor, double now, double time_step, Predictions kind) {
  if (actor.is_static) {
    const ActorState& state = actor.track.front();
    return {standing(actor, state.shape.value_or(actor.shape), state.position, state.heading)};
  }
  const Range presence = actor.presence();
  if (now > presence.upper + kInstant || presence.lower > now + kHorizon) return {};
  if (kind == Predictions::kConstantVelocity) return from_the_present(actor, now);
  if (!actor.occupancies.empty()) return from_occupancies(actor, now, time_step);
  Obstacle obstacle = recorded(actor, now);
  if (since(now, presence.lower) > 0) obstacle.lifetime.lower = presence.lower - now;
  return {std::move(obstacle)};
}

std::vector<Obstacle> predict(const Scenario& scenario, double now, Predictions kind) {
  std::vector<Obstacle> obstacles;
  for (const Actor& actor : scenario.actors) {
    std::ranges::move(predict(actor, now, scenario.time_step, kind), std::back_inserter(obstacles));
  }
  return obstacles;
}

}  // namespace headway
