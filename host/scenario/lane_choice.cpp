#include "host/scenario/lane_choice.hpp"

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

namespace headway {
namespace {

// Costs are in metres of driving.
constexpr double kLaneChangeCost = 15;
constexpr double kLateChangeCost = 0.01;  // for each metre before the change
constexpr double kOffLaneCost = 30;       // for each metre from a lane to the start or the goal
constexpr double kHeadingCost = 200;      // for each squared radian between a lane and either
constexpr double kTurnCost = 20;          // for each radian, where the way is free to choose
constexpr double kNotForCarsCost = 200;
constexpr double kUnnamedLaneCost = 100;  // for crossing a goal's lanelet on another one
constexpr double kFurthestGoal = 8;       // m from a lane
constexpr double kBeyond = 400;           // m that the lanes go on past what is needed
constexpr std::size_t kMostLegs = 20000;
constexpr std::size_t kNone = -1;

/// The nearest place on a line itself, leaving out its continuations.
struct Foot {
  double station = 0;
  double distance = 0;
  double heading = 0;
};

Foot foot_on(const Path& line, Vec2 point) {
  const double station = Range{0, line.length()}.clamp(line.project(point).station);
  const Frame frame = line.at(station);
  return {station, norm(point - frame.origin), heading_of(frame.axis)};
}

/// A lanelet as the search reaches it. Those beside the start are entered part of the way along,
/// and a loop may enter them again, so each lanelet has two nodes.
struct Node {
  double cost = kInfinity;  ///< up to `entry`
  double entry = 0;
  std::size_t parent = kNone;
  bool sideways = false;
};

struct Target {
  double cost = kInfinity;
  std::size_t node = kNone;
  const GoalState* goal = nullptr;
  Vec2 point;
  bool named = false;
};

class LaneSearch {
 public:
  LaneSearch(const Scenario& scenario, const Task& task, double distance)
      : lanelets_(scenario.lanelets), task_(task), distance_(distance), count_(lanelets_.size()) {
    for (const Lanelet& lanelet : lanelets_) lines_.push_back(lanelet.centre_line());
    measure_runways();
    explore();
  }

  LaneChoice choose() const {
    Target best;
    for (const GoalState& goal : task_.goals) {
      for (const Area& area : goal.areas) aim_at(goal, area, best);
    }
    const auto anywhere =
        std::ranges::find_if(task_.goals, [](const GoalState& goal) { return goal.areas.empty(); });
    if (best.goal == nullptr) {
      best = {.node = freest_start(), .goal = anywhere == task_.goals.end() ? nullptr : &*anywhere};
    }
    LaneChoice choice{legs_to(best.node), best.goal, 0, best.point, best.named};
    choice.goal_leg = choice.legs.size() - 1;
    carry_on(choice);
    return choice;
  }

 private:
  /// How far one can drive from each lanelet's start without changing lane, up to `distance_`.
  void measure_runways() {
    constexpr int kMostSweeps = 500;
    runways_.assign(count_, 0);
    bool grown = true;
    for (int sweep = 0; grown && sweep < kMostSweeps; ++sweep) {
      grown = false;
      for (std::size_t i = 0; i < count_; ++i) {
        double onward = 0;
        for (const std::size_t next : lanelets_[i].successors) {
          onward = std::max(onward, runways_[next]);
        }
        const double runway = lines_[i].length() + std::min(onward, distance_);
        grown |= runway > std::exchange(runways_[i], runway);
      }
    }
  }

  /// The cost of taking the start to be on a lanelet.
  Node start_on(std::size_t lanelet) const {
    const Foot foot = foot_on(lines_[lanelet], task_.start.position);
    const double turn = wrap_angle(task_.start.heading - foot.heading);
    const bool inside = lanelets_[lanelet].area().contains(task_.start.position);
    return {foot.distance * (inside ? 2 : kOffLaneCost) + kHeadingCost * turn * turn, foot.station};
  }

  /// Dijkstra's method, from every lanelet that fits the start nearly as well as the best one.
  void explore() {
    constexpr double kPlausibleStart = 100;
    using Entry = std::pair<double, std::size_t>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
    nodes_.assign(2 * count_, {});
    const auto offer = [&](std::size_t index, Node node) {
      if (!lanelets_[index % count_].for_cars) node.cost += kNotForCarsCost;
      if (node.cost >= nodes_[index].cost) return;
      nodes_[index] = node;
      open.emplace(node.cost, index);
    };
    std::vector<Node> starts(count_);
    for (std::size_t i = 0; i < count_; ++i) starts[i] = start_on(i);
    const double least = std::ranges::min(starts, {}, &Node::cost).cost;
    for (std::size_t i = 0; i < count_; ++i) {
      if (starts[i].cost <= least + kPlausibleStart) offer(i, starts[i]);
    }
    while (!open.empty()) {
      const auto [cost, index] = open.top();
      open.pop();
      if (cost > nodes_[index].cost) continue;
      const std::size_t lanelet = index % count_;
      const bool beside_start = index < count_;
      for (const std::size_t next : lanelets_[lanelet].successors) {
        offer(count_ + next, {cost + lines_[lanelet].length() - nodes_[index].entry, 0, index});
      }
      for (const auto& [next, same_direction] : lanelets_[lanelet].neighbours) {
        if (!same_direction) continue;
        offer(beside_start ? next : count_ + next,
              {cost * (1 + kLateChangeCost) + kLaneChangeCost,
               beside_start ? starts[next].entry : 0, index, true});
      }
    }
  }

