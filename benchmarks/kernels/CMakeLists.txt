find_package(TBB REQUIRED)

# It shares the tests' reader of reference answers.
if(HEADWAY_TESTS)
  add_executable(risk_integrals_benchmark risk_integrals.cpp)
  target_link_libraries(risk_integrals_benchmark PRIVATE
    headway_kernels headway_reference_integrals benchmark::benchmark TBB::tbb)
endif()
