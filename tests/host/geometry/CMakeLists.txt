headway_test(geometry
  SOURCES convex_pieces_test.cpp hull_test.cpp path_test.cpp self_crossing_test.cpp spline_test.cpp
  LIBRARIES headway_host headway_oracle)
