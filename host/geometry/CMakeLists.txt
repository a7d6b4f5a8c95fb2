target_sources(headway_host PRIVATE convex_pieces.cpp path.cpp spline.cpp)
