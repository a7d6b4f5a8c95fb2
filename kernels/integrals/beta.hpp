#pragma once

#include "kernels/integrals/bound_risk.hpp"
#include "kernels/integrals/enclosure.hpp"

namespace headway::kernels {

/// The triangle grid on the density's core, and a staircase of distribution functions around it.
Mass beta_grid(const Backend& backend, const Region& region, const Beta& density,
               const IntegralOptions& options);

}  // namespace headway::kernels
