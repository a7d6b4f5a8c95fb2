#include "kernels/integrals/bound_triangles.hpp"
#include "kernels/integrals/gaussian_edges.hpp"
#include "tests/kernels/every_backend.hpp"
#include "tests/kernels/integrals/quadrature.hpp"
#include "tests/kernels/integrals/reference_integrals.hpp"
#include "tests/kernels/integrals/scenes.hpp"

namespace headway::kernels {
namespace {

class Parity : public OnEveryBackend {
 protected:
  void expect_references(const std::string& kind, Integrator integrator, double tolerance) {
    const ReferenceIntegrals references = read_reference_integrals(kind);
    if (references.queries.empty()) GTEST_SKIP() << "no data folder";
    const auto results = bound_risk(backend(), references.queries, {integrator, tolerance, {}});
    ASSERT_EQ(results.size(), 200);
    for (std::size_t i = 0; i < results.size(); ++i) {
      const double truth = references.probabilities[i];
      EXPECT_TRUE(encloses(results[i], truth, 1e-9 * truth + 1e-14, tolerance)) << kind << " " << i;
      EXPECT_TRUE(results[i].tolerance_met);
    }
  }

  void expect_quadrature(const SimplePolygon& polygon, const Density& density,
                         Integrator integrator, double tolerance) {
    EXPECT_TRUE(encloses(bound_one(backend(), {polygon, density}, integrator, tolerance),
                         mass_by_quadrature(polygon, density), 1e-10, tolerance));
  }

  /// Triangles from tiny to large, in a number that leaves a pack and a block unfilled.
  template <class T>
  void expect_each_triangle_enclosed() {
    constexpr std::size_t kRows = 149;
    Scenes scenes(1);
    std::vector<T> mesh(6 * kRows);
    std::vector<T> bounds(kTriangleBounds * kRows);
    std::vector<SimplePolygon> triangles(kRows);
    for (std::size_t row = 0; row < kRows; ++row) {
      const Point centre = scenes.point(3);
      const double size = scenes.log_uniform(0.01, 3);
      for (std::size_t i = 0; i < 3; ++i) {
        const Point offset = scenes.point(size);
        const T& x = mesh[i * kRows + row] = static_cast<T>(centre.x + offset.x);
        const T& y = mesh[(3 + i) * kRows + row] = static_cast<T>(centre.y + offset.y);
        triangles[row].points.push_back({x, y});
      }
    }
    const BoundTriangles<T, NormalMarginal> kernel{kRows, {}, {}, input(mesh), output(bounds)};
    backend().run(&kernel);
    for (std::size_t row = 0; row < kRows; ++row) {
      const double truth = mass_by_quadrature(triangles[row], Gaussian{{}, 1, 0, 1});
      EXPECT_LE(bounds[kLowerMass * kRows + row], truth + 1e-15) << row;
      EXPECT_GE(bounds[kUpperMass * kRows + row], truth - 1e-15) << row;
    }
  }

