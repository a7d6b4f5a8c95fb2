#pragma once

#include <span>
#include <vector>

#include "kernels/integrals/bound_risk.hpp"
#include "kernels/integrals/enclosure.hpp"

namespace headway::kernels {

struct GaussianQuery {
  const Region* region;
  const Gaussian* density;
};

/// All in one launch.
std::vector<Mass> gaussian_closed_form(const Backend& backend,
                                       std::span<const GaussianQuery> queries);

Mass gaussian_grid(const Backend& backend, GaussianQuery query, const IntegralOptions& options);

}  // namespace headway::kernels
