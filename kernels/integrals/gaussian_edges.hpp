#pragma once

#include <numbers>

#include "kernels/array.hpp"
#include "kernels/integrals/owens_t.hpp"

namespace headway::kernels {

/// What each directed edge of a polygon adds to the polygon's standard normal mass. That mass is
/// the sum of `turn - shadow`, if the polygon winds counter-clockwise.
struct GaussianEdges {
  using Scalar = double;

  /// The true ends are within the slack of the given ones.
  enum Input { kFromX, kFromY, kToX, kToY, kSlackX, kSlackY, kInputs };
  enum Output {
    kTurn,       ///< the angle that the edge subtends at the origin, in whole turns
    kShadow,     ///< the mass that it hides from the origin, signed as the turn
    kRounding,   ///< bounds the error of the shadow
    kBand,       ///< bounds the mass within the slack of the edge
    kClearance,  ///< no point within that slack is nearer to the origin
    kFluxX,      ///< the density integrated along the edge, times its right-hand normal
    kFluxY,
    kOutputs
  };

  int rows = 0;
  bool with_shadows = true;  ///< they are most of the work; without, they are given as zero
  Array<const double> in;    ///< column after column
  Array<double> out;

  void for_each_array(auto&& visit) { visit(in), visit(out); }

  template <class Real>
  HEADWAY_FORMULA void compute(int row) const {
    const auto get = [&](std::ptrdiff_t column) {
      return load<Real>(in.data + column * rows + row);
    };
    const auto put = [&](std::ptrdiff_t column, Real value) {
      store(out.data + column * rows + row, value);
    };
    const Real zero(0);
    const Real peak(std::numbers::inv_sqrtpi / std::numbers::sqrt2);

    // In the edge's own frame, it runs from (offset, start) to (offset, end).
    const Real dx = get(kToX) - get(kFromX);
    const Real dy = get(kToY) - get(kFromY);
    const Real length = sqrt(dx * dx + dy * dy);
    const auto is_point = length < Real(1e-150);
    const Real tx = select(is_point, Real(1), dx / length);
    const Real ty = select(is_point, zero, dy / length);
    const Real offset = get(kFromX) * ty - get(kFromY) * tx;
    const Real start = get(kFromX) * tx + get(kFromY) * ty;
    const Real end = get(kToX) * tx + get(kToY) * ty;
    const Real height = abs(offset);
    const Real side = select(offset < zero, Real(-1), Real(1));
    const Real gap = max(max(start, -end), zero);

    const Real slack_across = get(kSlackX) * abs(ty) + get(kSlackY) * abs(tx) + Real(1e-150);
    const Real slack_along = get(kSlackX) * abs(tx) + get(kSlackY) * abs(ty);
    const Real clear_across = max(height - slack_across, zero);
    const Real clear_along = max(gap - slack_along, zero);
    const Real clearance = sqrt(clear_across * clear_across + clear_along * clear_along);
    put(kClearance, clearance);
    put(kBand, min(Real(2) * peak * slack_across, Real(1)) * bell(clearance));

    const Real flux =
        peak * bell(height) *
        across_ends(start, end, Real(1), normal_tail(abs(start)), normal_tail(abs(end)));
    put(kFluxX, flux * ty);
    put(kFluxY, -flux * tx);

    const Real lifted = max(height, Real(1e-300));
    put(kTurn, side * Real(std::numbers::inv_pi / 2) * (atan2(end, lifted) - atan2(start, lifted)));

    Real shadow = zero;
    if (with_shadows) {
      shadow = across_ends(start, end, normal_tail(lifted), wedge_mass(lifted, abs(start)),
                           wedge_mass(lifted, abs(end)));
    }
    // The relative error of a tail at x grows as x^2, and the tail falls faster than bell(x) / x.
    // Past 37, `bell` stays at a floor, which is then the error.
    const Real nearest = max(height, gap);
    put(kShadow, side * shadow);
    put(kRounding,
        Real(0x1p-46) * (Real(1) + min(nearest, Real(40))) * bell(nearest) + Real(1e-299));
  }

 private:
  /// The share from `start` to `end` of something even about zero, given its whole and what lies
  /// outward of each end.
  template <class Real>
  static HEADWAY_FORMULA Real across_ends(Real start, Real end, Real whole, Real past_start,
                                          Real past_end) {
    const auto one_sided = start > Real(0) || end < Real(0);
    const Real inward = select(start > Real(0), past_start - past_end, past_end - past_start);
    return select(one_sided, inward, whole - past_start - past_end);
  }
};

}  // namespace headway::kernels
