#include "host/planners/radius/reply.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>

#include "host/geometry/hull.hpp"
#include "host/planners/assumptions.hpp"

namespace headway {
namespace {

Motion to_client_frame(Reference reference, int intervals, const EgoScene& scene) {
  Motion motion;
  double heading = 0;
  for (int j = 0; j <= intervals; ++j) {
    const double time = j / (1 / kInterval);
    const ReferenceState state = reference.at(time);
    heading += wrap_angle(heading_of(state.rear_axle.axis) - heading);
    motion.points.push_back(
        {.time = time,
         .position = scene.frame.to_outer(scene.vehicle.centre_of(state.rear_axle)),
         .heading = scene.problem.ego.heading + heading,
         .speed = state.speed,
         .acceleration = state.acceleration,
         .curvature = state.curvature,
         .steering_angle = std::atan(scene.vehicle.wheelbase() * state.curvature)});
  }
  for (Vec2& point : reference.curve.control_points) point = scene.frame.to_outer(point);
  motion.reference = std::move(reference);
  return motion;
}

Polygon reachable_set(const SweptBox& before, const SweptBox& after, const Frame& frame) {
  Polyline corners;
  corners.reserve(8);
  for (const SweptBox* box : {&before, &after}) {
    for (const double along : {-box->half_length, box->half_length}) {
      corners.push_back(box->centre.to_outer({along, box->half_width}));
      corners.push_back(box->centre.to_outer({along, -box->half_width}));
    }
  }
  Polygon hull = convex_hull(std::move(corners));
  for (Vec2& point : hull.points) point = frame.to_outer(point);
  return hull;
}

std::vector<ObstacleRisk> by_obstacle(const EgoScene& scene, const RiskReport& report) {
  std::vector<ObstacleRisk> risks;
  risks.reserve(scene.problem.obstacles.size());
  for (const Obstacle& obstacle : scene.problem.obstacles) risks.push_back({obstacle.id, 0});
  for (std::size_t index = 0; index < scene.forecasts.size(); ++index) {
    double& sum = risks[scene.forecasts[index].obstacle()].risk_bound;
    sum = std::min(1.0, sum + report.by_forecast[index]);
  }
  return risks;
}

std::vector<Follower> named_followers(const EgoScene& scene, const Sweep& sweep) {
  std::vector<Follower> followers;
  std::size_t last = scene.problem.obstacles.size();
  for (std::size_t index = 0; index < scene.forecasts.size(); ++index) {
    if (sweep.excused_from[index] >= sweep.intervals()) continue;
    const std::size_t obstacle = scene.forecasts[index].obstacle();
    const double since = sweep.excused_from[index] / (1 / kInterval);
    if (obstacle != last) followers.push_back({scene.problem.obstacles[obstacle].id, since});
    followers.back().since = std::min(followers.back().since, since);
    last = obstacle;
  }
  return followers;
}

void blame_obstacles(const EgoScene& scene, const RiskReport& report,
                     std::vector<Blocker>& blockers) {
  constexpr double kShareWorthNaming = 0.01;
  constexpr std::size_t kMostNamed = 10;
  if (!report.total.blocked && report.total.risk <= scene.problem.max_risk) return;
  std::vector<ObstacleRisk> risks = by_obstacle(scene, report);
  std::stable_sort(risks.begin(), risks.end(),
                   [](const auto& a, const auto& b) { return a.risk_bound > b.risk_bound; });
  risks.resize(std::min(risks.size(), kMostNamed));
  for (const ObstacleRisk& risk : risks) {
    if (risk.risk_bound < kShareWorthNaming * risks.front().risk_bound) break;
    blockers.push_back({Blocker::Kind::kObstacle, risk.id,
                        fmt::format("the risk of meeting obstacle '{}' is up to {:.3g}, and the "
                                    "limit is {:.3g}",
                                    risk.id, risk.risk_bound, scene.problem.max_risk),
                        risk.risk_bound});
  }
}

}  // namespace

Plan certified_reply(const EgoScene& scene, const Family& family, const Cost& cost,
                     Assessor& assessor, const Search::Found& best, double cost_lower_bound) {
  const Cell& plan = best.plan;
  const Sweep& sweep = assessor.sweep(plan);
  const RiskReport report = assessor.risk().report(sweep);
  if (report.total.blocked || !(report.total.risk <= scene.problem.max_risk)) return {};

  Plan reply{.family = Family::kName,
             .parameters = family.parameters(plan),
             .trajectory = to_client_frame(family.reference(plan), sweep.intervals(), scene)};
  Certificate& certificate = reply.certificate;
  certificate.risk_bound = report.total.risk;
  certificate.cost = best.before_risk + cost.of_risk(report.total.risk);
  certificate.cost_lower_bound = std::min(cost_lower_bound, certificate.cost);
  certificate.obstacle_risks = by_obstacle(scene, report);
  for (std::size_t j = 0; j + 1 < sweep.boxes.size(); ++j) {
    const auto& points = reply.trajectory.points;
    certificate.intervals.push_back(
        {{points[j].time, points[j + 1].time},
         report.by_interval[j],
         reachable_set(sweep.boxes[j], sweep.boxes[j + 1], scene.frame)});
  }
  certificate.followers = named_followers(scene, sweep);
  certificate.assumptions =
      list_assumptions(scene, sweep, certificate.followers, assessor.risk().unresolved());
  reply.status = cost_lower_bound >= scene.problem.cost_tolerance.floor_for(certificate.cost)
                     ? PlanStatus::kOptimal
                     : PlanStatus::kFeasible;
  return reply;
}

Plan fallback_reply(const EgoScene& scene, const Family& family, Assessor& assessor,
                    const Cell& stop, double cost_lower_bound, bool out_of_time) {
  const bool proved = cost_lower_bound == kInfinity;
  Plan reply{.status = proved ? PlanStatus::kInfeasible : PlanStatus::kUnknown,
             .family = Family::kName};
  reply.certificate.cost_lower_bound = proved ? 0 : cost_lower_bound;
  std::vector<Blocker>& blockers = reply.blockers;

  if (const auto boundary = assessor.boundary_met(stop)) {
    blockers.push_back({Blocker::Kind::kBoundary, std::to_string(*boundary),
                        fmt::format("the body may touch road.boundaries[{}]", *boundary)});
  }
  if (const auto time = assessor.overtaxed_at(stop)) {
    blockers.push_back(
        {Blocker::Kind::kVehicleLimits, "",
         fmt::format(
             "from {:.1f} s on, the way asks for more steering or grip than {} is proved for",
             *time, scene.vehicle.name)});
  }
  const Sweep& sweep = assessor.sweep(stop);
  reply.fallback = to_client_frame(family.reference(stop), sweep.intervals(), scene);
  if (assessor.ready()) {
    blame_obstacles(scene, assessor.risk().report(sweep), blockers);
  }
  if (!proved && (out_of_time || blockers.empty())) {
    blockers.push_back({Blocker::Kind::kTimeBudget, "", "the search ended before it found a plan"});
  }
  return reply;
}

}  // namespace headway
