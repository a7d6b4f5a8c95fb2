#include "host/reach/smoothing.hpp"

#include <algorithm>
#include <array>
#include <cstddef>

namespace headway {
namespace {

constexpr std::size_t kBand = 3;
constexpr int kRounds = 8;
constexpr double kShortestReach = 1.5;  // m
constexpr double kCornerReach = 8;      // m to each side of a corner that may move to round it

/// Minimises the squared third differences plus the weighted squared distances to the samples.
Polyline fit(const Polyline& samples, const std::vector<double>& weights) {
  constexpr std::array<double, kBand + 1> kStencil{-1, 3, -3, 1};
  const std::size_t count = samples.size();
  // Row i holds the entries (i, i) to (i, i + 3) of the symmetric matrix.
  std::vector<std::array<double, kBand + 1>> rows(count + kBand);
  Polyline points(count + kBand);
  for (std::size_t i = 0; i < count; ++i) {
    rows[i][0] += weights[i];
    points[i] = weights[i] * samples[i];
    if (i + kBand >= count) continue;
    for (std::size_t a = 0; a <= kBand; ++a) {
      for (std::size_t b = a; b <= kBand; ++b) rows[i + a][b - a] += kStencil[a] * kStencil[b];
    }
  }
  for (std::size_t i = 0; i < count; ++i) {
    const double inverse = 1 / rows[i][0];
    for (std::size_t a = 1; a <= kBand; ++a) {
      const double factor = rows[i][a] * inverse;
      for (std::size_t b = a; b <= kBand; ++b) rows[i + a][b - a] -= factor * rows[i][b];
      points[i + a] = points[i + a] - factor * points[i];
      rows[i][a] = factor;
    }
    points[i] = inverse * points[i];
  }
  for (std::size_t i = count; i-- > 0;) {
    for (std::size_t a = 1; a <= kBand; ++a) points[i] = points[i] - rows[i][a] * points[i + a];
  }
  points.resize(count);
  return points;
}

double weight_for(double reach, double spacing) { return std::pow(spacing / reach, 6); }

/// Raises the weights of samples that moved too far. False if there are none.
bool pull_back(const Polyline& samples, const Polyline& points, const Smoothing& smoothing,
               std::vector<double>& weights) {
  const double heaviest = weight_for(kShortestReach, smoothing.spacing);
  bool changed = false;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const Vec2 move = points[i] - samples[i];
    const double excess = dot(move, move) / (smoothing.tolerance * smoothing.tolerance);
    if (excess <= 1 || weights[i] >= heaviest) continue;
    weights[i] = std::min(heaviest, weights[i] * std::min(excess * excess, 8.0));
    changed = true;
  }
  return changed;
}

/// Lowers the weights around bends that are too tight. False if there are none.
bool round_corners(const Polyline& points, const Smoothing& smoothing,
                   std::vector<double>& weights) {
  const auto around = static_cast<std::size_t>(kCornerReach / smoothing.spacing) + 1;
  std::size_t eased = 0;
  for (std::size_t i = 1; i + 1 < points.size(); ++i) {
    const Vec2 tangent = (points[i + 1] - points[i - 1]) / 2;
    const Vec2 bend = points[i + 1] - 2 * points[i] + points[i - 1];
    const double length = norm(tangent);
    if (std::abs(cross(tangent, bend)) <= smoothing.max_curvature * length * length * length) {
      continue;
    }
    eased = std::max(eased, i - std::min(i, around));
    for (; eased < std::min(points.size(), i + around); ++eased) weights[eased] /= 3;
  }
  return eased > 0;
}

}  // namespace

Polyline smooth(const Polyline& samples, const Smoothing& smoothing) {
  std::vector<double> weights(samples.size(), weight_for(smoothing.reach, smoothing.spacing));
  Polyline points = fit(samples, weights);
  for (int round = 0; round < kRounds && pull_back(samples, points, smoothing, weights); ++round) {
    points = fit(samples, weights);
  }
  for (int round = 0; round < kRounds && round_corners(points, smoothing, weights); ++round) {
    points = fit(samples, weights);
  }
  return points;
}

}  // namespace headway
