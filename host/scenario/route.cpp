#include "host/scenario/route.hpp"

#include <algorithm>
#include <vector>

#include "host/scenario/lane_choice.hpp"

namespace headway {
namespace {

constexpr double kSpacing = 1;    // m between the points of a route
constexpr double kBehind = 60;    // m of route before the start
constexpr double kBlendTime = 4;  // s that a lane change takes, given the room
constexpr Range kBlendLengths{15, 150};
constexpr double kLongestRoute = 1e5;

/// Rises from 0 to 1 over `window`, with no slope or bend at either end.
double ease(double station, Range window) {
  const double u = std::clamp((station - window.lower) / window.width(), 0.0, 1.0);
  return u * u * u * (10 + u * (6 * u - 15));
}

/// The centre lines of a route's legs, end to end. It jumps sideways at each lane change.
class Centre {
 public:
  Centre(const Scenario& scenario, std::span<const Leg> legs) {
    for (const Leg& leg : legs) {
      lines_.push_back(scenario.lanelets[leg.lanelet].centre_line());
      starts_.push_back(starts_.back() + lines_.back().length());
    }
  }

  const Path& line(std::size_t leg) const { return lines_[leg]; }
  double start_of(std::size_t leg) const { return starts_[leg]; }
  double length() const { return starts_.back(); }

  /// The direction is that of a short chord, so that sideways moves are smooth around corners.
  Frame at(double station) const {
    constexpr double kHalfChord = 2;
    const auto next = std::upper_bound(starts_.begin() + 1, starts_.end() - 1, station);
    const Path& own = lines_[static_cast<std::size_t>(next - starts_.begin()) - 1];
    const double along = station - *std::prev(next);
    const Vec2 chord = own.at(along + kHalfChord).origin - own.at(along - kHalfChord).origin;
    return {own.at(along).origin, direction(heading_of(chord))};
  }

 private:
  std::vector<Path> lines_;
  std::vector<double> starts_{0};
};

/// An offset from the centre lines that sets in at `from`, and fades out over `fade`.
struct LaneChange {
  double from = 0;
  double offset = 0;
  Range fade;
};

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

/// Puts the lanelets that lead straightest to the first leg before it, and returns their number.
std::size_t prepend_approach(const Scenario& scenario, std::vector<Leg>& legs) {
  constexpr std::size_t kMost = 20;
  std::size_t added = 0;
  for (double length = 0; length < kBehind && added < kMost && !legs[0].changes_lane; ++added) {
    const Lanelet& first = scenario.lanelets[legs[0].lanelet];
    if (first.predecessors.empty()) break;
    const Frame entry = first.centre_line().at(0);
    const std::size_t before = std::ranges::max(first.predecessors, {}, [&](std::size_t index) {
      return dot(scenario.lanelets[index].centre_line().at(0).axis, entry.axis);
    });
    const Path line = scenario.lanelets[before].centre_line();
    if (norm(line.points().back() - entry.origin) > kSpacing) break;
    legs.insert(legs.begin(), {before});
    length += line.length();
  }
  return added;
}

/// The station up to which there is a lane beside the route on the side of `offset`, from `leg` on.
double end_of_room(const Scenario& scenario, std::span<const Leg> legs, const Centre& centre,
                   std::size_t leg, double offset) {
  const auto has_room = [&](std::size_t index) {
    const Lanelet& own = scenario.lanelets[legs[index].lanelet];
    return std::ranges::any_of(own.neighbours, [&](const Neighbour& beside) {
      return beside.same_direction &&
             own.has_on_left(scenario.lanelets[beside.lanelet]) == (offset > 0);
    });
  };
  const double far_enough = centre.start_of(leg + 1) + kBlendLengths.upper;
  ++leg;
  while (leg < legs.size() && centre.start_of(leg) < far_enough && has_room(leg)) ++leg;
  return centre.start_of(leg);
}

class Router {
 public:
  Router(const Scenario& scenario, const Task& task, LaneChoice choice, double speed)
      : scenario_(scenario),
        task_(task),
        choice_(std::move(choice)),
        first_(prepend_approach(scenario, choice_.legs)),
        centre_(scenario, choice_.legs),
        blend_(kBlendLengths.clamp(kBlendTime * speed)),
        start_(station_of(task.start.position, first_)) {
    if (aims_at_place()) goal_ = station_of(choice_.goal_point, first_ + choice_.goal_leg);
    for (std::size_t leg = first_; leg < choice_.legs.size(); ++leg) {
      if (choice_.legs[leg].changes_lane) changes_.push_back(lane_change(leg));
    }
  }

