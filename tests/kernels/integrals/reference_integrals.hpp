#pragma once

#include <string>
#include <vector>

#include "kernels/integrals/query.hpp"

namespace headway::kernels {

/// Queries whose answers were computed elsewhere, by adaptive quadrature.
struct ReferenceIntegrals {
  std::vector<RiskQuery> queries;
  std::vector<double> probabilities;
};

/// Those of one kind (`gaussian`, `extreme`, `mixture` or `beta`); none without the data folder.
ReferenceIntegrals read_reference_integrals(const std::string& kind);

}  // namespace headway::kernels
