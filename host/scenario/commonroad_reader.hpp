#pragma once

#include <string>
#include <string_view>

#include "host/scenario/scenario.hpp"

namespace headway {

/// Reads a CommonRoad 2018b or 2020a file. Published files often fail their own schema, so it skips
/// what it does not know and references that lead nowhere. Throws InputError, which gives `name`
/// and the line.
Scenario read_commonroad(std::string_view bytes, const std::string& name);

}  // namespace headway
