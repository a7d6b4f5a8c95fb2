#pragma once

#include "kernels/integrals/query.hpp"

namespace headway::kernels {

// Plain references, which share no code with the kernels.

/// The mass in a polygon by adaptive quadrature, to about 1e-11. A covariance must have full rank.
double mass_by_quadrature(const SimplePolygon& polygon, const Density& density);

/// The standard normal mass between two values.
double normal_mass(double from, double to);

/// Boost's.
double reference_owens_t(double h, double a);
double reference_beta_cdf(BetaShape shape, double x);

}  // namespace headway::kernels