  void aim_at(const GoalState& goal, const Area& area, Target& best) const {
    const Vec2 middle = area.inner_point();
    for (std::size_t index = 0; index < nodes_.size(); ++index) {
      const Node& node = nodes_[index];
      if (node.cost >= best.cost) continue;
      const std::size_t lanelet = index % count_;
      const Path& line = lines_[lanelet];
      const bool named = std::ranges::find(goal.lanelets, lanelet) != goal.lanelets.end();
      Foot foot = foot_on(line, middle);
      if (named || foot.station < node.entry) {
        foot = foot_on(line, line.at(node.entry).origin);
        if (!named && !area.contains(line.at(node.entry).origin)) continue;
        foot.distance = 0;
      }
      const Vec2 on_line = line.at(foot.station).origin;
      const bool through = named || area.contains(on_line);
      if (!through && foot.distance > kFurthestGoal) continue;
      const double turn = named ? 0 : goal.heading_miss(foot.heading);
      const double cost = node.cost + foot.station - node.entry + kHeadingCost * turn * turn +
                          (through ? 0 : kOffLaneCost * foot.distance) +
                          (named || goal.lanelets.empty() ? 0 : kUnnamedLaneCost);
      if (cost < best.cost)
        best = {cost, index, &goal, foot.distance == 0 ? on_line : middle, named};
    }
  }

  /// What it costs to drive on along a lanelet from `entry`, when `needed` metres are to come.
  double onward_cost(std::size_t lanelet, double entry, double needed) const {
    const Path& line = lines_[lanelet];
    const double turn = heading_of(line.at(entry).turn_in(line.at(line.length()).axis));
    return std::max(0.0, needed - (runways_[lanelet] - entry)) + kTurnCost * std::abs(turn);
  }

  std::size_t freest_start() const {
    std::size_t best = 0;
    double least = kInfinity;
    for (std::size_t i = 0; i < count_; ++i) {
      const double cost = nodes_[i].cost + onward_cost(i, nodes_[i].entry, distance_);
      if (cost < least) {
        least = cost;
        best = i;
      }
    }
    return best;
  }

  std::vector<Leg> legs_to(std::size_t index) const {
    std::vector<Leg> legs;
    for (bool passed_through = false; index != kNone; index = nodes_[index].parent) {
      if (!passed_through) legs.push_back({index % count_, nodes_[index].sideways});
      passed_through = nodes_[index].sideways;
    }
    std::ranges::reverse(legs);
    return legs;
  }

  /// The best leg after `lanelet`, or one with no lanelet.
  Leg next_leg(std::size_t lanelet, const GoalState* goal, double needed) const {
    Leg best{kNone};
    double least = kInfinity;
    const auto offer = [&](Leg leg, double cost) {
      cost += onward_cost(leg.lanelet, 0, needed);
      if (!lanelets_[leg.lanelet].for_cars) cost += kNotForCarsCost;
      if (goal != nullptr && std::ranges::count(goal->lanelets, leg.lanelet) > 0) cost = -1;
      if (cost >= least) return;
      least = cost;
      best = leg;
    };
    for (const std::size_t next : lanelets_[lanelet].successors) {
      offer({next}, 0);
      if (goal != nullptr && !goal->areas.empty()) continue;
      for (const auto& [beside, same_direction] : lanelets_[next].neighbours) {
        if (same_direction) offer({beside, true}, kLaneChangeCost + kTurnCost);
      }
    }
    return best;
  }

  void carry_on(LaneChoice& choice) const {
    constexpr double kLeastRunway = 60;
    double covered = -foot_on(lines_[choice.legs[0].lanelet], task_.start.position).station;
    for (const Leg& leg : choice.legs) covered += lines_[leg.lanelet].length();
    const double end = std::max(covered, distance_) + kBeyond;
    while (covered < end && choice.legs.size() < kMostLegs) {
      const Leg leg = next_leg(choice.legs.back().lanelet, choice.goal,
                               std::max(distance_ - covered, kLeastRunway));
      if (leg.lanelet == kNone) return;
      choice.legs.push_back(leg);
      covered += lines_[leg.lanelet].length();
    }
  }

  const std::vector<Lanelet>& lanelets_;
  const Task& task_;
  double distance_;
  std::size_t count_;
  std::vector<Path> lines_;
  std::vector<double> runways_;
  std::vector<Node> nodes_;  ///< those beside the start, then the rest
};

}  // namespace

LaneChoice choose_lanes(const Scenario& scenario, const Task& task, double distance) {
  return LaneSearch(scenario, task, distance).choose();
}

}  // namespace headway
