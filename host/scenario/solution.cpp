#include "host/scenario/solution.hpp"

#include <fmt/format.h>

#include <pugixml.hpp>
#include <sstream>

namespace headway {

std::string solution_xml(const Scenario& scenario, const Task& task,
                         std::span<const VehicleState> states) {
  pugi::xml_document document;
  pugi::xml_node root = document.append_child("CommonRoadSolution");
  root.append_attribute("benchmark_id") =
      fmt::format("KS2:JB1:{}:{}", scenario.id, scenario.version).c_str();
  pugi::xml_node trajectory = root.append_child("ksTrajectory");
  trajectory.append_attribute("planningProblem") = task.id.c_str();

  long step = std::lround(task.start.time / scenario.time_step);
  for (const VehicleState& state : states) {
    pugi::xml_node node = trajectory.append_child("ksState");
    const auto add = [&](const char* name, auto value) {
      node.append_child(name).text() = fmt::to_string(value).c_str();
    };
    add("x", state.position.x);
    add("y", state.position.y);
    add("steeringAngle", state.steering_angle);
    add("velocity", state.speed);
    add("orientation", state.heading);
    add("time", step++);
  }
  std::ostringstream text;
  document.save(text, "  ");
  return text.str();
}

}  // namespace headway
