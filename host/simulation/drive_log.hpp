#pragma once

#include <optional>
#include <string>
#include <vector>

#include "host/geometry/shape.hpp"
#include "host/vehicle/motion.hpp"

namespace headway {

/// Seconds from one plan to the next.
inline constexpr double kCycleTime = 0.1;

enum class Outcome { kGoal, kStopped, kTimeout, kCollision, kOffRoad };

/// What accounts for a collision, given the plan in force.
enum class Explanation {
  kStoodStill,
  kFollower,           ///< the certificate named the other as one who must keep its distance
  kOutsidePrediction,  ///< it was not predicted, or over three deviations from its mean
  kUncertified,        ///< the vehicle was tracking a fallback
  kUnexplained,
};

struct Collision {
  double time = 0;
  std::string obstacle;
  bool at_fault = true;
  bool certified = false;  ///< the plan in force
  Explanation explanation = Explanation::kUnexplained;
};

/// One planning cycle.
struct Cycle {
  double time = 0;
  VehicleState state;
  double station = 0;  ///< along the route
  bool certified = false;
  bool optimal = false;
  double risk_bound = 1;
  Polyline trace;                       ///< of the centre, in the motion that was tracked
  std::vector<Polygon> reachable_sets;  ///< a selection, where the planner gave them
};

/// Times are the scenario's.
struct DriveLog {
  Outcome outcome = Outcome::kTimeout;
  std::optional<Collision> collision;
  double end_time = 0;
  std::vector<VehicleState> steps;  ///< one for each step of the scenario, and at least two
  std::vector<Cycle> cycles;        ///< at least one
};

}  // namespace headway
