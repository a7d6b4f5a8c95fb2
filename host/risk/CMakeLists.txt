target_sources(headway_host PRIVATE risk_model.cpp scene.cpp slices.cpp)
