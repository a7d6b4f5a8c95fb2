# A mid-size car, with the figures of CommonRoad's vehicle type 2. Units are SI, angles radians.
# docs/vehicle.md explains every key.
format: 1
name: car
model: kinematic_single_track

body:
  length: 4.508
  width: 1.610
  front_axle: 1.156
  rear_axle: 1.423

limits:
  speed: 50.8
  steering_angle: 1.066
  steering_rate: 0.4
  friction: 11.5
  power_speed: 7.319

disturbance:
  acceleration: 0.2
  steering_angle: 0.001

state_error:
  position: 0.03
  heading: 0.005
  speed: 0.05
  steering_angle: 0.001

controller:
  lateral_pole: 0.17
  slow_longitudinal_pole: 0.75
  fast_longitudinal_pole: 2.5

families:
  follow_path:
    speed: 40
    acceleration: 4
    braking: 8
    cornering: 7
    curvature: 0.3
    sharpness: 0.2
    yaw_acceleration: 3.5
    offset: 8
    timings:
      - {manoeuvre_time: 0, lateral_time: 2}
      - {manoeuvre_time: 0.5, lateral_time: 3}
      - {manoeuvre_time: 1, lateral_time: 1.2}
      - {manoeuvre_time: 1, lateral_time: 2.4}
      - {manoeuvre_time: 1.5, lateral_time: 1.6}
      - {manoeuvre_time: 1.5, lateral_time: 4}
      - {manoeuvre_time: 2, lateral_time: 2}
      - {manoeuvre_time: 3, lateral_time: 3}
      - {manoeuvre_time: 4.5, lateral_time: 4.5}
