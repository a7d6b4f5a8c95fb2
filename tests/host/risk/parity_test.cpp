#include <gtest/gtest.h>

#include "host/risk/slice_store.hpp"
#include "host/risk/sweep_rows.hpp"
#include "kernels/encounter/encounter.hpp"
#include "tests/host/risk/random_scene.hpp"
#include "tests/kernels/every_backend.hpp"

namespace headway::kernels {
namespace {

using EncounterKernel = OnEveryBackend;

TEST_P(EncounterKernel, AgreesWithScalarDoublesAndKeepsTheThreeBoundsInOrder) {
  const auto scalar = std::move(cpu_backends().front());
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    RandomScenes random(seed);
    const Drive drive = random.drive();
    const auto obstacles = random.obstacles(drive, 2);
    const auto forecasts = forecast(obstacles, drive.frame);
    Sweep sweep = drive.sweep(forecasts.size());
    sweep.excused_from[0] = static_cast<int>(random.uniform(0, 50));
    RiskModel reference(forecasts, reach_of(sweep, 1), 0.01, *scalar, {});
    RiskModel model(forecasts, reach_of(sweep, 1), 0.01, backend(), {});

    const RiskReport expected = reference.report(sweep);
    const RiskReport report = model.report(sweep);
    EXPECT_EQ(report.total.blocked, expected.total.blocked);
    EXPECT_NEAR(report.total.risk, expected.total.risk, 1e-10 * expected.total.risk);
    for (int j = 0; j < drive.intervals; ++j) {
      EXPECT_NEAR(report.by_interval[j], expected.by_interval[j], 1e-10 * expected.by_interval[j]);
    }
    EXPECT_GE(model.bound(sweep, 1).risk, expected.total.risk);
    EXPECT_LE(model.bound(sweep, 1).risk, 1.01 * expected.total.risk + 1.1e-5);
    EXPECT_LE(model.floor(sweep, 1).risk, expected.total.risk);

    for (SweptBox& box : sweep.boxes) box.along_slack = box.across_slack = box.turn_slack = 0.01;
    const double floor = reference.floor(sweep, 1).risk;
    EXPECT_NEAR(model.floor(sweep, 1).risk, floor, 1e-3 * floor + 1e-8);
  }
}

TEST_P(EncounterKernel, AnswersABatchOfSweepsAsItDoesEachAlone) {
  constexpr int kSweeps = 5;
  RandomScenes random(3);
  Drive drive = random.drive();
  const auto obstacles = random.obstacles(drive, 7);
  const SliceStore store =
      lay_out(forecast(obstacles, drive.frame), reach_of(drive.sweep(0), 20), 0.01, {});
  std::vector<SweepRows<float>> sweeps(kSweeps);
  std::vector<int> counted;
  for (int i = 0; i < kSweeps; ++i) {
    drive.speed += 0.5;
    lay_out(drive.sweep(0), 0, sweeps[i]);
    counted.insert(counted.end(), store.tracks.size(), drive.intervals - i);
  }

  const auto sectors = SectorAxes<float>::evenly_spaced();
  const std::size_t tracks = store.tracks.size();
  const auto masses = [&](std::size_t first, std::size_t count) {
    std::vector<EncounterResult> results(count * ((tracks + 2) / 3));
    const Encounter<float> kernel{.rows = static_cast<int>(results.size()),
                                  .tracks_per_row = 3,
                                  .enough = kInfinity,
                                  .blocks = input(store.blocks),
                                  .tracks = input(store.tracks),
                                  .sectors = {&sectors, 1},
                                  .sweeps = {&sweeps[first], count},
                                  .counted = {&counted[first * tracks], count * tracks},
                                  .results = output(results)};
    backend().run(&kernel);
    std::vector<double> found(results.size());
    std::ranges::transform(results, found.begin(), &EncounterResult::mass);
    return found;
  };
  std::vector<double> alone;
  for (int i = 0; i < kSweeps; ++i) std::ranges::copy(masses(i, 1), std::back_inserter(alone));
  EXPECT_EQ(masses(0, kSweeps), alone);
  EXPECT_NE(masses(0, 1), masses(1, 1));
}

INSTANTIATE_TEST_SUITE_P(, EncounterKernel, every_backend(), backend_label);

}  // namespace
}  // namespace headway::kernels
