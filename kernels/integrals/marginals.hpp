#pragma once

#include "kernels/number.hpp"

namespace headway::kernels {

// The grid integrates products of two one-dimensional densities. Each describes its logarithm.

template <class Real>
struct Interval {
  Real low;
  Real high;
};

/// The logarithm of a marginal density around a point.
template <class Real>
struct LogDensity {
  Real value;             ///< at the point
  Real slope;             ///< at the point
  Interval<Real> slopes;  ///< over the interval, rounding included
  Interval<Real> bends;   ///< second derivatives over the interval
  Real magnitude;         ///< of the terms of `value`, which sets its rounding error
};

struct NormalMarginal {
  double log_peak = -0.91893853320467274;  ///< -log(2 pi) / 2

  template <class Real>
  HEADWAY_FORMULA LogDensity<Real> around(Real x, Interval<Real> over) const {
    const Real value = Real(log_peak) - Real(0.5) * x * x;
    return {value, -x, {-over.high, -over.low}, {Real(-1), Real(-1)}, -value};
  }
};

/// A Beta variable times `span`, strictly inside its support.
struct BetaMarginal {
  double low_power = 0;   ///< alpha - 1
  double high_power = 0;  ///< beta - 1
  double span = 1;        ///< a power of two
  double log_scale = 0;   ///< -log(span B(alpha, beta))
  double log_peak = 0;    ///< no less than the logarithm, wherever the grid reaches

  template <class Real>
  HEADWAY_FORMULA LogDensity<Real> around(Real x, Interval<Real> over) const {
    const Real rest = Real(span) - x;
    const Real from_low = Real(low_power) * log(x * Real(1 / span));
    const Real from_high = Real(high_power) * log(rest * Real(1 / span));
    const auto low = rim(Real(low_power), over);
    const auto high = rim(Real(high_power), {Real(span) - over.high, Real(span) - over.low});
    const Real rounding = Real(4 * kRoundoff<Real>) * (low.steepest + high.steepest);
    return {
        from_low + from_high + Real(log_scale),
        Real(low_power) / x - Real(high_power) / rest,
        {low.slopes.low - high.slopes.high - rounding,
         low.slopes.high - high.slopes.low + rounding},
        {low.bends.low + high.bends.low, low.bends.high + high.bends.high},
        abs(from_low) + abs(from_high) + Real(abs(log_scale) + abs(low_power) + abs(high_power))};
  }

 private:
  template <class Real>
  struct Rim {
    Interval<Real> slopes;
    Interval<Real> bends;
    Real steepest;
  };

  /// The derivatives of `power * log(distance)`, which are monotonic.
  template <class Real>
  static HEADWAY_FORMULA Rim<Real> rim(Real power, Interval<Real> distance) {
    const Real near = Real(1) / distance.low;
    const Real far = Real(1) / distance.high;
    const Real near_slope = power * near;
    const Real far_slope = power * far;
    const Real near_bend = -near_slope * near;
    const Real far_bend = -far_slope * far;
    return {{min(near_slope, far_slope), max(near_slope, far_slope)},
            {min(near_bend, far_bend), max(near_bend, far_bend)},
            abs(near_slope)};
  }
};

}  // namespace headway::kernels
