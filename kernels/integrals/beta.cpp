#include "kernels/integrals/beta.hpp"

#include <algorithm>
#include <boost/math/quadrature/tanh_sinh.hpp>
#include <cmath>

#include "kernels/integrals/mesh_integral.hpp"
#include "kernels/integrals/staircase.hpp"

namespace headway::kernels {
namespace {

/// The frame in which the support runs from the origin to `span`.
StandardFrame frame_of(const Beta& density, Point span) {
  const Point axis{std::cos(density.heading), std::sin(density.heading)};
  const Point scale{span.x / density.length, span.y / density.width};
  return {.origin = density.center,
          .x_row = {scale.x * axis.x, scale.x * axis.y},
          .y_row = {-scale.y * axis.y, scale.y * axis.x},
          .shift = {span.x / 2, span.y / 2}};
}

/// Whether one side of the support has the whole outline beyond it.
bool misses_support(const Outline& outline, Point span) {
  const auto every = [&](auto holds) { return std::ranges::all_of(outline, holds); };
  return every([](const Corner& c) { return c.at.x + c.slack.x <= 0; }) ||
         every([](const Corner& c) { return c.at.y + c.slack.y <= 0; }) ||
         every([&](const Corner& c) { return c.at.x - c.slack.x >= span.x; }) ||
         every([&](const Corner& c) { return c.at.y - c.slack.y >= span.y; });
}

/// Bounds the core's mass within the slack of the outline.
double core_band(const Outline& outline, const BetaVariable& x, const BetaVariable& y) {
  // Cut into lines along either axis, the band is a stretch of each.
  const Point peak{std::exp(x.marginal().log_peak), std::exp(y.marginal().log_peak)};
  double band = 0;
  for_each_edge(outline, [&](const Corner& from, const Corner& to) {
    const Point slack = edge_slack(from, to);
    band += 4 * (slack.x * peak.x + slack.y * peak.y);
  });
  return band;
}

/// The part of `within` in which `from + t * (to - from)` is in `range`.
Interval<double> clipped(Interval<double> within, double from, double to, Interval<double> range) {
  if (from == to) return range.low < from && from < range.high ? within : Interval<double>{0, 0};
  const double a = (range.low - from) / (to - from);
  const double b = (range.high - from) / (to - from);
  return {std::max(within.low, std::min(a, b)), std::min(within.high, std::max(a, b))};
}

/// The gradient of the mass: the integral around the outline of the density times its normal.
Point flux(const Outline& outline, const BetaVariable& x, const BetaVariable& y) {
  namespace policies = boost::math::policies;
  using Quiet = policies::policy<policies::evaluation_error<policies::ignore_error>>;
  constexpr int kLevels = 6;  // all computed at construction, so threads can share the rule
  static boost::math::quadrature::tanh_sinh<double, Quiet> rule(kLevels);

  const double sign = winding(outline);
  Point total;
  for_each_edge(outline, [&](const Corner& from, const Corner& to) {
    const Interval<double> part =
        clipped(clipped({0, 1}, from.at.x, to.at.x, x.bulk()), from.at.y, to.at.y, y.bulk());
    if (!(part.low < part.high)) return;
    const auto density = [&](double node) {
      const double t = std::lerp(part.low, part.high, (node + 1) / 2);
      return x.density(std::lerp(from.at.x, to.at.x, t)) *
             y.density(std::lerp(from.at.y, to.at.y, t));
    };
    const double mean = sign * rule.integrate(density, 1e-6) * (part.high - part.low) / 2;
    total = {total.x + mean * (to.at.y - from.at.y), total.y - mean * (to.at.x - from.at.x)};
  });
  return total;
}

}  // namespace

Mass beta_grid(const Backend& backend, const Region& region, const Beta& density,
               const IntegralOptions& options) {
  for (const double shape :
       {density.along.alpha, density.along.beta, density.across.alpha, density.across.beta}) {
    if (!(shape > 0 && shape <= kMaxBetaShape))
      throw std::invalid_argument("a Beta shape is out of range");
  }
  const BetaVariable x(density.along);
  const BetaVariable y(density.across);
  const StandardFrame frame = frame_of(density, {x.span(), y.span()});
  const Outline outline = outline_in(frame, region);
  if (is_out_of_range(outline)) return {};
  if (misses_support(outline, {x.span(), y.span()})) return {{0, 0}, {}};

  const Enclosure rest = mass_outside_core(outline, x, y, options.tolerance / 4, options.stop)
                             .widened(core_band(outline, x, y));
  const Window core{{x.core().low, y.core().low}, {x.core().high, y.core().high}};
  const Enclosure inside =
      backend.integrate({.triangles = triangulate(outline, core),
                         .marginals = std::array{x.marginal(), y.marginal()},
                         .tolerance = std::max(options.tolerance - rest.width(), rest.width() / 4),
                         .fits_float = x.fits_float() && y.fits_float(),
                         .stop = options.stop});
  return {(inside + rest).within({0, 1}), frame.to_world(flux(outline, x, y))};
}

}  // namespace headway::kernels
