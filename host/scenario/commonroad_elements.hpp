#pragma once

#include <vector>

#include "host/scenario/scenario.hpp"
#include "host/scenario/xml_source.hpp"

namespace headway {

/// Reads the elements of a CommonRoad file that refer to no others: values, shapes and obstacles.
class CommonRoadElements {
 public:
  CommonRoadElements(const XmlSource& xml, double time_step) : xml_(xml), time_step_(time_step) {}

  /// An exact value or an interval.
  Range range(pugi::xml_node node) const;
  /// The same for steps, in seconds.
  Range time(pugi::xml_node node) const;
  /// The `point` children of `node`, of which there must be `least`.
  Polyline points(pugi::xml_node node, std::size_t least) const;
  /// The rectangles, circles and polygons among the children of `node`.
  std::vector<Area> areas(pugi::xml_node node) const;
  /// The middle of a state. What it leaves out is taken from how it moved since `before`.
  ActorState state(pugi::xml_node node, const ActorState* before) const;
  /// One actor for each shape of an obstacle.
  std::vector<Actor> actors(pugi::xml_node obstacle) const;

 private:
  Vec2 point(pugi::xml_node node) const;
  double size(pugi::xml_node parent, const char* name) const;
  std::vector<Area> required_areas(pugi::xml_node node) const;
  std::optional<Shape> enclosure(pugi::xml_node node, const ActorState& middle,
                                 const Area& body) const;
  std::vector<ActorState> track(pugi::xml_node obstacle, const Area& body) const;
  std::vector<Occupancy> occupancies(pugi::xml_node obstacle) const;

  const XmlSource& xml_;
  double time_step_;
};

}  // namespace headway
