#include "host/vehicle/controller.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "tests/host/vehicle/trials.hpp"

namespace headway {
namespace {

// With large errors on a tight slalom, any term missing from the control law would show.
TEST(Controller, MakesBothErrorsFollowTheirLinearClosedForms) {
  constexpr double kStep = 0.01;
  Vehicle vehicle = car();
  vehicle.max_steering_rate = 10;
  const Reference reference{
      curve_with([](double s) { return 0.25 * std::cos(0.4 * s); }, 1, 40, 0.05), {3, 1, 4, 6, 8}};
  VehicleState state = start_of(vehicle, reference);
  state.position = state.position + Vec2{0.4, 0.8};
  state.heading += 0.2;

  Footing foot = footing_near(vehicle, reference.curve, state, 0);
  const double bend = reference.curve.at(foot.station).curvature();
  const double advance = std::cos(foot.heading) / (1 - bend * foot.offset);
  const double pole = vehicle.poles.lateral;
  const double y1 = foot.offset;
  const double y2 = std::sin(foot.heading);
  const double y3 = std::cos(foot.heading) * (reference.at(0).curvature - bend * advance);
  const auto offset = [&](double x) {
    return (y1 + (y2 + pole * y1) * x + (y3 + 2 * pole * y2 + pole * pole * y1) * x * x / 2) *
           std::exp(-pole * x);
  };
  const double slow = vehicle.poles.slow;
  const double fast = vehicle.poles.fast;
  const double e = distance_along(reference.curve, 0, foot.station);
  const double u = state.speed * (advance - 1);
  const auto lead = [&](double t) {
    return ((u + fast * e) * std::exp(-slow * t) - (u + slow * e) * std::exp(-fast * t)) /
           (fast - slow);
  };

  double travelled = 0;
  for (int i = 1; i <= 500; ++i) {
    const VehicleState next = track(vehicle, reference, state, (i - 1) * kStep, kStep, {});
    travelled += kStep * (state.speed + next.speed) / 2;
    state = next;
    const double station = reference.profile.at(i * kStep).station;
    foot = footing_near(vehicle, reference.curve, state, station);
    ASSERT_NEAR(foot.offset, offset(travelled), 2e-3);
    ASSERT_NEAR(distance_along(reference.curve, station, foot.station), lead(i * kStep), 5e-4);
  }
}

TEST(Controller, BrakesOnACurveWithNoDirection) {
  const Reference reference{{1, {{}, {}, {}, {}}}, {5, 0, 5, 1, 8}};
  const Command command = control(car(), reference, {.speed = 5}, 0);
  EXPECT_EQ(command.acceleration, -car().family.braking);
  EXPECT_EQ(command.steering_rate, 0);
}

}  // namespace
}  // namespace headway
