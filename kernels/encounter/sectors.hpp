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

  /// One side of the axis. At each end, `scale * push . z + offset` for a `z` of depth 1 is the
  /// inverse of the depth at which the demand is just met. The two scales have the same sign.
  struct Side {
    Row scale[2], offset[2];
  };

  Row push_x[2], push_y[2];
  Side sides[2];

  HEADWAY_FORMULA void assign(const AxisDemands<Real>& axis, Real inverse_cut) {
    const auto& ends = axis.ends;
    for (int end = 0; end < 2; ++end) {
      store(push_x[end], ends[end].push_x);
      store(push_y[end], ends[end].push_y);
    }
    for (int side = 0; side < 2; ++side) {
      // Where one gap is closed, the other end demands only that its own can close within the cut.
      const Real least(kLeastGap);
      const auto apart = min(ends[0].gap[side], ends[1].gap[side]) > least;
      const auto divisor = [&](Real gap) { return select(apart, gap, min(gap, -least)); };
      const Real divisors[2] = {divisor(ends[0].gap[side]), divisor(ends[1].gap[side])};
      const Real inverse_product = Real(1) / (divisors[0] * divisors[1]);
      for (int end = 0; end < 2; ++end) {
        const Real scale = divisors[1 - end] * inverse_product;
        const Real owed = select(apart, Real(0), max(ends[end].gap[side], Real(0)) * inverse_cut);
        store(sides[side].scale[end], scale);
        store(sides[side].offset[end], scale * (ends[end].bias - owed));
      }
    }
  }
};

/// The inverse depths from `outer` to `inner`, for a sector in each lane.
template <class Real>
struct DepthRange {
  Real inner;
  Real outer;

  /// Keeps the depths `r` with `r * push >= gap` at either end.
  HEADWAY_FORMULA void require(const Real (&push)[2],
                               const typename StoredDemands<Real>::Side& side, int lane) {
    const Real first = push[0] * Real(side.scale[0][lane]) + Real(side.offset[0][lane]);
    const Real last = push[1] * Real(side.scale[1][lane]) + Real(side.offset[1][lane]);
    if (side.scale[0][lane] > 0) {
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
      const Real swing = abs(push_y * x - push_x * y);
      with[end] = Real(kSectorSlope) * swing + middle;
      against[end] = Real(kSectorSlope) * swing - middle;
    };
    project(0);
    project(1);
    front.require(with, axis.sides[0], lane);
    back.require(against, axis.sides[0], lane);
    front.require(against, axis.sides[1], lane);
    back.require(with, axis.sides[1], lane);
  }

  static HEADWAY_FORMULA void include(DepthRange<Real>& hull, const DepthRange<Real>& range) {
    const auto exists = range.inner > range.outer;
    hull.inner = select(exists, max(hull.inner, range.inner), hull.inner);
    hull.outer = select(exists, min(hull.outer, range.outer), hull.outer);
  }

  DepthRange<Real> ranges_[kPacks][2];
};

}  // namespace headway::kernels
