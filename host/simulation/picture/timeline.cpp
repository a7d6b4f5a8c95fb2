#include "host/simulation/picture/timeline.hpp"

#include <algorithm>

namespace headway {
namespace {

constexpr std::size_t kMostFrames = 240;
constexpr double kLongestPlay = 48;  // s
constexpr double kLastFrameHeld = 1.5;

double play_time(std::span<const Moment> moments) {
  return std::min(moments.back().time - moments.front().time, kLongestPlay);
}

}  // namespace

Timeline::Timeline(const DriveLog& log, std::optional<double> still) {
  const std::size_t stride = still ? 1 : (log.cycles.size() + kMostFrames - 1) / kMostFrames;
  for (std::size_t i = 0; i < log.cycles.size(); i += stride) {
    moments_.push_back({log.cycles[i].time, log.cycles[i].state, &log.cycles[i]});
  }
  moments_.push_back({log.end_time, log.steps.back(), &log.cycles.back()});
  if (still) {
    const auto miss = [&](const Moment& moment) { return std::abs(moment.time - *still); };
    moments_ = {std::ranges::min(moments_, {}, miss)};
  }
}

svg::Node Timeline::moving(svg::Node parent, const char* transform,
                           const std::function<std::string(const Moment&)>& value) const {
  std::vector<std::string> values;
  std::vector<std::string> keys;
  for (std::size_t frame = 0; frame < moments_.size(); ++frame) {
    values.push_back(value(moments_[frame]));
    keys.push_back(key_time(frame));
  }
  const svg::Node group =
      svg::add(parent, "g", {{"transform", fmt::format("{}({})", transform, values.front())}});
  if (std::ranges::count(values, values.front()) == std::ssize(values)) return group;
  repeat(svg::add(group, "animateTransform",
                  {{"attributeName", "transform"},
                   {"type", transform},
                   {"values", fmt::format("{};{}", fmt::join(values, ";"), values.back())},
                   {"keyTimes", fmt::format("{};1", fmt::join(keys, ";"))}}));
  return group;
}

svg::Node Timeline::shown(svg::Node parent, std::size_t first, std::size_t last) const {
  const bool appears = first > 0;
  const bool vanishes = last + 1 < moments_.size();
  if (!appears && !vanishes) return parent;
  const svg::Node group = svg::add(parent, "g", {{"display", appears ? "none" : "inline"}});
  const std::string keys = fmt::format("0{}{}", appears ? ";" + key_time(first) : "",
                                       vanishes ? ";" + key_time(last + 1) : "");
  const std::string values =
      fmt::format("{}inline{}", appears ? "none;" : "", vanishes ? ";none" : "");
  repeat(svg::add(group, "animate",
                  {{"attributeName", "display"},
                   {"calcMode", "discrete"},
                   {"values", values},
                   {"keyTimes", keys}}));
  return group;
}

void Timeline::each_frame(svg::Node parent,
                          const std::function<void(svg::Node, const Moment&)>& draw) const {
  for (std::size_t frame = 0; frame < moments_.size(); ++frame) {
    draw(shown(parent, frame, frame), moments_[frame]);
  }
}

std::string Timeline::key_time(std::size_t frame) const {
  if (frame == 0) return "0";
  const double start = moments_.front().time;
  const double part = (moments_[frame].time - start) / (moments_.back().time - start);
  const double play = play_time(moments_);
  return fmt::format("{:.4f}", part * play / (play + kLastFrameHeld));
}

void Timeline::repeat(svg::Node animation) const {
  animation.append_attribute("dur") =
      (svg::number(play_time(moments_) + kLastFrameHeld) + "s").c_str();
  animation.append_attribute("repeatCount") = "indefinite";
}

}  // namespace headway
