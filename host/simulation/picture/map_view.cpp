#include "host/simulation/picture/map_view.hpp"

#include <algorithm>
#include <array>

#include "host/prediction/forecast.hpp"
#include "host/prediction/spread.hpp"
#include "host/simulation/picture/camera.hpp"
#include "host/simulation/picture/palette.hpp"

namespace headway {
namespace {

using namespace palette;
using svg::add;
using svg::Node;

constexpr std::array kEllipseTimes{1.0, 2.0, 3.0};
constexpr double kEllipseDeviations = 2;

std::string pair_of(Vec2 point) { return svg::number(point.x) + ' ' + svg::number(point.y); }

class MapView {
 public:
  MapView(Vec2 size, const Trip& trip, const DriveLog& log, const Timeline& timeline)
      : trip_(trip), log_(log), timeline_(timeline), size_(size), camera_(size, trip, log) {}

  void draw(Node parent, Predictions predictions) const {
    add(parent, "rect", {{"width", size_.x}, {"height", size_.y}, {"fill", kLand}});
    const Node lens = add(parent, "g",
                          {{"transform", fmt::format("translate({}) scale({:.4f})",
                                                     pair_of(size_ / 2), 1 / camera_.pixels(1))},
                           {"stroke-linejoin", "round"}});
    const Node world = timeline_.moving(lens, "translate", [&](const Moment& moment) {
      return pair_of(-camera_.placed(camera_.focus(moment)));
    });
    draw_road(world);
    draw_route(world);
    timeline_.each_frame(world, [&](Node frame, const Moment& moment) {
      draw_predictions(frame, moment, predictions);
      draw_plan(frame, *moment.cycle);
    });
    for (const Actor& actor : trip_.scenario.actors) draw_actor(world, actor);
    draw_ego(world);
    draw_scale(parent);
  }

 private:
  void draw_road(Node world) const {
    std::string surface;
    for (const Polyline& ring : trip_.road.outline()) surface += camera_.data(ring, true);
    add(world, "path", {{"d", surface}, {"fill", kAsphalt}, {"fill-rule", "evenodd"}});

    const Node lines =
        add(world, "g", {{"fill", "none"}, {"stroke", kPaper}, {"stroke-width", 0.12}});
    const std::vector<Lanelet>& lanelets = trip_.scenario.lanelets;
    std::string markings;
    for (std::size_t i = 0; i < lanelets.size(); ++i) {
      for (const Neighbour& neighbour : lanelets[i].neighbours) {
        if (neighbour.lanelet > i)
          markings += camera_.data(lanelets[i].bound_towards(lanelets[neighbour.lanelet]));
      }
    }
    add(lines, "path", {{"d", markings}, {"stroke-dasharray", "2 3"}, {"opacity", 0.55}});
    std::string edges;
    for (const Polyline& edge : trip_.road.edges()) edges += camera_.data(edge);
    add(lines, "path", {{"d", edges}, {"stroke-width", 0.2}});
  }

  void draw_route(Node world) const {
    for (const GoalState& goal : trip_.task.goals) {
      for (const Area& area : goal.areas) {
        add(world, "path",
            {{"d", camera_.data(area)},
             {"fill", kGoal},
             {"fill-opacity", 0.35},
             {"stroke", kGoal},
             {"stroke-width", camera_.pixels(1.5)}});
      }
    }
    Polyline route;
    const int last = static_cast<int>(
        std::min(log_.cycles.back().station + camera_.pixels(size_.x), trip_.route.path.length()));
    for (int station = static_cast<int>(trip_.route.start_station); station < last; station += 2) {
      route.push_back(trip_.route.path.at(station).origin);
    }
    add(world, "path",
        {{"d", camera_.data(route)},
         {"fill", "none"},
         {"stroke", kGoal},
         {"stroke-width", camera_.pixels(2.5)},
         {"stroke-linecap", "round"},
         {"stroke-dasharray", pair_of({0.01, camera_.pixels(8)})}});
  }

  void draw_predictions(Node frame, const Moment& moment, Predictions kind) const {
    const Node group = add(frame, "g",
                           {{"fill", kTraffic},
                            {"fill-opacity", 0.16},
                            {"stroke", kTraffic},
                            {"stroke-opacity", 0.6},
                            {"stroke-width", camera_.pixels(1)}});
    const std::vector<Obstacle> obstacles = predict(trip_.scenario, moment.time, kind);
    for (const Forecast& future : forecast(obstacles, {})) {
      if (future.certain()) continue;
      for (const double time : kEllipseTimes) {
        const Snapshot then = future.at(time);
        if (!future.lifetime().contains(time) ||
            !camera_.in_view(Area{{then.mean}}.extent(), moment))
          continue;
        const Vec2 along = direction(then.heading);
        add(group, "ellipse",
            {{"rx", kEllipseDeviations * norm(then.spread * along)},
             {"ry", kEllipseDeviations * norm(then.spread * left_of(along))},
             {"transform",
              fmt::format("translate({})rotate({:.0f})", pair_of(camera_.placed(then.mean)),
                          camera_.placed(then.heading))}});
      }
    }
    for (const Actor& actor : trip_.scenario.actors) {
      if (actor.occupancies.empty()) continue;
      for (const Area& area : actor.areas_at(moment.time)) {
        if (camera_.in_view(area.extent(), moment))
          add(group, "path", {{"d", camera_.data(area)}, {"fill-opacity", 0.45}});
      }
    }
  }

