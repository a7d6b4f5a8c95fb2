headway_test(scenario
  SOURCES area_test.cpp commonroad_reader_test.cpp road_map_test.cpp route_test.cpp
  LIBRARIES headway_host)
