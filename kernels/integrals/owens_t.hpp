#pragma once

#include <numbers>

#include "kernels/number.hpp"

namespace headway::kernels {

/// `exp(-x^2 / 2)`, but never so small as to underflow.
template <class Real>
HEADWAY_FORMULA Real bell(Real x) {
  return exp(max(Real(-0.5) * x * x, Real(-690)));
}

/// The probability that a standard normal variable exceeds `x >= 0`, in double precision. xsimd's
/// `erfc` will not do: its relative error reaches 6e-9 in the tail.
template <class Real>
HEADWAY_FORMULA Real normal_tail(Real x) {
  // The midpoint rule, in steps of 1/2, on erfc(z) = 2 z exp(-z^2) / pi times the integral of
  // exp(-t^2) / (t^2 + z^2) over t > 0, and the residue of its pole. The rule errs by exp(-4 pi^2).
  constexpr double kWeights[] = {
      0.9394130628134758,     0.569782824730923,      0.2096113871510978,     0.04677062238395898,
      0.006329715427485747,   0.0005195746821548384,  2.586810022265412e-05,  7.811489408304491e-07,
      1.4307241918567688e-08, 1.5893910094516368e-10, 1.0709232382508077e-12, 4.37661850287085e-15,
      1.0848552640429378e-17};
  constexpr double kPi = std::numbers::pi;

  const Real z = min(x, Real(40)) * Real(std::numbers::sqrt2 / 2);
  Real sum(0);
  double t = 0.25;
  for (const double weight : kWeights) {
    sum += Real(weight) / (Real(t * t) + z * z);
    t += 0.5;
  }
  const Real pole =
      select(z < Real(2 * kPi), Real(1) / (Real(1) + exp(Real(4 * kPi) * z)), Real(0));
  return Real(0.5 / kPi) * z * bell(x) * sum + pole;
}

/// Owen's T function in double precision, for `h >= 0` and `a` in [0, 1].
template <class Real>
HEADWAY_FORMULA Real owens_t(Real h, Real a) {
  // The integrand is even, so the positive half of the 40-point Gauss-Legendre rule serves.
  constexpr double kNodesAndWeights[20][2] = {
      {0.03877241750605082, 0.0775059479784248},  {0.11608407067525521, 0.07703981816424797},
      {0.1926975807013711, 0.07611036190062624},  {0.2681521850072537, 0.07472316905796826},
      {0.3419940908257585, 0.07288658239580406},  {0.413779204371605, 0.07061164739128678},
      {0.4830758016861787, 0.0679120458152339},   {0.5494671250951282, 0.06480401345660104},
      {0.6125538896679802, 0.06130624249292894},  {0.6719566846141796, 0.05743976909939155},
      {0.7273182551899271, 0.05322784698393682},  {0.7783056514265194, 0.04869580763507223},
      {0.8246122308333117, 0.04387090818567327},  {0.8659595032122595, 0.038782167974472016},
      {0.9020988069688743, 0.033460195282547844}, {0.9328128082786765, 0.0279370069800234},
      {0.9579168192137917, 0.02224584919416696},  {0.9772599499837743, 0.01642105838190789},
      {0.990726238699457, 0.010498284531152813},  {0.9982377097105593, 0.004521277098533191}};
  constexpr double kNegligibleFrom = 8.5;  // standard deviations; 2e-17 of the integral is left

  const Real end = min(a, Real(kNegligibleFrom) / max(h, Real(1)));
  Real sum(0);
  for (const auto& entry : kNodesAndWeights) {
    const Real x = end * Real(entry[0]);
    sum += Real(entry[1]) * bell(h * x) / (Real(1) + x * x);
  }
  return Real(std::numbers::inv_pi / 2) * bell(h) * end * sum;
}

/// The standard normal mass beyond the line `x = h`, and above the ray from the origin through
/// `(h, t)`: `T(h, infinity) - T(h, t / h)`. Neither argument is negative. The error is a small
/// multiple of the rounding of `normal_tail(max(h, t))`.
template <class Real>
HEADWAY_FORMULA Real wedge_mass(Real h, Real t) {
  const Real longer = max(h, t);
  const Real owen = owens_t(longer, min(h, t) / max(longer, Real(1e-300)));
  const Real tail = normal_tail(h);
  return select(t <= h, Real(0.5) * tail - owen, owen - normal_tail(t) * (Real(0.5) - tail));
}

}  // namespace headway::kernels
