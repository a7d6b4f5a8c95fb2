target_sources(headway_host PRIVATE convex_pieces.cpp hull.cpp path.cpp self_crossing.cpp spline.cpp)
