#include "host/scenario/commonroad_elements.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>
#include <utility>

namespace headway {
namespace {

/// m. A shape of no width still blocks the way.
constexpr double kThinnest = 1e-3;

constexpr Frame kAlong{};
constexpr Frame kAcross{{}, {0, 1}};

double reach_of(Range range) { return std::max(-range.lower, range.upper); }

/// A box if it is one around the origin, since planners are quickest with those.
Shape shape_of(const Area& body) {
  const Box box{2 * reach_of(body.span(kAlong)), 2 * reach_of(body.span(kAcross))};
  if (body.corners == Area::of(box, {}).corners) return box;
  return body.shape_in({});
}

}  // namespace

Range CommonRoadElements::range(pugi::xml_node node) const {
  if (const pugi::xml_node exact = node.child("exact")) return Range::around(xml_.number(exact), 0);
  if (!node.child("intervalStart") && !node.child("intervalEnd")) {
    return Range::around(xml_.number(node), 0);
  }
  Range interval{xml_.number_in(node, "intervalStart"), xml_.number_in(node, "intervalEnd")};
  if (interval.lower > interval.upper && std::string_view(node.name()) == "orientation") {
    interval.upper += 2 * std::numbers::pi;
  }
  if (interval.lower > interval.upper) xml_.fail(node, "the interval ends before it starts");
  return interval;
}

Range CommonRoadElements::time(pugi::xml_node node) const {
  const Range steps = range(node);
  return {steps.lower * time_step_, steps.upper * time_step_};
}

Vec2 CommonRoadElements::point(pugi::xml_node node) const {
  return {xml_.number_in(node, "x"), xml_.number_in(node, "y")};
}

Polyline CommonRoadElements::points(pugi::xml_node node, std::size_t least) const {
  Polyline line;
  for (const pugi::xml_node each : node.children("point")) line.push_back(point(each));
  if (line.size() < least) xml_.fail(node, fmt::format("needs at least {} points", least));
  return line;
}

double CommonRoadElements::size(pugi::xml_node parent, const char* name) const {
  const double value = xml_.number_in(parent, name);
  if (value < 0) xml_.fail(parent.child(name), "must not be negative");
  return std::max(value, kThinnest);
}

std::vector<Area> CommonRoadElements::areas(pugi::xml_node node) const {
  std::vector<Area> found;
  const pugi::xml_node group = node.child("shapeGroup");
  for (pugi::xml_node each : (group ? group : node).children()) {
    if (std::string_view(each.name()) == "shape") each = each.first_child();
    const std::string_view kind = each.name();
    Frame frame;
    if (const pugi::xml_node centre = each.child("center")) frame.origin = point(centre);
    if (const pugi::xml_node turn = each.child("orientation")) {
      frame.axis = direction(xml_.number(turn));
    }
    if (kind == "rectangle") {
      if (const pugi::xml_node shift = each.child("originXShift")) {
        frame.origin = frame.to_outer({-xml_.number(shift), 0});
      }
      found.push_back(Area::of(Box{size(each, "length"), size(each, "width")}, frame));
    } else if (kind == "circle") {
      found.push_back(Area::of(Circle{size(each, "radius")}, frame));
    } else if (kind == "polygon") {
      Polyline ring = points(each, 3);
      ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
      if (ring.front() == ring.back()) ring.pop_back();
      if (ring.size() >= 3) found.push_back({std::move(ring)});
    }
  }
  return found;
}

std::vector<Area> CommonRoadElements::required_areas(pugi::xml_node node) const {
  std::vector<Area> found = areas(node);
  if (found.empty()) xml_.fail(node, "holds no rectangle, circle or polygon");
  return found;
}

ActorState CommonRoadElements::state(pugi::xml_node node, const ActorState* before) const {
  ActorState state;
  if (before != nullptr || node.child("time")) state.time = time(xml_.child(node, "time")).middle();
  const pugi::xml_node position = xml_.child(node, "position");
  state.position = position.child("point") ? point(position.child("point"))
                                           : required_areas(position).front().inner_point();
  Vec2 velocity;
  if (before != nullptr && state.time > before->time) {
    velocity = (state.position - before->position) / (state.time - before->time);
  }
  const double last_heading = before != nullptr ? before->heading : 0;
  if (const pugi::xml_node given = node.child("orientation")) {
    state.heading = range(given).middle();
  } else {
    state.heading = velocity == Vec2{} ? last_heading : heading_of(velocity);
  }
  if (before != nullptr) state.heading = last_heading + wrap_angle(state.heading - last_heading);
  const pugi::xml_node speed = node.child("velocity");
  state.speed = speed ? range(speed).middle() : dot(velocity, direction(state.heading));
  return state;
}

std::optional<Shape> CommonRoadElements::enclosure(pugi::xml_node node, const ActorState& middle,
                                                   const Area& body) const {
  const std::vector<Area> places = areas(node.child("position"));
  const pugi::xml_node heading = node.child("orientation");
  const double turn = heading ? range(heading).radius() : 0;
  if (places.empty() && turn == 0) return std::nullopt;

  const Frame along = middle.frame();
  Vec2 slack;
  for (const Area& place : places) {
    slack.x = std::max(slack.x, reach_of(place.span(along)));
    slack.y = std::max(slack.y, reach_of(place.span({along.origin, left_of(along.axis)})));
  }
  const auto turned = [turn](double own, double other) {
    const double worst = std::min(turn, std::atan2(other, own));
    return own * std::cos(worst) + other * std::sin(worst);
  };
  const Vec2 half{reach_of(body.span(kAlong)), reach_of(body.span(kAcross))};
  return Box{2 * (turned(half.x, half.y) + slack.x), 2 * (turned(half.y, half.x) + slack.y)};
}

std::vector<ActorState> CommonRoadElements::track(pugi::xml_node obstacle, const Area& body) const {
  std::vector<std::pair<double, pugi::xml_node>> nodes;
  for (const pugi::xml_node node : obstacle.child("trajectory").children("state")) {
    nodes.emplace_back(time(xml_.child(node, "time")).middle(), node);
  }
  std::ranges::stable_sort(nodes, {}, [](const auto& each) { return each.first; });
  nodes.emplace(nodes.begin(), 0, xml_.child(obstacle, "initialState"));

  std::vector<ActorState> states;
  for (const auto& [when, node] : nodes) {
    if (!states.empty() && when <= states.back().time + kInstant) continue;
    ActorState next = state(node, states.empty() ? nullptr : &states.back());
    next.shape = enclosure(node, next, body);
    states.push_back(std::move(next));
  }
  return states;
}

std::vector<Occupancy> CommonRoadElements::occupancies(pugi::xml_node obstacle) const {
  std::vector<Occupancy> found;
  for (const pugi::xml_node node : obstacle.child("occupancySet").children("occupancy")) {
    const Range during = time(xml_.child(node, "time"));
    for (Area& area : areas(xml_.child(node, "shape"))) found.push_back({during, std::move(area)});
  }
  std::ranges::stable_sort(found, {}, [](const Occupancy& each) { return each.time.lower; });
  return found;
}

std::vector<Actor> CommonRoadElements::actors(pugi::xml_node obstacle) const {
  const std::string_view kind = obstacle.name();
  const std::string id = trimmed(obstacle.attribute("id").value());
  if (kind == "phantomObstacle") return {{.id = id, .occupancies = occupancies(obstacle)}};

  const bool scenery = kind == "environmentObstacle";
  std::vector<Actor> parts;
  for (const Area& body : required_areas(xml_.child(obstacle, "shape"))) {
    Actor part{.id = parts.empty() ? id : fmt::format("{}.{}", id, parts.size() + 1)};
    part.is_static =
        scenery || kind == "staticObstacle" || trimmed(obstacle.child_value("role")) == "static";
    if (scenery) {
      part.track = {{.position = body.corners[0]}};
      part.shape = body.shape_in({body.corners[0]});
    } else {
      part.track = track(obstacle, body);
      part.shape = shape_of(body);
    }
    if (parts.empty()) part.occupancies = occupancies(obstacle);
    parts.push_back(std::move(part));
  }
  return parts;
}

}  // namespace headway
