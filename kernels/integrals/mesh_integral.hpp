#pragma once

#include <array>
#include <functional>
#include <variant>
#include <vector>

#include "kernels/integrals/marginals.hpp"
#include "kernels/integrals/triangulation.hpp"

namespace headway::kernels {

/// The mass of a product of two marginals in some triangles, for `Backend::integrate`.
struct MeshIntegral {
  std::vector<Triangle> triangles;
  std::variant<std::array<NormalMarginal, 2>, std::array<BetaMarginal, 2>> marginals;
  double tolerance = 0;
  bool fits_float = true;  ///< whether single precision can resolve the marginals
  std::function<bool()> stop;
};

}  // namespace headway::kernels
