#pragma once

#include <functional>
#include <span>
#include <vector>

#include "kernels/backend.hpp"
#include "kernels/integrals/query.hpp"

namespace headway::kernels {

enum class Integrator {
  kBest,  ///< the closed form for each Gaussian, and the grid for each Beta density
  kTriangleGrid,
  kClosedForm,  ///< for Gaussians and their mixtures alone
};

struct IntegralOptions {
  Integrator integrator = Integrator::kBest;
  double tolerance = 5e-4;  ///< the widest `upper - lower` that is wanted; positive
  /// Polled from several threads at once. Once it is true, the bounds so far are returned.
  std::function<bool()> stop;
};

struct IntegralBounds {
  /// The true probability lies between these, rounding included, whether or not they are close.
  double lower = 0;
  double upper = 1;
  /// Of the probability, as the region is translated, per metre. It is not a bound.
  Point gradient;
  /// False if stopped, or if the tolerance is beyond the cap on work or lost in rounding.
  bool tolerance_met = false;
};

/// Whether `Integrator::kClosedForm` can integrate it.
bool has_closed_form(const Density& density);

/// Answers each query, in order. Throws `std::invalid_argument` if the closed form is asked of a
/// density that has none.
std::vector<IntegralBounds> bound_risk(const Backend& backend, std::span<const RiskQuery> queries,
                                       const IntegralOptions& options);

}  // namespace headway::kernels
