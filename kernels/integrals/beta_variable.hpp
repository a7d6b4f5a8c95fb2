#pragma once

#include "kernels/integrals/marginals.hpp"
#include "kernels/integrals/query.hpp"

namespace headway::kernels {

/// A Beta variable, stretched so that its density changes over distances of about 1.
class BetaVariable {
 public:
  explicit BetaVariable(BetaShape shape);

  const BetaMarginal& marginal() const { return marginal_; }
  double span() const { return marginal_.span; }

  /// The core keeps clear of the rims, where derivatives may be unbounded, and of far tails.
  Interval<double> core() const { return core_; }

  /// Leaves out only what is negligible, and reaches the rims where they matter.
  Interval<double> bulk() const { return bulk_; }

  bool fits_float() const { return shape_.alpha + shape_.beta <= 64; }

  /// Zero outside the open support.
  double density(double x) const;

  /// The distribution function, to within `cdf_error`.
  double cdf(double x) const;
  double cdf_error() const { return 0x1p-48 * (16 + shape_.alpha + shape_.beta); }

 private:
  double log_density(double x) const;

  BetaShape shape_;
  BetaMarginal marginal_;
  Interval<double> core_;
  Interval<double> bulk_;
};

}  // namespace headway::kernels
