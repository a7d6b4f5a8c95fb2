#include "host/vehicle/vehicle.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/input_error.hpp"
#include "host/risk/sweep.hpp"
#include "host/vehicle/response.hpp"
#include "host/vehicle/shipped_files.hpp"
#include "host/vehicle/tube.hpp"
#include "host/vehicle/yaml_section.hpp"

namespace headway {
namespace {

constexpr std::string_view kFormat = "1";
constexpr std::string_view kModel = "kinematic_single_track";

constexpr Range kPositive{1e-3, 1e3};
constexpr Range kNotNegative{0, 1e3};
constexpr Range kSmallAngle{0, 0.5};

Range up_to(double limit) { return {kPositive.lower, limit}; }

/// Requests carry the name, so it must not depend on the file's code page.
std::string read_name(const YamlSection& file) {
  constexpr std::string_view kAllowed =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-";
  std::string name = file.text("name");
  if (name.find_first_not_of(kAllowed) != std::string::npos) {
    file.refuse("name", "expected only ASCII letters, digits, '_', '.' and '-'");
  }
  return name;
}

void read_body(const YamlSection& file, Vehicle& vehicle) {
  const auto body = file.section("body", {"length", "width", "front_axle", "rear_axle"});
  vehicle.length = body.number("length", kPositive);
  vehicle.width = body.number("width", kPositive);
  vehicle.front_axle = body.number("front_axle", up_to(vehicle.length / 2));
  vehicle.rear_axle = body.number("rear_axle", {0, vehicle.length / 2});
}

void read_limits(const YamlSection& file, Vehicle& vehicle) {
  const auto limits = file.section(
      "limits", {"speed", "steering_angle", "steering_rate", "friction", "power_speed"});
  vehicle.max_speed = limits.number("speed", kPositive);
  vehicle.max_steering_angle = limits.number("steering_angle", up_to(1.4));
  vehicle.max_steering_rate = limits.number("steering_rate", kPositive);
  vehicle.friction = limits.number("friction", kPositive);
  vehicle.power_speed = limits.number("power_speed", kPositive);
}

void read_disturbance(const YamlSection& file, Vehicle& vehicle) {
  const auto disturbance = file.section("disturbance", {"acceleration", "steering_angle"});
  vehicle.acceleration_disturbance = disturbance.number("acceleration", kNotNegative);
  vehicle.steering_disturbance = disturbance.number("steering_angle", {0, 0.1});
}

StateError read_state_error(const YamlSection& file) {
  const auto error =
      file.section("state_error", {"position", "heading", "speed", "steering_angle"});
  return {error.number("position", kNotNegative), error.number("heading", kSmallAngle),
          error.number("speed", kNotNegative), error.number("steering_angle", kSmallAngle)};
}

ControllerPoles read_poles(const YamlSection& file) {
  constexpr double kFastest = 50;
  const auto controller = file.section(
      "controller", {"lateral_pole", "slow_longitudinal_pole", "fast_longitudinal_pole"});
  const double slow = controller.number("slow_longitudinal_pole", up_to(kFastest));
  return {controller.number("lateral_pole", up_to(kFastest)), slow,
          controller.number("fast_longitudinal_pole", {slow, kFastest})};
}

std::vector<Timing> read_timings(const YamlSection& family) {
  std::vector<Timing> timings;
  for (const YamlSection& entry : family.sections("timings", {"manoeuvre_time", "lateral_time"})) {
    const double time = entry.number("manoeuvre_time", kNotNegative);
    if (timings.empty() && time != 0) entry.refuse("manoeuvre_time", "the first must be 0");
    if (!timings.empty() && (time == 0 || time < timings.back().manoeuvre_time)) {
      entry.refuse("manoeuvre_time", "must be above 0, and no less than the one before");
    }
    timings.push_back({time, entry.number("lateral_time", kPositive)});
  }
  return timings;
}

FamilyLimits read_family(const YamlSection& family, const Vehicle& vehicle) {
  return {.speed = family.number("speed", up_to(vehicle.max_speed)),
          .acceleration = family.number("acceleration", up_to(vehicle.friction)),
          .braking = family.number("braking", up_to(vehicle.friction)),
          .cornering = family.number("cornering", up_to(vehicle.friction)),
          .curvature = family.number("curvature", kPositive),
          .sharpness = family.number("sharpness", kPositive),
          .yaw_acceleration = family.number("yaw_acceleration", kPositive),
          .offset = family.number("offset", kNotNegative),
          .timings = read_timings(family)};
}

/// Refuses a vehicle that has no tube at rest, in its tightest turn or at its top speed, or that
/// cannot brake from that speed, or not in time.
void check_tube(const Vehicle& vehicle, const YamlSection& file, const YamlSection& section) {
  const FamilyLimits& family = vehicle.family;
  const auto turning = Tube::prove(vehicle, vehicle.state_error, family.curvature, 0);
  const auto cruising = Tube::prove(vehicle, vehicle.state_error, 0, family.speed);
  if (!turning || !cruising) {
    file.refuse("controller",
                "no tracking tube can be proved; lower the disturbance, the state error or the "
                "family's curvature, sharpness or braking, or change the poles");
  }
  if (!cruising->admits({.speed = family.speed, .braking = family.braking})) {
    section.refuse("speed",
                   "braking straight from this speed leaves the controller too little of the "
                   "vehicle's limits; lower the speed, the braking or the poles");
  }
  const double longest =
      std::max(family.timings.back().manoeuvre_time + family.speed / family.braking,
               vehicle.max_speed / family.braking) +
      std::max(turning->settle_time(), cruising->settle_time());
  if (longest > kMaxIntervals * kInterval) {
    section.refuse("timings",
                   fmt::format("the longest plan takes {:.2f} s to stop, and the limit is {:.1f} s",
                               longest, kMaxIntervals * kInterval));
  }
}

void expect(const YamlSection& file, const std::string& key, std::string_view known) {
  const std::string given = file.text(key);
  if (given != known) file.refuse(key, fmt::format("'{}' is unknown; expected {}", given, known));
}

std::vector<Vehicle> read_shipped_vehicles() {
  std::vector<Vehicle> vehicles;
  for (const ShippedFile& file : shipped_files()) {
    vehicles.push_back(read_vehicle(file.text, std::string(file.name)));
  }
  return vehicles;
}

}  // namespace

Vehicle read_vehicle(std::string_view text, const std::string& source) {
  const auto file = YamlSection::parse(text, source);
  // These two come first, because they decide which other keys there are.
  expect(file, "format", kFormat);
  expect(file, "model", kModel);
  file.allow({"format", "name", "model", "body", "limits", "disturbance", "state_error",
              "controller", "families"});

  Vehicle vehicle{.name = read_name(file)};
  read_body(file, vehicle);
  read_limits(file, vehicle);
  read_disturbance(file, vehicle);
  vehicle.state_error = read_state_error(file);
  vehicle.poles = read_poles(file);
  const auto family =
      file.section("families", {"follow_path"})
          .section("follow_path", {"speed", "acceleration", "braking", "cornering", "curvature",
                                   "sharpness", "yaw_acceleration", "offset", "timings"});
  vehicle.family = read_family(family, vehicle);
  vehicle.response = std::make_shared<const TrackingResponse>(enclose_response(vehicle));
  check_tube(vehicle, file, family);
  return vehicle;
}

const Vehicle& shipped_vehicle(std::string_view name) {
  static const std::vector<Vehicle> vehicles = read_shipped_vehicles();
  std::vector<std::string_view> known;
  for (const Vehicle& vehicle : vehicles) {
    if (vehicle.name == name) return vehicle;
    known.push_back(vehicle.name);
  }
  throw InputError("vehicle", fmt::format("'{}' is unknown; the known vehicles are: {}", name,
                                          fmt::join(known, ", ")));
}

}  // namespace headway
