#include "kernels/integrals/bound_risk.hpp"

#include <algorithm>

namespace headway::kernels {

bool has_closed_form(const Density& density) {
  const auto* mixture = std::get_if<Mixture>(&density);
  if (mixture == nullptr) return std::holds_alternative<Gaussian>(density);
  return std::ranges::all_of(mixture->components, has_closed_form, &Component::density);
}

std::vector<IntegralBounds> bound_risk(const Backend& /*backend*/,
                                       std::span<const RiskQuery> queries,
                                       const IntegralOptions& /*options*/) {
  return std::vector<IntegralBounds>(queries.size());
}

}  // namespace headway::kernels