  void draw_plan(Node frame, const Cycle& cycle) const {
    std::string sets;
    for (const Polygon& set : cycle.reachable_sets) sets += camera_.data(set.points, true);
    add(frame, "path",
        {{"d", sets},
         {"fill", kReach},
         {"fill-opacity", 0.22},
         {"stroke", kReach},
         {"stroke-opacity", 0.45},
         {"stroke-width", camera_.pixels(0.8)}});
    Polyline trace{cycle.state.position};
    trace.insert(trace.end(), cycle.trace.begin(), cycle.trace.end());
    add(frame, "path",
        {{"d", camera_.data(trace)},
         {"fill", "none"},
         {"stroke", cycle.certified ? kReach : kAlarm},
         {"stroke-width", camera_.pixels(2)}});
  }

  /// Draws a body that follows `pose`, and returns a group that moves with it but stays upright.
  Node draw_body(Node parent, const Shape& shape, const char* colour,
                 const std::function<std::pair<Vec2, double>(const Moment&)>& pose) const {
    const Node upright = timeline_.moving(parent, "translate", [&](const Moment& moment) {
      return pair_of(camera_.placed(pose(moment).first));
    });
    const Node turned = timeline_.moving(upright, "rotate", [&](const Moment& moment) {
      return fmt::format("{:.1f}", camera_.placed(pose(moment).second));
    });
    const Node body = add(
        turned, "g", {{"fill", colour}, {"stroke", kInk}, {"stroke-width", camera_.pixels(0.8)}});
    if (const auto* box = std::get_if<Box>(&shape)) {
      add(body, "rect",
          {{"x", -box->length / 2},
           {"y", -box->width / 2},
           {"width", box->length},
           {"height", box->width},
           {"rx", box->width / 6}});
      add(body, "rect",
          {{"x", 0.24 * box->length},
           {"y", -0.38 * box->width},
           {"width", 0.1 * box->length},
           {"height", 0.76 * box->width},
           {"rx", box->width / 10},
           {"fill", kInk},
           {"stroke", "none"},
           {"opacity", 0.55}});
    } else {
      add(body, "path", {{"d", camera_.data(Area::of(shape, camera_.frame()))}});
    }
    return upright;
  }

  void draw_actor(Node world, const Actor& actor) const {
    const std::span<const Moment> moments = timeline_.moments();
    std::vector<std::size_t> seen;
    for (std::size_t i = 0; i < moments.size(); ++i) {
      const std::optional<ActorState> state = actor.state_at(moments[i].time);
      if (state && camera_.in_view(actor.body(*state).extent(), moments[i])) seen.push_back(i);
    }
    if (seen.empty()) return;
    const Range times{moments[seen.front()].time, moments[seen.back()].time};
    const Node shown = timeline_.shown(world, seen.front(), seen.back());
    const Node upright = draw_body(
        shown, actor.shape, actor.is_static ? kParked : kTraffic, [&](const Moment& moment) {
          const ActorState state = actor.state_at(times.clamp(moment.time)).value_or(ActorState{});
          return std::pair(state.position, state.heading);
        });
    if (!std::holds_alternative<Box>(actor.shape)) return;
    // Renderers shape tiny fonts badly, so the label is set in pixels.
    svg::add_text(upright, {-2, 3}, actor.id,
                  {{"transform", fmt::format("scale({:.4f})", camera_.pixels(1))},
                   {"font-size", 9},
                   {"text-anchor", "middle"},
                   {"fill", kInk}});
  }

  void draw_ego(Node world) const {
    const Box body{trip_.vehicle.length, trip_.vehicle.width};
    const Node upright = draw_body(world, body, kEgo, [](const Moment& moment) {
      return std::pair(moment.ego.position, moment.ego.heading);
    });
    const bool mishap = log_.outcome == Outcome::kCollision || log_.outcome == Outcome::kOffRoad;
    if (!mishap || timeline_.moments().back().time < log_.end_time) return;
    const std::size_t last = timeline_.moments().size() - 1;
    add(timeline_.shown(upright, last, last), "circle",
        {{"r", body.length},
         {"fill", "none"},
         {"stroke", kAlarm},
         {"stroke-width", camera_.pixels(3)}});
  }

  void draw_scale(Node parent) const {
    constexpr double kMetres = 10;
    const Vec2 left{24, size_.y - 18};
    const double length = kMetres / camera_.pixels(1);
    add(parent, "rect",
        {{"x", left.x - 10},
         {"y", left.y - 12},
         {"width", length + 58},
         {"height", 22},
         {"rx", 5},
         {"fill", kPaper},
         {"opacity", 0.85}});
    add(parent, "path",
        {{"d", fmt::format("M{}v-4m0 4h{:.1f}v-4", pair_of(left), length)},
         {"fill", "none"},
         {"stroke", kInk}});
    svg::add_text(parent, left + Vec2{length + 8, 3}, "10 m", {{"font-size", 12}, {"fill", kInk}});
  }

  const Trip& trip_;
  const DriveLog& log_;
  const Timeline& timeline_;
  Vec2 size_;
  Camera camera_;
};

}  // namespace

void draw_map(svg::Node parent, Vec2 size, const Trip& trip, const DriveLog& log,
              Predictions predictions, const Timeline& timeline) {
  MapView(size, trip, log, timeline).draw(parent, predictions);
}

}  // namespace headway
