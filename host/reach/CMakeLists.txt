target_sources(headway_host PRIVATE
  approach.cpp course.cpp driving_line.cpp family.cpp guide.cpp lateral_move.cpp road.cpp smoothing.cpp)
