#pragma once

#include <optional>
#include <string>

#include "host/simulation/drive.hpp"

namespace headway {

/// An animated SVG of a drive: the road, the traffic with its uncertainty, each plan's reachable
/// sets, and the risk and the speed over time. With `still`, only the scenario's time nearest to
/// it.
std::string picture_svg(const Trip& trip, const DriveOptions& options, const DriveLog& log,
                        std::optional<double> still);

}  // namespace headway
