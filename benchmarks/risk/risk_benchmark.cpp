// The risk model on a three-lane road, for each instruction set and for growing traffic.

#include <benchmark/benchmark.h>

#include <random>

#include "host/risk/risk_model.hpp"
#include "kernels/backend.hpp"

namespace headway {
namespace {

constexpr int kIntervals = 60;
constexpr double kLaneWidth = 3.7;
constexpr double kSpeed = 25;
constexpr double kMaxRisk = 0.01;

/// Cars about 30 m apart in each lane, with the ego in a gap of the middle one.
std::vector<Obstacle> traffic(int cars, int modes) {
  std::mt19937_64 random(1);
  std::uniform_real_distribution<> noise(-1, 1);
  std::vector<Obstacle> obstacles(cars, {.shape = Box{4.8, 1.9}, .coherent = true});
  for (int car = 0; car < cars; ++car) {
    const int row = car / 3;
    const int lane = car % 3 - 1;
    const Vec2 start{30 * (row - 2.5) + 10 * lane + 3 * noise(random), kLaneWidth * lane};
    for (int mode = 0; mode < modes; ++mode) {
      const Vec2 velocity{kSpeed + lane + noise(random), 0};
      Mode& future = obstacles[car].modes.emplace_back(Mode{.weight = 1.0 / modes});
      for (int i = 0; i <= kIntervals; ++i) {
        const double time = i * kInterval;
        future.states.push_back({time, start + time * velocity, 0.01 * noise(random)});
      }
    }
  }
  return obstacles;
}

struct Road {
  std::vector<Obstacle> obstacles;
  std::vector<Forecast> forecasts;
  std::vector<Extent> reach;
  Sweep plan;  ///< keeps its speed and drifts 0.6 m towards the next lane
  Sweep plans;

  explicit Road(const benchmark::State& state)
      : obstacles(traffic(static_cast<int>(state.range(0)), static_cast<int>(state.range(1)))),
        forecasts(forecast(obstacles, {})),
        plan{.excused_from = std::vector<int>(forecasts.size(), kMaxIntervals)},
        plans(plan) {
    for (int i = 0; i <= kIntervals; ++i) {
      const double time = i * kInterval;
      const Frame centre{{kSpeed * time, 0.1 * time}};
      plan.boxes.push_back({centre, 2.4, 0.95});
      plans.boxes.push_back({centre, 2.4, 0.95, 0.02 * time, 0.02, 0.001});
      const Range ahead{std::min(kSpeed * time / 2, 40.0), kSpeed * time + time * time};
      if (i < kIntervals) reach.push_back({ahead.widened(6), Range::around(0, 1.5 * kLaneWidth)});
    }
  }

  RiskModel model(const kernels::Backend& backend) const {
    return {forecasts, reach, kMaxRisk, backend, {}};
  }
};

template <class Work>
benchmark::internal::Benchmark* add(const std::string& name, const kernels::Backend& backend,
                                    Work work) {
  const auto measure = [&backend, work](benchmark::State& state) {
    const Road road(state);
    RiskModel model = road.model(backend);
    while (state.KeepRunning()) benchmark::DoNotOptimize(work(road, model));
    state.counters["risk"] = model.report(road.plan).total.risk;
  };
  return benchmark::RegisterBenchmark((name + "/" + backend.name()).c_str(), measure)
      ->ArgNames({"cars", "modes"})
      ->Args({25, 1})
      ->Unit(benchmark::kMicrosecond);
}

void add_all(const kernels::Backend& backend, bool widest) {
  auto* bound =
      add("bound", backend, [](auto& road, auto& model) { return model.bound(road.plan, 1); });
  add("floor", backend, [](auto& road, auto& model) { return model.floor(road.plans, 1); });
  add("report", backend, [](auto& road, auto& model) { return model.report(road.plan); });
  if (!widest) return;
  bound->Args({1000, 1})->Args({1000, 25});
  add("forecast", backend, [](auto& road, auto&) { return forecast(road.obstacles, {}); });
  add("construct", backend, [&](auto& road, auto&) { return road.model(backend); })
      ->Args({1000, 1})
      ->Args({1000, 25});
}

}  // namespace
}  // namespace headway

int main(int argc, char** argv) {
  const auto backends = headway::kernels::cpu_backends();
  for (const auto& backend : backends) headway::add_all(*backend, backend == backends.back());
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
