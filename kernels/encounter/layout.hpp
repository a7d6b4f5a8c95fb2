#pragma once

// What the encounter kernel reads and writes. docs/risk-bound.md gives the argument.

namespace headway::kernels {

/// Consecutive intervals that are stored side by side: a multiple of every pack's width.
inline constexpr int kBlockWidth = 16;
inline constexpr int kMostIntervals = 128;
inline constexpr int kSliceVertices = 4;
inline constexpr int kSliceAxes = 4;

/// The plane of `z` is cut into equal sectors, in opposite pairs. Depth in a sector is measured
/// along its middle, so a point's length is from 1 to `kSectorStretch` times its depth.
inline constexpr int kSectorPairs = 16;
inline constexpr double kSectorSlope = 0.09849140335716425;  ///< tan(pi / 32)
inline constexpr double kSectorStretch = 1.005;              ///< over 1 / cos(pi / 32)

/// A slice is a convex piece of an uncertain body during part of one interval. The piece, moved by
/// `spread * z`, lies within `radius` of the blend of its two ends. Lane `i` of a block holds a
/// slice of interval `first_interval + i`, or none.
struct alignas(64) SliceBlock {
  using Row = float[kBlockWidth];

  struct End {
    Row part;  ///< of the interval that has passed, from 0 to 1
    Row x[kSliceVertices];
    Row y[kSliceVertices];
    Row spread_xx, spread_xy, spread_yy;
  };

  int first_interval;
  int axis_count;  ///< the most that any lane needs
  /// The interval of each lane, or `kMostIntervals` if it holds no slice.
  alignas(64) Row interval;
  /// A box that holds the piece for every `z` within the track's cut.
  Row lower_x, upper_x, lower_y, upper_y;
  /// The box's sides move by no more than a metre for this much more of `z`.
  Row depth_per_x, depth_per_y;

  Row radius;
  Row magnitude;  ///< of its coordinates, to which their rounding errors are proportional
  Row certain;    ///< 1 if it must not be touched, else 0
  Row axis_x[kSliceAxes];
  Row axis_y[kSliceAxes];
  End ends[2];
};

/// The slices that share one standard normal `z`: throughout if `coherent`, else for an interval.
struct Track {
  int first_block = 0;  ///< its blocks are in order of their first interval
  int end_block = 0;
  double weight = 0;
  float cut = 0;  ///< the kernel leaves out every `z` that is this long or longer
  bool coherent = false;
};

/// A moving box, at the instants between the intervals. Negative half sizes are allowed.
template <class Scalar>
struct alignas(64) SweepRows {
  using Row = Scalar[kMostIntervals + kBlockWidth];

  Row x, y;
  Row axis_x, axis_y;
  Row half_length, half_width;
  /// The result is to hold for any axis within this many radians as a direction of separation.
  Row turn;
};

struct EncounterResult {
  double mass = 0;       ///< the sum of weight times probability
  bool blocked = false;  ///< a certain slice may be touched
};

/// One track's figures for each interval, without its weight.
struct IntervalResults {
  double mass[kMostIntervals];
  /// A collision needs a `z` that is at least this much longer than the cut, or lies in `mass`.
  double clearance[kMostIntervals];
};

}  // namespace headway::kernels
