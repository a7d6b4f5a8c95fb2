#pragma once

#include <optional>

#include "kernels/integrals/enclosure.hpp"

namespace headway::kernels {

/// The mass of a Gaussian on a point or a line, in a region that includes its outline. The geometry
/// is exact and slow: it is for a mass that lies on the outline, where rounding cannot decide.
/// Gives nothing if the covariance has full rank.
std::optional<Enclosure> singular_mass(const Region& region, const Gaussian& density);

}  // namespace headway::kernels
