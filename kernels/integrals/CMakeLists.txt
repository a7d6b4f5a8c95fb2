find_package(Boost REQUIRED)

target_sources(headway_kernels PRIVATE
  beta.cpp beta_variable.cpp bound_risk.cpp gaussian.cpp outline.cpp singular.cpp
  staircase.cpp triangulation.cpp)
target_link_libraries(headway_kernels PRIVATE Boost::headers)
