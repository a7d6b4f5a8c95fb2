#pragma once

#include <fmt/format.h>

#include <initializer_list>
#include <pugixml.hpp>
#include <span>
#include <string>
#include <vector>

#include "host/geometry/shape.hpp"

namespace headway::svg {

/// With two decimals at most.
std::string number(double value);
/// Path data for a polyline.
std::string path_data(std::span<const Vec2> points, bool closed = false);

struct Attribute {
  Attribute(const char* key, std::string text) : name(key), value(std::move(text)) {}
  Attribute(const char* key, double amount) : name(key), value(number(amount)) {}

  const char* name;
  std::string value;
};

using Attributes = std::initializer_list<Attribute>;
using Node = pugi::xml_node;

Node add(Node parent, const char* tag, Attributes attributes = {});
Node add_text(Node parent, Vec2 place, const std::string& text, Attributes attributes = {});

}  // namespace headway::svg
