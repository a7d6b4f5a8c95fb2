#include "tests/kernels/integrals/quadrature.hpp"

#include <algorithm>
#include <boost/math/quadrature/tanh_sinh.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/owens_t.hpp>
#include <cmath>
#include <functional>
#include <numbers>

namespace headway::kernels {
namespace {

using Function = std::function<double(double)>;

/// The integral of `integrand` over the pieces between `breaks`, at which it need not be smooth.
double piecewise_integral(const Function& integrand, std::vector<double> breaks) {
  static boost::math::quadrature::tanh_sinh<double> rule(8);
  std::ranges::sort(breaks);
  double sum = 0;
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    const double half = (breaks[i] - breaks[i - 1]) / 2;
    const auto on_piece = [&](double t) { return integrand(breaks[i - 1] + half * (1 + t)); };
    sum += half * rule.integrate(on_piece, 1e-11);
  }
  return sum;
}

/// Green's theorem: the sum over edges of the mass beneath each.
double sum_beneath(const std::vector<Point>& points,
                   const std::function<double(Point, Point)>& beneath) {
  double sum = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Point a = points[i];
    const Point b = points[(i + 1) % points.size()];
    if (a.x != b.x) sum += a.x < b.x ? beneath(a, b) : -beneath(b, a);
  }
  return std::abs(sum);
}

double height(Point a, Point b, double x) { return a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x); }

double mass(std::vector<Point> points, const Gaussian& density) {
  const double slope = density.xy / density.xx;
  const double deviation = std::sqrt(density.yy - slope * density.xy);
  for (Point& p : points) {
    const double x = p.x - density.mean.x;
    p = {x / std::sqrt(density.xx), (p.y - density.mean.y - slope * x) / deviation};
  }
  return sum_beneath(points, [](Point a, Point b) {
    const auto integrand = [&](double x) {
      return std::exp(-x * x / 2) / std::sqrt(2 * std::numbers::pi) *
             normal_mass(-40, height(a, b, x));
    };
    std::vector<double> breaks;
    const double level = a.y != b.y ? height({a.y, a.x}, {b.y, b.x}, 0) : 0;
    for (const double x : {-9.0, 0.0, level, 9.0}) {
      breaks.push_back(std::clamp(std::clamp(x, -9.0, 9.0), a.x, b.x));
    }
    return piecewise_integral(integrand, breaks);
  });
}

double mass(std::vector<Point> points, const Beta& density) {
  const double c = std::cos(density.heading);
  const double s = std::sin(density.heading);
  for (Point& p : points) {
    const Point d{p.x - density.center.x, p.y - density.center.y};
    p = {(c * d.x + s * d.y) / density.length + 0.5, (c * d.y - s * d.x) / density.width + 0.5};
  }
  // Over the probability of x and not over x, which removes the density's poles.
  return sum_beneath(points, [&](Point a, Point b) {
    const auto integrand = [&](double probability) {
      const double x = boost::math::ibeta_inv(density.along.alpha, density.along.beta,
                                              std::clamp(probability, 1e-14, 1 - 1e-14));
      return reference_beta_cdf(density.across, height(a, b, x));
    };
    std::vector<double> breaks{a.x, b.x};
    for (const double rim : {0.0, 1.0}) {
      if ((a.y < rim) != (b.y < rim)) breaks.push_back(height({a.y, a.x}, {b.y, b.x}, rim));
    }
    for (double& x : breaks) x = reference_beta_cdf(density.along, x);
    return piecewise_integral(integrand, breaks);
  });
}

double mass(const std::vector<Point>& points, const Mixture& mixture) {
  double sum = 0;
  for (const Component& component : mixture.components) {
    sum += component.weight * mass_by_quadrature({points}, component.density);
  }
  return sum;
}

}  // namespace

double mass_by_quadrature(const SimplePolygon& polygon, const Density& density) {
  return std::visit([&](const auto& chosen) { return mass(polygon.points, chosen); }, density);
}

double normal_mass(double from, double to) {
  const auto tail = [](long double x) { return std::erfc(x / std::sqrt(2.0L)) / 2; };
  return static_cast<double>(from + to > 0 ? tail(from) - tail(to) : tail(-to) - tail(-from));
}

double reference_owens_t(double h, double a) { return boost::math::owens_t(h, a); }

double reference_beta_cdf(BetaShape shape, double x) {
  return boost::math::ibeta(shape.alpha, shape.beta, std::clamp(x, 0.0, 1.0));
}

}  // namespace headway::kernels
