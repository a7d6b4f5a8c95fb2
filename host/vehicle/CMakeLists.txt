find_package(Boost REQUIRED)
find_package(yaml-cpp REQUIRED)

# Embeds the vehicle files as string literals.
foreach(file IN ITEMS vehicles/car.yaml)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${file})
  file(READ ${PROJECT_SOURCE_DIR}/${file} text)
  string(APPEND SHIPPED_FILES "{\"${file}\", R\"yaml(${text})yaml\"},")
endforeach()
configure_file(shipped_files.cpp.in shipped_files.cpp @ONLY)

target_sources(headway_host PRIVATE
  controller.cpp error_bounds.cpp motion.cpp reference.cpp response.cpp tube.cpp vehicle.cpp
  yaml_section.cpp ${CMAKE_CURRENT_BINARY_DIR}/shipped_files.cpp)
target_link_libraries(headway_host PRIVATE Boost::boost yaml-cpp)
