#pragma once

#include <array>
#include <vector>

#include "host/deadline.hpp"
#include "host/planners/cost/pace.hpp"
#include "host/reach/road.hpp"

namespace headway {

/// One number for each of the cost's instants.
using Samples = std::array<float, kCostSamples>;

/// Where the centres of a set of plans may be at each instant, along and across the guide.
struct Whereabouts {
  Samples least_station;
  Samples most_station;
  Samples least_offset;
  Samples most_offset;
};

/// The cost of coming near others. Everybody counts, also those whom the certificate leaves out.
class Proximity {
 public:
  /// Those who stay clear of `stations` are dropped. It stops adding others at the deadline.
  Proximity(const EgoScene& scene, const Guide& guide, const Road& road, Range stations,
            const Deadline& deadline);

  /// The least cost anywhere within `plans`.
  double least(const Whereabouts& plans) const;

 private:
  /// Where the ego's centre would touch one mode, and what that costs.
  struct Neighbour {
    Samples rear, front, right, left;
    Samples contact_rear, contact_front;  // open at the end that the ego cannot drive through to
    Samples headway_weight, contact_weight;
    float per_headway = 0;  // 1 / the gap to keep when behind it
    float per_tailway = 0;  // 1 / the gap to keep when ahead of it
    Extent bounds;          // of the stations and offsets at which it costs anything
  };

  static Neighbour meet(const EgoScene& scene, const Guide& guide, const Forecast& forecast);

  std::vector<Neighbour> neighbours_;
};

}  // namespace headway
