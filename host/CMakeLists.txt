find_package(fmt REQUIRED)

add_library(headway_host STATIC)
target_link_libraries(headway_host PUBLIC headway_kernels fmt::fmt)

add_subdirectory(geometry)
add_subdirectory(prediction)
add_subdirectory(vehicle)
add_subdirectory(risk)
add_subdirectory(reach)
add_subdirectory(planners)
add_subdirectory(scenario)
add_subdirectory(simulation)
