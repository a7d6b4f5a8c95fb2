add_library(headway_scenes STATIC rollout.cpp scenes.cpp)
target_link_libraries(headway_scenes PUBLIC headway_host)
