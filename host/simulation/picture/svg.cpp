#include "host/simulation/picture/svg.hpp"

namespace headway::svg {

std::string number(double value) { return fmt::to_string(std::round(value * 100) / 100 + 0.0); }

std::string path_data(std::span<const Vec2> points, bool closed) {
  std::string data;
  for (const Vec2 point : points) {
    data += fmt::format("{}{} {}", data.empty() ? 'M' : 'L', number(point.x), number(point.y));
  }
  return closed && !data.empty() ? data + 'Z' : data;
}

Node add(Node parent, const char* tag, Attributes attributes) {
  Node node = parent.append_child(tag);
  for (const auto& [name, value] : attributes) node.append_attribute(name) = value.c_str();
  return node;
}

Node add_text(Node parent, Vec2 place, const std::string& text, Attributes attributes) {
  Node node = add(parent, "text", attributes);
  node.append_attribute("x") = number(place.x).c_str();
  node.append_attribute("y") = number(place.y).c_str();
  node.text() = text.c_str();
  return node;
}

}  // namespace headway::svg
