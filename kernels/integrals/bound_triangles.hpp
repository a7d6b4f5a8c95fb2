#pragma once

#include "kernels/array.hpp"
#include "kernels/integrals/marginals.hpp"

namespace headway::kernels {

/// The columns that `BoundTriangles` writes.
enum TriangleBound {
  kLowerMass,
  kUpperMass,
  kCrackMass,  ///< bounds the mass moved by rounding its corners, or those of its children
  kTriangleBounds
};

/// The grid kernel: bounds the mass of `q(x, y) = f(x) g(y)` in each triangle of a mesh.
///
/// About the centroid, Taylor's theorem gives `q(c) + grad q(c) d + d' H d / 2`, with the Hessian
/// `H` taken somewhere in the triangle. The linear term integrates to zero, and the last is bounded
/// from intervals for the entries of `H` and the triangle's second moments.
template <class T, class Marginal>
struct BoundTriangles {
  using Scalar = T;

  int rows = 0;
  Marginal f;
  Marginal g;
  Array<const T> mesh;
  Array<T> bounds;

  void for_each_array(auto&& visit) { visit(mesh), visit(bounds); }

  template <class Real>
  HEADWAY_FORMULA void compute(int row) const {
    const Axis<Real> x = axis<Real>(f, mesh.data + row);
    const Axis<Real> y = axis<Real>(g, mesh.data + 3 * std::size_t(rows) + row);
    const Real area = Real(0.5) * abs(x.first_side * y.second_side - x.second_side * y.first_side);
    const Real moment_xy = Real(1. / 12) * (x.d0 * y.d0 + x.d1 * y.d1 + x.d2 * y.d2);

    // Densities are raised to a floor, clear of underflow, and lower bounds pay for that.
    const Real log_floor(-60);
    const Real floor(1e-26);
    const Real log_least = x.logs.low + y.logs.low;
    const Real centre = exp(max(x.log.value + y.log.value, log_floor));
    const Interval<Real> q{select(log_least < log_floor, Real(0), exp(max(log_least, log_floor))),
                           exp(max(x.logs.high + y.logs.high, log_floor))};

    // The offsets' product changes sign within a triangle, so the mixed entry is split into its
    // middle, which meets the mixed moment, and its radius, which meets a bound on |dx dy|.
    const Interval<Real> xx = scaled(x.curvature, q);
    const Interval<Real> yy = scaled(y.curvature, q);
    const Interval<Real> xy = scaled(product(x.log.slopes, y.log.slopes), q);
    const Real mixed = (xy.low + xy.high) * moment_xy;
    const Real mixed_radius = (xy.high - xy.low) * sqrt(x.moment * y.moment);
    const Real below = Real(0.5) * (xx.low * x.moment + yy.low * y.moment + mixed - mixed_radius);
    const Real above = Real(0.5) * (xx.high * x.moment + yy.high * y.moment + mixed + mixed_radius);

    const Real roundoff(kRoundoff<Real>);
    const Real relative = roundoff * (Real(32) + Real(8) * (x.magnitude + y.magnitude));
    const Real rounding = q.high * (relative * (Real(1) + x.bulk + y.bulk) +
                                    Real(4) * roundoff * (x.centring + y.centring));
    const Real least = max(centre + below - rounding - floor, q.low * (Real(1) - relative));
    const Real most = min(centre + above + rounding, q.high * (Real(1) + relative));

    const Real area_rounding = Real(6) * roundoff * q.high * x.width * y.width;
    // The strips meet in a corner, which is all that is left of a triangle rounded to a point.
    const Real height = y.width + Real(4) * roundoff * y.reach;
    const Real crack = Real(2.5) * roundoff * q.high * (x.reach * height + y.reach * x.width);
    T* const out = bounds.data + row;
    store(out + kLowerMass * std::size_t(rows), max(area * least - area_rounding, Real(0)));
    store(out + kUpperMass * std::size_t(rows), area * most + area_rounding);
    store(out + kCrackMass * std::size_t(rows), crack);
  }

 private:
  /// A triangle and a marginal, seen along one axis.
  template <class Real>
  struct Axis {
    Real first_side, second_side;
    Real d0, d1, d2;  ///< the corners, from the centroid
    Real moment;      ///< the mean of the squared offset from the centroid
    Real width;
    Real reach;  ///< the largest coordinate
    LogDensity<Real> log;
    Interval<Real> logs;       ///< the logarithm over the triangle
    Interval<Real> curvature;  ///< f'' / f over the triangle
    // The sizes of what is rounded: in logarithms, in the quadratic term, and in the linear one.
    Real magnitude, bulk, centring;
  };

  template <class Real>
  HEADWAY_FORMULA Axis<Real> axis(const Marginal& marginal, const T* corners) const {
    const Real p0 = load<Real>(corners);
    const Real p1 = load<Real>(corners + rows);
    const Real p2 = load<Real>(corners + 2 * std::size_t(rows));
    const Interval<Real> over{min(p0, min(p1, p2)), max(p0, max(p1, p2))};
    const Real centroid = Real(1. / 3) * (p0 + p1 + p2);

    Axis<Real> a{.log = marginal.around(centroid, over)};  // assigned later, g++ copies it slowly
    a.first_side = p1 - p0;
    a.second_side = p2 - p0;
    a.d0 = p0 - centroid;
    a.d1 = p1 - centroid;
    a.d2 = p2 - centroid;
    a.moment = Real(1. / 12) * (a.d0 * a.d0 + a.d1 * a.d1 + a.d2 * a.d2);
    a.width = over.high - over.low;
    a.reach = max(-over.low, over.high);

    // Taylor's theorem again, for the logarithm.
    const Real back = over.low - centroid;
    const Real forth = over.high - centroid;
    const Real spread = Real(0.5) * max(back * back, forth * forth);
    const Real fall =
        min(a.log.slope * back, a.log.slope * forth) + min(a.log.bends.low, Real(0)) * spread;
    const Real rise =
        max(a.log.slope * back, a.log.slope * forth) + max(a.log.bends.high, Real(0)) * spread;
    a.logs = {a.log.value + fall, min(a.log.value + rise, Real(marginal.log_peak))};

    const Real gentlest = max(max(a.log.slopes.low, -a.log.slopes.high), Real(0));
    const Real steepest = max(-a.log.slopes.low, a.log.slopes.high);
    a.curvature = {gentlest * gentlest + a.log.bends.low, steepest * steepest + a.log.bends.high};

    a.magnitude = a.log.magnitude + min(rise - fall, Real(128));
    a.bulk = (steepest * steepest + max(-a.log.bends.low, a.log.bends.high)) * a.moment;
    a.centring = steepest * a.reach;
    return a;
  }

  template <class Real>
  static HEADWAY_FORMULA Interval<Real> scaled(Interval<Real> a, Interval<Real> positive) {
    return {min(a.low * positive.low, a.low * positive.high),
            max(a.high * positive.low, a.high * positive.high)};
  }

  template <class Real>
  static HEADWAY_FORMULA Interval<Real> product(Interval<Real> a, Interval<Real> b) {
    const Real ll = a.low * b.low;
    const Real lh = a.low * b.high;
    const Real hl = a.high * b.low;
    const Real hh = a.high * b.high;
    return {min(min(ll, lh), min(hl, hh)), max(max(ll, lh), max(hl, hh))};
  }
};

}  // namespace headway::kernels
