#pragma once

#include "kernels/array.hpp"
#include "kernels/encounter/track_pass.hpp"

namespace headway::kernels {

/// Bounds the probability that each of a batch of sweeps meets the tracks of one scene, leaving out
/// the tails beyond their cuts. A row is one sweep against `tracks_per_row` consecutive tracks.
template <class Precision>
struct Encounter {
  using Scalar = Precision;
  static constexpr bool kLanesWithinRow = true;

  int rows = 0;
  int tracks_per_row = 1;
  /// The rounding margin as a share of the coordinates: above zero to round up, below to round
  /// down.
  Scalar lean = 0;
  double enough = 0;  ///< a row may stop at any mass above this

  Array<const SliceBlock> blocks;
  Array<const Track> tracks;
  Array<const SectorAxes<Scalar>> sectors;  ///< one
  Array<const SweepRows<Scalar>> sweeps;
  Array<const int> counted;        ///< by sweep and track: the intervals before this one count
  Array<EncounterResult> results;  ///< by row: the first sweep's rows come first
  /// By row, where `tracks_per_row` is 1. Empty if they are not wanted.
  Array<IntervalResults> intervals;

  void for_each_array(auto&& visit) {
    visit(blocks), visit(tracks), visit(sectors), visit(sweeps), visit(counted);
    visit(results), visit(intervals);
  }

  template <class Real>
  HEADWAY_FORMULA void compute(int row) const {
    const int track_count = static_cast<int>(tracks.size);
    const int rows_per_sweep = (track_count + tracks_per_row - 1) / tracks_per_row;
    const int sweep = row / rows_per_sweep;
    const int first = row % rows_per_sweep * tracks_per_row;

    TrackPass<Real> pass(blocks.data, sweeps.data[sweep], *sectors.data, lean,
                         intervals.size > 0 ? intervals.data + row : nullptr);
    double mass = 0;
    for (int i = first; i < first + tracks_per_row && i < track_count && mass <= enough; ++i) {
      const Track& track = tracks.data[i];
      mass += track.weight * pass.probability(track, counted.data[sweep * track_count + i]);
    }
    results.data[row] = {mass, pass.blocked()};
  }
};

}  // namespace headway::kernels
