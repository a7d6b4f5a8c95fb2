#pragma once

#include <algorithm>

#include "kernels/integrals/query.hpp"

namespace headway::kernels {

/// Bounds on a probability mass. Whoever adds them up also widens them for the rounding.
struct Enclosure {
  double lower = 0;
  double upper = 0;

  double width() const { return upper - lower; }
  Enclosure widened(double margin) const { return {lower - margin, upper + margin}; }

  /// What both say of one mass. If this one has overflowed to NaN, the other stands.
  Enclosure within(Enclosure other) const {
    return {std::max(other.lower, lower), std::min(other.upper, upper)};
  }

  friend Enclosure operator+(Enclosure a, Enclosure b) {
    return {a.lower + b.lower, a.upper + b.upper};
  }
};

/// The mass of one density in one region, and its gradient as the region is translated.
struct Mass {
  Enclosure bounds{0, 1};
  Point gradient;
};

}  // namespace headway::kernels
