target_sources(headway_host PRIVATE path.cpp spline.cpp)
