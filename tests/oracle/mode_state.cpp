#include "tests/oracle/mode_state.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace headway::oracle {
namespace {

Outline outline_of(const Shape& shape) {
  if (const auto* circle = std::get_if<Circle>(&shape)) return {{Point()}, circle->radius};
  if (const auto* box = std::get_if<Box>(&shape)) {
    const Point half(box->length / 2, box->width / 2);
    return {{half, -std::conj(half), -half, std::conj(half)}};
  }
  Outline outline;
  for (const Vec2 point : std::get<Polygon>(shape).points) {
    outline.corners.emplace_back(point.x, point.y);
  }
  return outline;
}

/// Adds a deviation of `along` in the direction `angle`, and of `across` at right angles to it.
void add_deviation(ModeState& state, double angle, double along, double across) {
  const Point u = std::polar(1.0, angle);
  const Point v = u * Point(0, 1);
  state.first_column += along * u.real() * u + across * v.real() * v;
  state.second_column += along * u.imag() * u + across * v.imag() * v;
}

ModeState given_state(const Obstacle& obstacle, const Mode& mode, std::size_t index) {
  const ObstacleState& given = mode.states[index];
  ModeState state{.mean = {given.position.x, given.position.y},
                  .heading = given.heading,
                  .outline = outline_of(given.shape.value_or(obstacle.shape))};
  if (given.covariance) {
    const auto [xx, xy, yy] = *given.covariance;
    const Point anisotropy((xx - yy) / 2, xy);
    const double major = (xx + yy) / 2 + std::abs(anisotropy);
    const double minor = std::max((xx + yy) / 2 - std::abs(anisotropy), 0.0);
    add_deviation(state, std::arg(anisotropy) / 2, std::sqrt(major), std::sqrt(minor));
  } else if (mode.states.size() > 1) {
    const double age = std::max(given.time, 0.0);
    add_deviation(state, given.heading, 0.1 + 0.3 * age, 0.05 + 0.05 * age);
  }
  return state;
}

}  // namespace

ModeState state_at(const Obstacle& obstacle, const Mode& mode, double time) {
  if (mode.states.size() == 1) return given_state(obstacle, mode, 0);
  std::size_t index = 0;
  while (index + 2 < mode.states.size() && mode.states[index + 1].time <= time) ++index;
  const ModeState early = given_state(obstacle, mode, index);
  const ModeState late = given_state(obstacle, mode, index + 1);
  const double start = mode.states[index].time;
  const double end = mode.states[index + 1].time;
  const double share = (time - start) / (end - start);

  ModeState state = time < end ? early : late;
  state.mean = early.mean + share * (late.mean - early.mean);
  if (const double beyond = std::max(start - time, time - end); beyond >= 0) {
    add_deviation(state, state.heading, 0.3 * beyond, 0.05 * beyond);
  } else {
    state.heading += share * std::arg(std::polar(1.0, late.heading - early.heading));
    state.first_column += share * (late.first_column - early.first_column);
    state.second_column += share * (late.second_column - early.second_column);
  }
  return state;
}

}  // namespace headway::oracle
