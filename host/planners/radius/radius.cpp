#include "host/planners/radius/radius.hpp"

#include <algorithm>
#include <chrono>

#include "host/planners/radius/fallback.hpp"
#include "host/planners/radius/reply.hpp"
#include "host/planners/radius/search.hpp"

namespace headway {
namespace {

/// The deadline, brought forward by a share of the time that is left.
Deadline keeping_back(double share, Deadline deadline) {
  using Clock = Deadline::Clock;
  if (deadline.time == Clock::time_point::max()) return deadline;
  const auto left = std::max(deadline.time - Clock::now(), Clock::duration::zero());
  deadline.time -= std::chrono::duration_cast<Clock::duration>(share * left);
  return deadline;
}

}  // namespace

Plan plan_with_radius(const Problem& problem, const kernels::Backend& backend,
                      const Deadline& deadline) {
  const Deadline to_search = keeping_back(0.15, deadline);
  const Deadline to_reply = keeping_back(0.07, deadline);

  const EgoScene scene = to_planning_frame(problem);
  const Family family(scene.vehicle, scene.tube, scene.start, scene.path, scene.road,
                      problem.warm_start);
  Assessor assessor(scene, family, backend, to_search);
  const Cost cost(scene, family, to_search);
  Search search(problem, family, cost, assessor);

  while (!to_search.passed() && assessor.ready() && !search.done()) search.step();
  if (!to_search.passed()) search.polish();

  Plan reply;
  if (const auto& best = search.best()) {
    reply = certified_reply(scene, family, cost, assessor, *best, search.lower_bound());
  }
  if (!reply.certified()) {
    const Cell stop = least_risky_stop(scene, family, cost, assessor, to_reply);
    reply = fallback_reply(scene, family, assessor, stop, search.lower_bound(), !search.done());
  }
  reply.boxes = search.boxes();
  reply.candidates = search.candidates();
  return reply;
}

}  // namespace headway
