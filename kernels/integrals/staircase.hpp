#pragma once

#include <functional>

#include "kernels/integrals/beta_variable.hpp"
#include "kernels/integrals/enclosure.hpp"
#include "kernels/integrals/outline.hpp"

namespace headway::kernels {

/// Bounds the mass of two independent variables that is inside the outline but outside the product
/// of their cores, slack included. It uses only their distribution functions, so the density may be
/// unbounded. The width falls in proportion to the work, which is capped.
Enclosure mass_outside_core(const Outline& outline, const BetaVariable& x, const BetaVariable& y,
                            double tolerance, const std::function<bool()>& stop);

}  // namespace headway::kernels
