#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace headway::server {

/// Runs jobs in the order of their arrival. Its destructor waits for all of them.
class WorkerPool {
 public:
  explicit WorkerPool(int workers);

  /// `job` must not throw.
  void submit(std::function<void()> job);

 private:
  void work(const std::stop_token& stop);

  std::mutex mutex_;
  std::condition_variable_any wake_;
  std::deque<std::function<void()>> jobs_;
  std::vector<std::jthread> workers_;  // last, so that they are joined before the rest goes
};

}  // namespace headway::server
