#include "kernels/integrals/beta_variable.hpp"

#include <algorithm>
#include <boost/math/special_functions/beta.hpp>
#include <cmath>

namespace headway::kernels {
namespace {

namespace policies = boost::math::policies;
using Quiet = policies::policy<policies::promote_double<false>,
                               policies::overflow_error<policies::ignore_error>,
                               policies::evaluation_error<policies::ignore_error>>;

double log_beta_function(double alpha, double beta) {
  const auto log_gamma = [](double x) {
    return boost::math::lgamma(static_cast<long double>(x), Quiet());
  };
  const long double sum = static_cast<long double>(alpha) + beta;
  return static_cast<double>(log_gamma(alpha) + log_gamma(beta) -
                             boost::math::lgamma(sum, Quiet()));
}

}  // namespace

BetaVariable::BetaVariable(BetaShape shape) : shape_(shape) {
  const auto [alpha, beta] = shape;
  const double total = alpha + beta;
  const double mean = alpha / total;
  const double scale = std::max(std::sqrt(mean * (1 - mean) / (total + 1)), 1 / (total + 1));
  const double span = std::exp2(std::round(-std::log2(scale)));
  marginal_ = {alpha - 1, beta - 1, span, -log_beta_function(alpha, beta) - std::log(span)};

  // The grid can go much nearer to a rim where the density is bounded.
  const auto rim = [&](double parameter) {
    return span / ((parameter < 1 ? 16 : 1024) * (total + 1));
  };
  bulk_ = {span * std::max(mean - 24 * scale, 0.0), span * std::min(mean + 24 * scale, 1.0)};
  core_ = {std::max(bulk_.low, rim(alpha)), std::min(bulk_.high, span - rim(beta))};

  const double mode = alpha > 1 && beta > 1 ? span * (alpha - 1) / (total - 2) : core_.low;
  constexpr double kRoomForRounding = 0.01;
  marginal_.log_peak =
      kRoomForRounding + std::max({log_density(core_.low), log_density(core_.high),
                                   log_density(std::clamp(mode, core_.low, core_.high))});
}

double BetaVariable::log_density(double x) const { return marginal_.around(x, {x, x}).value; }

double BetaVariable::density(double x) const {
  return 0 < x && x < span() ? std::exp(log_density(x)) : 0;
}

double BetaVariable::cdf(double x) const {
  if (x <= 0) return 0;
  if (x >= span()) return 1;
  return boost::math::ibeta(shape_.alpha, shape_.beta, x / span(), Quiet());
}

}  // namespace headway::kernels
