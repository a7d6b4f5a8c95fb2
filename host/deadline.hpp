#pragma once

#include <atomic>
#include <chrono>

namespace headway {

/// When work must stop: at a point in time, or as soon as a flag is raised. The default is never.
struct Deadline {
  using Clock = std::chrono::steady_clock;

  Clock::time_point time = Clock::time_point::max();
  const std::atomic<bool>* cancelled = nullptr;

  bool passed() const {
    return (cancelled != nullptr && cancelled->load(std::memory_order_relaxed)) ||
           Clock::now() >= time;
  }
};

}  // namespace headway
