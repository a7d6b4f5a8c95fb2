add_library(headway_oracle STATIC collision_oracle.cpp mode_state.cpp outline.cpp)
target_link_libraries(headway_oracle PUBLIC headway_options)
