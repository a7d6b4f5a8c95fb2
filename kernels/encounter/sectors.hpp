#pragma once

#include <numbers>

#include "kernels/encounter/separation.hpp"

// The second tier, whose lanes are sectors of the plane of `z`: the range of depths in each sector
// at which a slice can collide. Ranges are kept as inverse depths, which are linear in the demands.

namespace headway::kernels {

/// Stands for the inverse of depth zero.
inline constexpr double kAtOrigin = 1e12;
/// A gap under this many metres counts as the negative of it, so that none is divided by zero.
inline constexpr double kLeastGap = 1e-9;

/// The middle of one sector of each opposite pair.
template <class Scalar>
struct SectorAxes {
  Scalar x[kSectorPairs];
  Scalar y[kSectorPairs];

  static SectorAxes evenly_spaced() {
    SectorAxes axes{};
    for (int i = 0; i < kSectorPairs; ++i) {
      axes.x[i] = static_cast<Scalar>(std::cos(std::numbers::pi * i / kSectorPairs));
      axes.y[i] = static_cast<Scalar>(std::sin(std::numbers::pi * i / kSectorPairs));
    }
    return axes;
  }
};

/// An axis's demands in memory, from where the second tier takes one lane at a time.
template <class Real>
struct StoredDemands {
  using Row = ScalarOf<Real>[Lanes<Real>::kCount];

  Row push_x[2], push_y[2], bias[2];
  Row inverse_gap[2][2];  ///< by side and end; a side's two ends have the same sign

  HEADWAY_FORMULA void assign(const AxisDemands<Real>& axis) {
    for (int end = 0; end < 2; ++end) {
      store(push_x[end], axis.ends[end].push_x);
      store(push_y[end], axis.ends[end].push_y);
      store(bias[end], axis.ends[end].bias);
    }
    for (int side = 0; side < 2; ++side) {
      const Real least(kLeastGap);
      const auto apart = min(axis.ends[0].gap[side], axis.ends[1].gap[side]) > least;
      const Real first = select(apart, axis.ends[0].gap[side], min(axis.ends[0].gap[side], -least));
      const Real last = select(apart, axis.ends[1].gap[side], min(axis.ends[1].gap[side], -least));
      const Real inverse_product = Real(1) / (first * last);
      store(inverse_gap[side][0], last * inverse_product);
      store(inverse_gap[side][1], first * inverse_product);
    }
  }
};

/// The inverse depths from `outer` to `inner`, for a sector in each lane.
template <class Real>
struct DepthRange {
  Real inner;
  Real outer;

  /// Keeps the depths `r` with `r * push >= gap` at either end.
  HEADWAY_FORMULA void require(const Real (&push)[2], ScalarOf<Real> first_inverse_gap,
                               ScalarOf<Real> last_inverse_gap) {
    const Real first = push[0] * Real(first_inverse_gap);
    const Real last = push[1] * Real(last_inverse_gap);
    if (first_inverse_gap > 0) {
      inner = min(inner, max(first, last));
    } else {
      outer = max(outer, min(first, last));
    }
  }

  /// Of a standard normal `z`, rounded up by a few percent.
  HEADWAY_FORMULA Real mass() const {
    const Real from = Real(1) / inner;
    const Real to = Real(1) / outer;
    // 16 x / (4 + x)^2 is above 1 - exp(-x), rises with x, and does not cancel in a thin ring.
    const Real x = min(max(Real(0.5) * (to - from) * (to + from), Real(0)), Real(4));
    return Real(16 * kSectorSlope / std::numbers::pi) * exp(Real(-0.5) * from * from) * x /
           ((Real(4) + x) * (Real(4) + x));
  }
};

/// For each sector, the least range of depths that holds the collisions of several slices.
template <class Real>
class SectorHull {
 public:
  using Scalar = ScalarOf<Real>;
  static constexpr int kPacks = kSectorPairs / Lanes<Real>::kCount;

  HEADWAY_FORMULA void clear(Real inverse_cut) {
    for (auto& pair : ranges_) pair[0] = pair[1] = {inverse_cut, Real(kAtOrigin)};
  }

  /// Adds the `z` within the cut that meet the demands in one lane of all the axes.
  HEADWAY_FORMULA void add(const StoredDemands<Real>* axes, int axis_count, int lane,
                           const SectorAxes<Scalar>& sectors, Real inverse_cut) {
    for (int pack = 0; pack < kPacks; ++pack) {
      const Real x = load<Real>(sectors.x + pack * Lanes<Real>::kCount);
      const Real y = load<Real>(sectors.y + pack * Lanes<Real>::kCount);
      DepthRange<Real> front{Real(kAtOrigin), inverse_cut};
      DepthRange<Real> back = front;
      for (int i = 0; i < axis_count; ++i) narrow(front, back, axes[i], lane, x, y);
      include(ranges_[pack][0], front);
      include(ranges_[pack][1], back);
    }
  }

  HEADWAY_FORMULA void add(const SectorHull& other) {
    for (int pack = 0; pack < kPacks; ++pack) {
      include(ranges_[pack][0], other.ranges_[pack][0]);
      include(ranges_[pack][1], other.ranges_[pack][1]);
    }
  }

  HEADWAY_FORMULA Scalar mass() const {
    Real total(0);
    for (const auto& pair : ranges_) total += pair[0].mass() + pair[1].mass();
    return sum_of_lanes(total);
  }

 private:
  /// Applies both sides of an axis to the sectors around `(x, y)` and to those opposite.
  static HEADWAY_FORMULA void narrow(DepthRange<Real>& front, DepthRange<Real>& back,
                                     const StoredDemands<Real>& axis, int lane, Real x, Real y) {
    Real with[2];  // the most that `push . z` is at depth 1
    Real against[2];
    const auto project = [&](int end) {
      const Real push_x(axis.push_x[end][lane]);
      const Real push_y(axis.push_y[end][lane]);
      const Real middle = push_x * x + push_y * y;
      const Real swing =
          Real(kSectorSlope) * abs(push_y * x - push_x * y) + Real(axis.bias[end][lane]);
      with[end] = swing + middle;
      against[end] = swing - middle;
    };
    project(0);
    project(1);
    const auto& inverse = axis.inverse_gap;
    front.require(with, inverse[0][0][lane], inverse[0][1][lane]);
    back.require(against, inverse[0][0][lane], inverse[0][1][lane]);
    front.require(against, inverse[1][0][lane], inverse[1][1][lane]);
    back.require(with, inverse[1][0][lane], inverse[1][1][lane]);
  }

  static HEADWAY_FORMULA void include(DepthRange<Real>& hull, const DepthRange<Real>& range) {
    const auto exists = range.inner > range.outer;
    hull.inner = select(exists, max(hull.inner, range.inner), hull.inner);
    hull.outer = select(exists, min(hull.outer, range.outer), hull.outer);
  }

  DepthRange<Real> ranges_[kPacks][2];
};

}  // namespace headway::kernels
