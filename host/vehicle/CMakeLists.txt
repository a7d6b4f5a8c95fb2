target_sources(headway_host PRIVATE reference.cpp)
