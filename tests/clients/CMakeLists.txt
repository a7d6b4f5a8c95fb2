find_package(nlohmann_json REQUIRED)

headway_test(cli
  SOURCES commands_test.cpp json_test.cpp
  LIBRARIES headway_cli headway_process nlohmann_json::nlohmann_json)
