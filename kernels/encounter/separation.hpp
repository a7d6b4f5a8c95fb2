#pragma once

#include <concepts>

#include "kernels/encounter/layout.hpp"
#include "kernels/number.hpp"

// The first tier, whose lanes are consecutive intervals: what each direction demands of `z`.

namespace headway::kernels {

/// Loads the scene's floats into lanes of either precision.
template <class Real>
HEADWAY_FORMULA Real widen(const float* from) {
  if constexpr (std::same_as<ScalarOf<Real>, float>) {
    return load<Real>(from);
  } else {
    ScalarOf<Real> wide[Lanes<Real>::kCount];
    for (int i = 0; i < Lanes<Real>::kCount; ++i) wide[i] = from[i];
    return load<Real>(wide);
  }
}

/// The sweep's box at one instant for each lane.
template <class Real>
struct MovingBox {
  Real x, y, axis_x, axis_y, half_length, half_width;

  static HEADWAY_FORMULA MovingBox at(const SweepRows<ScalarOf<Real>>& sweep, int instant) {
    return {load<Real>(sweep.x + instant),           load<Real>(sweep.y + instant),
            load<Real>(sweep.axis_x + instant),      load<Real>(sweep.axis_y + instant),
            load<Real>(sweep.half_length + instant), load<Real>(sweep.half_width + instant)};
  }

  HEADWAY_FORMULA Real centre_along(Real nx, Real ny) const { return nx * x + ny * y; }
  HEADWAY_FORMULA Real radius_along(Real nx, Real ny) const {
    return half_length * abs(nx * axis_x + ny * axis_y) +
           half_width * abs(ny * axis_x - nx * axis_y);
  }
};

/// What an axis `n` says at one end of a slice. With `push = spread * n`, the bodies overlap along
/// it only if `push . z >= gap[0]` and `-push . z >= gap[1]`.
template <class Real>
struct Demand {
  Real push_x, push_y;
  Real gap[2];
  Real bias;   ///< added to `push . z` and to its negative, for each unit of `z`
  Real lever;  ///< the furthest that a vertex is from the box's centre, along the axis

  HEADWAY_FORMULA Real push_squared() const { return push_x * push_x + push_y * push_y; }
};

/// A collision during a slice meets each of the two inequalities at one end or the other.
template <class Real>
struct AxisDemands {
  Demand<Real> ends[2];

  /// Whether no `z` shorter than `length` meets them.
  HEADWAY_FORMULA MaskOf<Real> exclude(Real length) const {
    const Real first = length * length * ends[0].push_squared();
    const Real second = length * length * ends[1].push_squared();
    const auto unmet = [&](int side) {
      return ends[0].gap[side] * abs(ends[0].gap[side]) > first &&
             ends[1].gap[side] * abs(ends[1].gap[side]) > second;
    };
    return unmet(0) || unmet(1);
  }

  /// Whether `z = 0` meets them.
  HEADWAY_FORMULA MaskOf<Real> admit_zero() const {
    return max(min(ends[0].gap[0], ends[1].gap[0]), min(ends[0].gap[1], ends[1].gap[1])) <= Real(0);
  }
};

/// The slices of some lanes of a block, and the sweep during their intervals.
template <class Real>
class Pairing {
 public:
  /// `lean` is the rounding margin as a share of the coordinates. Above zero it favours collision.
  HEADWAY_FORMULA Pairing(const SliceBlock& block, int lane, const SweepRows<ScalarOf<Real>>& sweep,
                          Real lean)
      : block_(block),
        lane_(lane),
        before_(MovingBox<Real>::at(sweep, block.first_interval + lane)),
        after_(MovingBox<Real>::at(sweep, block.first_interval + lane + 1)),
        turn_(load<Real>(sweep.turn + block.first_interval + lane)),
        lean_(lean),
        radius_(read(block.radius) + lean * read(block.magnitude)) {}

  /// Along and across the sweep's box.
  HEADWAY_FORMULA void own_axes(AxisDemands<Real>& along, AxisDemands<Real>& across) const {
    along = demands(before_.axis_x, before_.axis_y);
    across = demands(-before_.axis_y, before_.axis_x);
    if (any(turn_ > Real(0))) {
      pay_for_turn(along.ends[0], across.ends[0]);
      pay_for_turn(along.ends[1], across.ends[1]);
    }
  }

  HEADWAY_FORMULA AxisDemands<Real> slice_axis(int index) const {
    return demands(read(block_.axis_x[index]), read(block_.axis_y[index]));
  }

 private:
  HEADWAY_FORMULA Real read(const SliceBlock::Row& row) const { return widen<Real>(row + lane_); }

  HEADWAY_FORMULA AxisDemands<Real> demands(Real nx, Real ny) const {
    const Real centre = before_.centre_along(nx, ny);
    const Real travel = after_.centre_along(nx, ny) - centre;
    const Real size = before_.radius_along(nx, ny);
    const Real growth = after_.radius_along(nx, ny) - size;
    const auto at = [&](const SliceBlock::End& end) {
      const Real part = read(end.part);
      return demand(end, nx, ny, centre + part * travel, size + part * growth + radius_);
    };
    return {{at(block_.ends[0]), at(block_.ends[1])}};
  }

  HEADWAY_FORMULA Demand<Real> demand(const SliceBlock::End& end, Real nx, Real ny, Real centre,
                                      Real size) const {
    const auto vertex = [&](int i) { return nx * read(end.x[i]) + ny * read(end.y[i]); };
    const Real a = vertex(0), b = vertex(1), c = vertex(2), d = vertex(3);
    const Real ahead = centre - max(max(a, b), max(c, d));
    const Real behind = min(min(a, b), min(c, d)) - centre;
    const Real xx = read(end.spread_xx), xy = read(end.spread_xy), yy = read(end.spread_yy);
    return {.push_x = xx * nx + xy * ny,
            .push_y = xy * nx + yy * ny,
            .gap = {ahead - size, behind - size},
            .bias = lean_ * (abs(xx) + abs(xy) + abs(yy)),
            .lever = -min(ahead, behind)};
  }

  /// Makes the demands of two axes at right angles as strict as those of any turned pair.
  HEADWAY_FORMULA void pay_for_turn(Demand<Real>& along, Demand<Real>& across) const {
    const Real shrink = Real(0.5) * turn_ * turn_;
    const Real box = max(abs(before_.half_length) + abs(before_.half_width),
                         abs(after_.half_length) + abs(after_.half_width));
    const auto pay = [&](Demand<Real>& own, Real push, Real other_lever, Real other_push) {
      const Real more = turn_ * (other_lever + box) + shrink * own.lever;
      own.gap[0] += more;
      own.gap[1] += more;
      own.bias -= Real(kSectorStretch) * (turn_ * other_push + shrink * push);
    };
    const Real push_along = sqrt(along.push_squared());
    const Real push_across = sqrt(across.push_squared());
    pay(along, push_along, across.lever, push_across);
    pay(across, push_across, along.lever, push_along);
  }

  const SliceBlock& block_;
  int lane_;
  MovingBox<Real> before_;
  MovingBox<Real> after_;
  Real turn_;
  Real lean_;
  Real radius_;
};

}  // namespace headway::kernels
