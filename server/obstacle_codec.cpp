#include "server/obstacle_codec.hpp"

#include <fmt/core.h>

#include "server/geometry_codec.hpp"

namespace headway::server {
namespace {

ObstacleState decode_state(const v1::ObstacleState& state, const Field& field) {
  field.check_known(state);
  (field / "position").require(state.has_position());
  ObstacleState decoded{.time = (field / "time").number(state.time(), limits::kTime),
                        .position = decode_point(state.position(), field / "position"),
                        .heading = (field / "heading").number(state.heading(), limits::kAngle)};
  if (state.has_covariance()) {
    decoded.covariance = decode_covariance(state.covariance(), field / "covariance");
  }
  if (state.has_shape()) decoded.shape = decode_shape(state.shape(), field / "shape");
  return decoded;
}

void check_times_rise(const std::vector<ObstacleState>& states, const Field& field) {
  for (std::size_t i = 1; i < states.size(); ++i) {
    if (states[i].time >= states[i - 1].time + limits::kTimeStep) continue;
    const Field state = field[static_cast<int>(i)];
    (state / "time")
        .fail(fmt::format("times must rise by at least {:g} s, but {} follows {}",
                          limits::kTimeStep, states[i].time, states[i - 1].time));
  }
}

Mode decode_mode(const v1::Mode& mode, const Field& field) {
  field.check_known(mode);
  Mode decoded;
  if (mode.has_weight()) decoded.weight = (field / "weight").probability(mode.weight());
  decoded.states = (field / "states").list(mode.states(), limits::kStates, decode_state);
  check_times_rise(decoded.states, field / "states");
  return decoded;
}

void encode_state(const ObstacleState& state, v1::ObstacleState& out) {
  out.set_time(state.time);
  encode(state.position, *out.mutable_position());
  out.set_heading(state.heading);
  if (state.covariance) encode(*state.covariance, *out.mutable_covariance());
  if (state.shape) encode(*state.shape, *out.mutable_shape());
}

}  // namespace

Obstacle decode_obstacle(const v1::Obstacle& obstacle, const Field& field) {
  field.check_known(obstacle);
  Obstacle decoded{.id = (field / "id").name(obstacle.id()),
                   .shape = decode_shape(obstacle.shape(), field / "shape"),
                   .modes = (field / "modes").list(obstacle.modes(), limits::kModes, decode_mode),
                   .coherent = obstacle.coherent(),
                   .lifetime = decode_range(obstacle.lifetime(), limits::kTime, Range::everything(),
                                            field / "lifetime")};
  if (obstacle.has_existence()) {
    decoded.existence = (field / "existence").probability(obstacle.existence());
  }
  double weight = 0;
  for (const Mode& mode : decoded.modes) weight += mode.weight;
  (field / "modes").check_weights(weight);
  return decoded;
}

void encode(const Obstacle& obstacle, v1::Obstacle& out) {
  out.set_id(obstacle.id);
  encode(obstacle.shape, *out.mutable_shape());
  for (const Mode& mode : obstacle.modes) {
    v1::Mode& encoded = *out.add_modes();
    encoded.set_weight(mode.weight);
    for (const ObstacleState& state : mode.states) encode_state(state, *encoded.add_states());
  }
  out.set_coherent(obstacle.coherent);
  out.set_existence(obstacle.existence);
  encode(obstacle.lifetime, *out.mutable_lifetime());
}

}  // namespace headway::server