  /// On triangles so small that Taylor's remainder is far below the rounding of a float.
  template <class Marginal>
  void expect_float_bounds_to_hold_double_bounds(const Marginal& marginal) {
    constexpr std::size_t kRows = 3001;
    Scenes scenes(9);
    std::vector<float> mesh(6 * kRows);
    for (std::size_t row = 0; row < kRows; ++row) {
      const double centre[] = {scenes.uniform(0.1, 3.9), scenes.uniform(0.1, 3.9)};
      const double size = scenes.log_uniform(1e-6, 1e-3);
      for (std::size_t i = 0; i < 6; ++i) {
        mesh[i * kRows + row] = static_cast<float>(centre[i / 3] + scenes.uniform(-size, size));
      }
    }
    std::vector<float> bounds(kTriangleBounds * kRows);
    const BoundTriangles<float, Marginal> kernel{kRows, marginal, marginal, input(mesh),
                                                 output(bounds)};
    backend().run(&kernel);

    const std::vector<double> same_mesh(mesh.begin(), mesh.end());
    std::vector<double> exact(bounds.size());
    const BoundTriangles<double, Marginal> plain{kRows, marginal, marginal, input(same_mesh),
                                                 output(exact)};
    for (std::size_t row = 0; row < kRows; ++row) {
      plain.template compute<double>(static_cast<int>(row));
      EXPECT_LE(bounds[kLowerMass * kRows + row], exact[kLowerMass * kRows + row]);
      EXPECT_GE(bounds[kUpperMass * kRows + row], exact[kUpperMass * kRows + row]);
    }
  }
};

TEST_P(Parity, GridEnclosesGaussianReferences) {
  expect_references("gaussian", Integrator::kTriangleGrid, 5e-4);
}

TEST_P(Parity, GridEnclosesExtremeReferences) {
  expect_references("extreme", Integrator::kTriangleGrid, 5e-4);
}

TEST_P(Parity, GridEnclosesMixtureReferences) {
  expect_references("mixture", Integrator::kTriangleGrid, 5e-4);
}

TEST_P(Parity, GridEnclosesBetaReferences) {
  expect_references("beta", Integrator::kTriangleGrid, 5e-4);
}

TEST_P(Parity, ClosedFormEnclosesReferences) {
  for (const char* kind : {"gaussian", "extreme", "mixture"}) {
    expect_references(kind, Integrator::kClosedForm, 1e-10);
  }
}

TEST_P(Parity, GaussiansOverStarsMatchQuadrature) {
  Scenes scenes(2);
  for (int i = 0; i < 20; ++i) {
    SCOPED_TRACE(i);
    const SimplePolygon star = scenes.star();
    const Gaussian gaussian = scenes.gaussian();
    expect_quadrature(star, gaussian, Integrator::kClosedForm, 1e-10);
    expect_quadrature(star, gaussian, Integrator::kTriangleGrid, i % 2 == 0 ? 5e-4 : 1e-4);
  }
}

TEST_P(Parity, BetasOverStarsMatchQuadrature) {
  Scenes scenes(3);
  for (int i = 0; i < 6; ++i) {
    SCOPED_TRACE(i);
    const SimplePolygon star = scenes.star();
    expect_quadrature(star, scenes.beta(0.5, 10), Integrator::kBest, i % 2 == 0 ? 5e-4 : 2e-4);
  }
}

TEST_P(Parity, EachTriangleIsEnclosedInFloat) { expect_each_triangle_enclosed<float>(); }
TEST_P(Parity, EachTriangleIsEnclosedInDouble) { expect_each_triangle_enclosed<double>(); }

TEST_P(Parity, FloatMarginsCoverTheDifferenceFromDouble) {
  expect_float_bounds_to_hold_double_bounds(NormalMarginal{});
  expect_float_bounds_to_hold_double_bounds(BetaMarginal{-0.5, 6.3, 4, -0.8, 5});
}

TEST_P(Parity, AShadowIsOwensTWithinATenthOfItsRoundingMargin) {
  using Edges = GaussianEdges;
  constexpr std::size_t kRows = 2003;
  Scenes scenes(4);
  std::vector<double> in(Edges::kInputs * kRows);
  std::vector<double> out(Edges::kOutputs * kRows);
  for (std::size_t row = 0; row < kRows; ++row) {
    in[Edges::kFromX * kRows + row] = in[Edges::kToX * kRows + row] = scenes.log_uniform(1e-3, 30);
    in[Edges::kToY * kRows + row] = scenes.log_uniform(1e-3, 100);
  }
  const Edges kernel{kRows, true, input(in), output(out)};
  backend().run(&kernel);
  for (std::size_t row = 0; row < kRows; ++row) {
    const double h = in[Edges::kToX * kRows + row];
    EXPECT_NEAR(out[Edges::kShadow * kRows + row],
                reference_owens_t(h, in[Edges::kToY * kRows + row] / h),
                out[Edges::kRounding * kRows + row] / 10)
        << "h = " << h;
  }
}

INSTANTIATE_TEST_SUITE_P(, Parity, every_backend(), backend_label);

}  // namespace
}  // namespace headway::kernels
