#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "host/scenario/lane_choice.hpp"

namespace headway {

/// The centre lines of a route's legs, end to end. They jump sideways at each lane change.
class CentreLines {
 public:
  CentreLines(const Scenario& scenario, std::span<const Leg> legs) {
    for (const Leg& leg : legs) {
      lines_.push_back(scenario.lanelets[leg.lanelet].centre_line());
      starts_.push_back(starts_.back() + lines_.back().length());
    }
  }

  const Path& line(std::size_t leg) const { return lines_[leg]; }
  double start_of(std::size_t leg) const { return starts_[leg]; }
  double length() const { return starts_.back(); }

  /// The direction is that of a short chord, so that sideways moves are smooth around corners.
  Frame at(double station) const {
    constexpr double kHalfChord = 2;
    const auto next = std::upper_bound(starts_.begin() + 1, starts_.end() - 1, station);
    const Path& own = lines_[static_cast<std::size_t>(next - starts_.begin()) - 1];
    const double along = station - *std::prev(next);
    const Vec2 chord = own.at(along + kHalfChord).origin - own.at(along - kHalfChord).origin;
    return {own.at(along).origin, direction(heading_of(chord))};
  }

 private:
  std::vector<Path> lines_;
  std::vector<double> starts_{0};
};

}  // namespace headway
