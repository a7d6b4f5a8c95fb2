target_sources(headway_host PRIVATE
  approach.cpp course.cpp family.cpp guide.cpp lateral_move.cpp road.cpp smoothing.cpp)
