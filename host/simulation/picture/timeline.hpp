#pragma once

#include <functional>
#include <optional>

#include "host/simulation/drive.hpp"
#include "host/simulation/picture/svg.hpp"

namespace headway {

/// One frame of a picture.
struct Moment {
  double time = 0;
  VehicleState ego;
  const Cycle* cycle = nullptr;  ///< the plan in force
};

/// The frames of a picture, and the SMIL that plays them. A renderer that ignores SMIL shows the
/// first. A long drive gets no more frames than a short one, and plays faster.
class Timeline {
 public:
  /// With `still`, the one frame nearest to that time. `log` must outlive it.
  Timeline(const DriveLog& log, std::optional<double> still);

  std::span<const Moment> moments() const { return moments_; }

  /// A group under `parent` with a smoothly changing transform, such as "translate" or "rotate".
  svg::Node moving(svg::Node parent, const char* transform,
                   const std::function<std::string(const Moment&)>& value) const;
  /// A group under `parent` that shows in the frames from `first` to `last`.
  svg::Node shown(svg::Node parent, std::size_t first, std::size_t last) const;
  /// Has `draw` fill a group for each frame, which shows in that frame alone.
  void each_frame(svg::Node parent,
                  const std::function<void(svg::Node, const Moment&)>& draw) const;

 private:
  std::string key_time(std::size_t frame) const;
  void repeat(svg::Node animation) const;

  std::vector<Moment> moments_;
};

}  // namespace headway
