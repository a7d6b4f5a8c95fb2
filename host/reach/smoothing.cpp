#include "host/reach/smoothing.hpp"

#include <algorithm>
#include <array>
#include <cstddef>

namespace headway {
namespace {

constexpr int kRounds = 30;
constexpr double kOverRelaxation = 1.6;

double weight_for(double reach) { return std::pow(reach, -6); }

/// Minimises a curve's squared third differences plus `weight` times its squared distances to given
/// points, by a banded factorisation.
class Smoother {
 public:
  Smoother(std::size_t count, double weight) : rows_(count + kBand), weight_(weight) {
    constexpr std::array<double, kBand + 1> kStencil{-1, 3, -3, 1};
    for (std::size_t i = 0; i < count; ++i) {
      rows_[i][0] += weight;
      if (i + kBand >= count) continue;
      for (std::size_t a = 0; a <= kBand; ++a) {
        for (std::size_t b = a; b <= kBand; ++b) rows_[i + a][b - a] += kStencil[a] * kStencil[b];
      }
    }
    for (std::size_t i = 0; i < count; ++i) {
      const double inverse = rows_[i][0] = 1 / rows_[i][0];
      for (std::size_t a = 1; a <= kBand; ++a) {
        const double factor = rows_[i][a] * inverse;
        for (std::size_t b = a; b <= kBand; ++b) rows_[i + a][b - a] -= factor * rows_[i][b];
        rows_[i][a] = factor;
      }
    }
  }

  /// Replaces the points with the curve.
  void fit(Polyline& points) const {
    const std::size_t count = points.size();
    points.resize(count + kBand);
    for (std::size_t i = 0; i < count; ++i) {
      const Vec2 point = points[i];
      for (std::size_t a = 1; a <= kBand; ++a) points[i + a] = points[i + a] - rows_[i][a] * point;
      points[i] = weight_ * rows_[i][0] * point;
    }
    for (std::size_t i = count; i-- > 0;) {
      for (std::size_t a = kBand; a > 0; --a) points[i] = points[i] - rows_[i][a] * points[i + a];
    }
    points.resize(count);
  }

 private:
  static constexpr std::size_t kBand = 3;

  std::vector<std::array<double, kBand + 1>> rows_;  // row i holds entries (i, i) to (i, i + 3)
  double weight_;
};

Vec2 nearest_in(const Gate& gate, Vec2 point) {
  constexpr Range kSliding{-0.6, 0.6};  // m along the curve, which shortens where it cuts a corner
  const Vec2 local = gate.frame.to_inner(point);
  return gate.frame.to_outer({kSliding.clamp(local.x), gate.offsets.clamp(local.y)});
}

}  // namespace

Polyline smooth(const Polyline& samples, double reach) {
  Polyline points = samples;
  Smoother(points.size(), weight_for(reach)).fit(points);
  return points;
}

// The alternating direction method of multipliers. Every iterate is smooth, so it may stop early.
Polyline smooth_through(std::span<const Gate> gates, double reach, double stiffness) {
  const std::size_t count = gates.size();
  Polyline curve(count);
  std::transform(gates.begin(), gates.end(), curve.begin(),
                 [](const Gate& gate) { return gate.frame.origin; });
  curve = smooth(curve, reach);

  Polyline gated(count);
  double worst = 0;
  for (std::size_t i = 0; i < count; ++i) {
    gated[i] = nearest_in(gates[i], curve[i]);
    worst = std::max(worst, dot(gated[i] - curve[i], gated[i] - curve[i]));
  }
  if (worst < 1e-6) return curve;

  const double weight = weight_for(reach) + weight_for(stiffness);
  const double share = weight_for(stiffness) / weight;
  const Smoother smoother(count, weight);
  Polyline debt(count);
  for (int round = 0; round < kRounds; ++round) {
    for (std::size_t i = 0; i < count; ++i)
      curve[i] = lerp(gates[i].frame.origin, gated[i] - debt[i], share);
    smoother.fit(curve);
    for (std::size_t i = 0; i < count; ++i) {
      const Vec2 wanted = lerp(gated[i], curve[i], kOverRelaxation) + debt[i];
      gated[i] = nearest_in(gates[i], wanted);
      debt[i] = wanted - gated[i];
    }
  }
  return curve;
}

}  // namespace headway
