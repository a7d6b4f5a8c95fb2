target_sources(headway_kernels PRIVATE bound_risk.cpp)
