#include <atomic>

#include "tests/kernels/integrals/quadrature.hpp"
#include "tests/kernels/integrals/scenes.hpp"

namespace headway::kernels {
namespace {

constexpr Gaussian kStandard{{0, 0}, 1, 0, 1};

const Backend& cpu() {
  static const auto backend = make_backend(BackendChoice::kCpu);
  return *backend;
}

void expect_both_enclose(const RiskQuery& query, double truth, double doubt = 1e-14) {
  EXPECT_TRUE(encloses(bound_one(cpu(), query, Integrator::kClosedForm, 1e-8), truth, doubt, 1e-8));
  for (const double tolerance : {5e-4, 1e-5}) {
    EXPECT_TRUE(encloses(bound_one(cpu(), query, Integrator::kTriangleGrid, tolerance), truth,
                         doubt, tolerance));
  }
}

TEST(Region, ZonotopeGeneratorsMayBeParallelOppositeOrZero) {
  const Zonotope zonotope{{1, 0}, {{1, 0}, {0, 0}, {0, -0.5}, {-0.5, -0.0}, {0, 0.25}}};
  expect_both_enclose({zonotope, kStandard}, normal_mass(-0.5, 2.5) * normal_mass(-0.75, 0.75));
}

TEST(Region, WithoutAreaHasNoMass) {
  expect_both_enclose({Zonotope{{0, 0}, {}}, kStandard}, 0);
  expect_both_enclose({Zonotope{{0, 0}, {{1, 2}, {-2, -4}}}, kStandard}, 0);
  expect_both_enclose({SimplePolygon{{{0, 1}, {1, 1}, {3, 1}}}, kStandard}, 0);
}

TEST(Region, MayHaveTheMeanOnAnEdgeOrARepeatedCorner) {
  expect_both_enclose({box({0, -1}, {2, 1}), kStandard}, normal_mass(0, 2) * normal_mass(-1, 1));
  const SimplePolygon repeating{{{0, 0}, {0, 0}, {2, 0}, {2, 1}, {0, 1}, {0, 0}}};
  expect_both_enclose({repeating, kStandard}, normal_mass(0, 2) * normal_mass(0, 1));
}

TEST(Region, MayBeAsLargeAsAHalfPlane) {
  expect_both_enclose({box({1, -5e6}, {5e6, 5e6}), kStandard}, normal_mass(1, 40));
}

TEST(Region, MayBeACombOfManyTeeth) {
  constexpr int kTeeth = 250;
  SimplePolygon comb{{{-3, 2}, {-3, -2}}};
  double truth = normal_mass(-3, -2) * normal_mass(-2, 2);
  for (int i = 0; i < kTeeth; ++i) {
    const double low = -2 + 4.0 * i / kTeeth;
    const double high = low + 2.0 / kTeeth;
    const double tip = std::sin(i);
    comb.points.insert(comb.points.end(), {{-2, low}, {tip, low}, {tip, high}, {-2, high}});
    truth += normal_mass(-2, tip) * normal_mass(low, high);
  }
  comb.points.push_back({-2, 2});
  expect_both_enclose({comb, kStandard}, truth);
}

TEST(Region, FarCoordinatesLoseNothing) {
  const Point far{5e6, -4e6};
  const Zonotope zonotope{{far.x + 2, far.y}, {{2, 0}, {0, 0.125}}};
  expect_both_enclose({zonotope, Gaussian{far, 1, 0, 1. / 64}},
                      normal_mass(0, 4) * normal_mass(-1, 1));

  const Beta beta{far, 0, 4, 1, {3, 5}, {1, 1}};
  EXPECT_TRUE(encloses(bound_one(cpu(), {zonotope, beta}, Integrator::kBest, 1e-6),
                       (1 - reference_beta_cdf(beta.along, 0.5)) / 4, 1e-14, 1e-6));
}

TEST(Covariance, OfRankZeroIsInsideOrOutside) {
  const SimplePolygon ell{{{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}}};
  expect_both_enclose({ell, Gaussian{{0.5, 1}, 0, 0, 0}}, 1);
  expect_both_enclose({ell, Gaussian{{1.5, 1.5}, 0, 0, 0}}, 0);
  expect_both_enclose({ell, Gaussian{{3, 1}, 0, 0, 0}}, 0);
}

TEST(Covariance, SingularOnTheOutlineCountsAsInside) {
  const SimplePolygon square = box({0, 0}, {2, 2});
  expect_both_enclose({square, Gaussian{{2, 1}, 0, 0, 0}}, 1);
  expect_both_enclose({square, Gaussian{{0, 0}, 0, 0, 0}}, 1);
  expect_both_enclose({square, Gaussian{{1, 2}, 1, 0, 0}}, normal_mass(-1, 1));
  expect_both_enclose({Zonotope{{1, 1}, {{1, 1}}}, Gaussian{{0, 0}, 4, 4, 4}}, normal_mass(0, 1));
  expect_both_enclose({Zonotope{{1, 1}, {}}, Gaussian{{1, 1}, 0, 0, 0}}, 1);
}

TEST(Covariance, OfRankOneOrNearlyIsAMassOnALine) {
  const SimplePolygon region = box({-1, -3}, {2, 1});
  for (const double rest : {-1e-10, 0.0, 1e-16, 1e-14, 1e-12}) {
    SCOPED_TRACE(rest);
    expect_both_enclose({region, Gaussian{{0, 0}, 4, 0, rest}}, normal_mass(-0.5, 1), 1e-11);
    expect_both_enclose({region, Gaussian{{0, 0}, rest, 0, 4}}, normal_mass(-1.5, 0.5), 1e-11);
    expect_both_enclose({region, Gaussian{{0, 0}, 0.36 + rest, -0.48, 0.64}},
                        normal_mass(-1.25, 2 / 0.6), 1e-9);
  }
  expect_both_enclose({box({-1, -1}, {2, 2}), Gaussian{{0, 0}, 1, 1, 1}}, normal_mass(-1, 2));
}

TEST(Covariance, BothIntegratorsAgreeAtEveryScaleAndConditioning) {
  Scenes scenes(10);
  for (int i = 0; i < 1000; ++i) {
    const double major = std::pow(scenes.log_uniform(1e-4, 1e3), 2);
    const double minor = i % 8 == 0 ? 0 : major * scenes.log_uniform(1e-20, 1);
    const double angle = scenes.uniform(0, 4);
    const double c = std::cos(angle);
    const double s = std::sin(angle);
    const RiskQuery query{scenes.star(),
                          Gaussian{scenes.point(3), c * c * major + s * s * minor,
                                   c * s * (major - minor), s * s * major + c * c * minor}};
    const auto exact = bound_one(cpu(), query, Integrator::kClosedForm, 1e-8);
    EXPECT_TRUE(exact.tolerance_met) << i;
    EXPECT_TRUE(encloses(bound_one(cpu(), query, Integrator::kTriangleGrid, 5e-4), exact.upper,
                         exact.upper - exact.lower, 5e-4))
        << i;
  }
}

TEST(ClosedForm, KeepsItsDigitsFarIntoTheTail) {
  for (const double distance : {4.0, 8.0, 16.0, 32.0}) {
    const double truth = normal_mass(distance, distance + 3) * normal_mass(-1, 2);
    const auto bounds = bound_one(cpu(), {box({distance, -1}, {distance + 3, 2}), kStandard},
                                  Integrator::kClosedForm, 1e-8);
    EXPECT_TRUE(encloses(bounds, truth, 1e-15 * truth, 1e-9 * truth));
  }
}

TEST(ClosedForm, StaysTrueWhereTheDensityUnderflows) {
  for (const double distance : {36.8, 37.1, 39.0}) {
    const double truth = normal_mass(distance, distance + 0.5) * normal_mass(-1, 2);
    const auto bounds = bound_one(cpu(), {box({distance, -1}, {distance + 0.5, 2}), kStandard},
                                  Integrator::kClosedForm, 1e-8);
    EXPECT_TRUE(encloses(bounds, truth, 1e-12 * truth, 1e-290)) << distance;
  }
}

TEST(ClosedForm, IsRefusedForABetaDensity) {
  const Mixture mixture{{{0.5, kStandard}, {0.5, Beta{{}, 0, 1, 1, {}, {}}}}};
  EXPECT_THROW(bound_one(cpu(), {box({0, 0}, {1, 1}), mixture}, Integrator::kClosedForm, 1e-8),
               std::invalid_argument);
}

TEST(Mixture, MayNestMixKindsAndLeaveWeightOver) {
  Scenes scenes(5);
  const Mixture inner{
      {{0.25, scenes.gaussian()}, {0, scenes.gaussian()}, {0.5, scenes.beta(2, 6)}}};
  const Mixture outer{{{0.5, inner}, {0.3, scenes.gaussian()}, {0.1, Mixture{}}}};
  const SimplePolygon star = scenes.star();
  for (const Integrator integrator : {Integrator::kBest, Integrator::kTriangleGrid}) {
    EXPECT_TRUE(encloses(bound_one(cpu(), {star, outer}, integrator, 1e-5),
                         mass_by_quadrature(star, outer), 1e-10, 1e-5));
  }
}

TEST(Beta, AnyShapeMeetsTheToleranceOverABox) {
  Scenes scenes(6);
  for (int i = 0; i < 60; ++i) {
    Beta beta = i % 2 == 0 ? scenes.beta(1e-3, 1e4) : scenes.beta(0.1, 30);
    beta = {{0.5, 0.5}, 0, 1, 1, beta.along, beta.across};
    const auto mean = [](BetaShape shape) { return shape.alpha / (shape.alpha + shape.beta); };
    const Point corner{mean(beta.along), mean(beta.across)};
    const double truth =
        reference_beta_cdf(beta.along, corner.x) * (1 - reference_beta_cdf(beta.across, corner.y));
    const auto bounds =
        bound_one(cpu(), {box({-1, corner.y}, {corner.x, 2}), beta}, Integrator::kBest, 5e-4);
    EXPECT_TRUE(encloses(bounds, truth, 1e-10, 5e-4)) << i;
  }
}

TEST(Beta, UnboundedRimsMatchQuadrature) {
  Scenes scenes(7);
  for (int i = 0; i < 12; ++i) {
    const SimplePolygon star = scenes.star();
    const Beta beta = scenes.beta(0.2, 3);
    EXPECT_TRUE(encloses(bound_one(cpu(), {star, beta}, Integrator::kBest, 5e-5),
                         mass_by_quadrature(star, beta), 1e-9, 5e-5))
        << i;
  }
}

TEST(Beta, HasAllItsMassInItsSupportAndNoneOutside) {
  const Beta beta{{1, 1}, 0, 2, 2, {0.5, 2}, {1, 0.7}};
  EXPECT_TRUE(
      encloses(bound_one(cpu(), {box({0, 0}, {2, 2}), beta}, Integrator::kBest, 5e-4), 1, 0, 5e-4));
  EXPECT_TRUE(
      encloses(bound_one(cpu(), {box({3, 0}, {4, 2}), beta}, Integrator::kBest, 5e-4), 0, 0, 0));
}

TEST(Beta, CountsARegionThatSinglePrecisionRoundsToAPoint) {
  const Beta beta{{0.5, 0.5}, 0, 1, 1, {63, 1}, {63, 1}};
  const double low = 1 - 0x1p-15 - 0.499 * 0x1p-24;
  const double high = 1 - 0x1p-15 + 0.499 * 0x1p-24;
  const double side = std::pow(high, 63) - std::pow(low, 63);
  const auto bounds =
      bound_one(cpu(), {box({low, low}, {high, high}), beta}, Integrator::kBest, 5e-4);
  EXPECT_TRUE(encloses(bounds, side * side, 1e-18, 1e-8));
}

TEST(Gradient, MatchesFiniteDifferencesOfQuadrature) {
  constexpr double kStep = 1e-5;
  Scenes scenes(8);
  for (int i = 0; i < 12; ++i) {
    const SimplePolygon star = scenes.star();
    const Density density = i % 4 == 0
                                ? Density(scenes.beta(0.7, 8))
                                : Mixture{{{0.6, scenes.gaussian()}, {0.3, scenes.gaussian()}}};
    const auto moved = [&](double x, double y) {
      SimplePolygon polygon = star;
      for (Point& p : polygon.points) p = {p.x + x, p.y + y};
      return mass_by_quadrature(polygon, density);
    };
    const Point expected{(moved(kStep, 0) - moved(-kStep, 0)) / (2 * kStep),
                         (moved(0, kStep) - moved(0, -kStep)) / (2 * kStep)};
    for (const Integrator integrator : {Integrator::kBest, Integrator::kTriangleGrid}) {
      const Point gradient = bound_one(cpu(), {star, density}, integrator, 5e-4).gradient;
      EXPECT_NEAR(gradient.x, expected.x, 1e-6) << i;
      EXPECT_NEAR(gradient.y, expected.y, 1e-6) << i;
    }
  }
}

TEST(Gradient, OfAMassOnALineIsItsDensityAtTheCrossing) {
  const Point gradient =
      bound_one(cpu(), {box({0, -1}, {50, 1}), Gaussian{{}, 4, 0, 0}}, Integrator::kBest, 1e-8)
          .gradient;
  EXPECT_NEAR(gradient.x, -0.5 / std::sqrt(2 * std::numbers::pi), 1e-14);
  EXPECT_NEAR(gradient.y, 0, 1e-14);
}

TEST(Limits, AnUnreachableToleranceStillGivesTrueAndCloseBounds) {
  const auto bounds =
      bound_one(cpu(), {box({-1, 0}, {2, 3}), kStandard}, Integrator::kTriangleGrid, 1e-15);
  EXPECT_FALSE(bounds.tolerance_met);
  EXPECT_TRUE(encloses(bounds, normal_mass(-1, 2) * normal_mass(0, 3), 0, 1e-8));
}

TEST(Limits, StoppingAtAnyMomentLeavesTrueBounds) {
  const RiskQuery query{box({-1, 0}, {2, 3}), kStandard};
  for (int polls = 0; polls < 12; ++polls) {
    std::atomic<int> left = polls;
    const auto bounds = bound_risk(cpu(), {&query, 1},
                                   {Integrator::kTriangleGrid, 1e-9, [&] { return left-- <= 0; }});
    EXPECT_FALSE(bounds[0].tolerance_met);
    EXPECT_TRUE(encloses(bounds[0], normal_mass(-1, 2) * normal_mass(0, 3), 0, 1));
  }
}

TEST(Limits, OverflowGivesTrueBoundsAndNoNaN) {
  const SimplePolygon huge = box({-1e300, -1e300}, {1e300, 1e300});
  for (const Density& density : {Density(Gaussian{{}, 1e-300, 0, 1}), Density(kStandard),
                                 Density(Beta{{}, 1, 1e-9, 1, {}, {}})}) {
    for (const Integrator integrator : {Integrator::kBest, Integrator::kTriangleGrid}) {
      const auto bounds = bound_one(cpu(), {huge, density}, integrator, 5e-4);
      EXPECT_TRUE(encloses(bounds, 1, 0, 1));
      EXPECT_TRUE(std::isfinite(bounds.gradient.x + bounds.gradient.y));
    }
  }
}

}  // namespace
}  // namespace headway::kernels