  Route route() const {
    Swerve swerve;
    if (aims_at_place() && !choice_.named)
      swerve = swerve_into(*choice_.goal, choice_.goal_point, goal_frame());
    Route route{.path = Path(trace(swerve)), .goal = choice_.goal};
    route.start_station = route.path.project_from(task_.start.position, kBehind).station;
    if (aims_at_place()) {
      const double near =
          route.path.project_from(choice_.goal_point, goal_ - start_ + kBehind).station;
      route.stretch = stretch_inside(*choice_.goal, route.path, near);
    }
    return route;
  }

 private:
  bool aims_at_place() const { return choice_.goal != nullptr && !choice_.goal->areas.empty(); }

  double station_of(Vec2 point, std::size_t leg) const {
    return centre_.start_of(leg) + centre_.line(leg).project(point).station;
  }

  LaneChange lane_change(std::size_t leg) const {
    const bool at_start = leg == first_;
    const Vec2 source = at_start ? task_.start.position : centre_.line(leg - 1).points().back();
    const double offset = centre_.line(leg).project(source).offset;
    const double begin = at_start ? start_ : centre_.start_of(leg);
    double end =
        std::min(begin + blend_, end_of_room(scenario_, choice_.legs, centre_, leg, offset));
    // A named lanelet is met where the change begins, so it sets no limit.
    if (aims_at_place() && !choice_.named && goal_ > begin) end = std::min(end, goal_);
    end = std::max(end, begin + kBlendLengths.lower);
    return {at_start ? -kInfinity : begin, offset, {begin, end}};
  }

  Frame blended(double station) const {
    double offset = 0;
    for (const LaneChange& change : changes_) {
      if (station >= change.from) offset += change.offset * (1 - ease(station, change.fade));
    }
    const Frame frame = centre_.at(station);
    return {frame.to_outer({0, offset}), frame.axis};
  }

  Frame goal_frame() const {
    const Vec2 chord = blended(goal_ + kSpacing).origin - blended(goal_ - kSpacing).origin;
    return {blended(goal_).origin, direction(heading_of(chord))};
  }

  Polyline trace(const Swerve& swerve) const {
    constexpr double kHold = 3;  // m before and after the goal in which the swerve is complete
    const double lead_in = std::clamp(goal_ - kHold - start_, kBlendLengths.lower, blend_);
    const double from = start_ - kBehind;
    const double length = Range{kSpacing, kLongestRoute}.clamp(centre_.length() - from);
    const int legs = static_cast<int>(std::ceil(length / kSpacing));
    Polyline points;
    for (int i = 0; i <= legs; ++i) {
      const double station = from + length * i / legs;
      const double past = station - goal_;
      const double weight =
          ease(past, {-kHold - lead_in, -kHold}) * (1 - ease(past, {kHold, kHold + blend_}));
      const double tilt = kBlendLengths.lower / 2 * std::tanh(2 * past / kBlendLengths.lower);
      points.push_back(
          blended(station).to_outer({0, weight * (swerve.offset + swerve.slope * tilt)}));
    }
    return points;
  }

  const Scenario& scenario_;
  const Task& task_;
  LaneChoice choice_;
  std::size_t first_;  ///< the leg beside the start
  Centre centre_;
  double blend_;
  double start_;  ///< like `goal_`, a station of `centre_`
  double goal_ = 0;
  std::vector<LaneChange> changes_;
};

}  // namespace

Route find_route(const Scenario& scenario, const Task& task, double duration) {
  constexpr double kRoomToStop = 40;
  double speed = suitable_speed(scenario, task);
  const double distance = std::min(speed * duration + kRoomToStop, kLongestRoute);
  LaneChoice choice = choose_lanes(scenario, task, distance);
  if (const auto limit = scenario.lanelets[choice.legs[0].lanelet].speed_limit) {
    speed = std::max(task.start.speed, std::min(speed, *limit));
  }
  Route route = Router(scenario, task, std::move(choice), speed).route();
  route.cruise_speed = speed;
  return route;
}

}  // namespace headway
