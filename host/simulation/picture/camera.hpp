#pragma once

#include <string>

#include "host/simulation/picture/timeline.hpp"

namespace headway {

/// Maps the world to a drawing in metres, with y down, in which the drive goes to the right.
class Camera {
 public:
  /// For a view of `size` pixels.
  Camera(Vec2 size, const Trip& trip, const DriveLog& log);

  const Frame& frame() const { return frame_; }
  Vec2 placed(Vec2 point) const;
  /// In degrees, clockwise.
  double placed(double heading) const;
  /// The metres that `count` pixels span.
  double pixels(double count) const { return count * width_ / size_.x; }

  /// SVG path data.
  std::string data(Polyline points, bool closed = false) const;
  std::string data(const Area& area) const;

  /// The point of the world in the middle of the view.
  Vec2 focus(const Moment& moment) const;
  bool in_view(const Extent& extent, const Moment& moment) const;

 private:
  Vec2 size_;
  Frame frame_;
  double width_;
};

}  // namespace headway
