target_sources(headway_host PRIVATE
  assumptions.cpp followers.cpp footprint.cpp planner.cpp scene.cpp
  cost/barrier.cpp cost/cost.cpp cost/pace.cpp cost/proximity.cpp
  radius/assessor.cpp radius/fallback.cpp radius/radius.cpp radius/reply.cpp radius/search.cpp)
