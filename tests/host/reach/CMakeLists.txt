headway_test(reach SOURCES family_test.cpp guide_test.cpp road_test.cpp
  LIBRARIES headway_host headway_scenes)
