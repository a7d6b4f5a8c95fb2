#include "server/geometry_codec.hpp"

#include <fmt/core.h>

#include <cmath>

#include "host/geometry/self_crossing.hpp"

namespace headway::server {
namespace {

Box decode_box(const v1::Box& box, const Field& field) {
  field.check_known(box);
  return {(field / "length").number(box.length(), limits::kSize),
          (field / "width").number(box.width(), limits::kSize)};
}

Circle decode_circle(const v1::Circle& circle, const Field& field) {
  field.check_known(circle);
  return {(field / "radius").number(circle.radius(), limits::kSize)};
}

}  // namespace

Vec2 decode_point(const v1::Point& point, const Field& field) {
  field.check_known(point);
  return {(field / "x").number(point.x(), limits::kCoordinate),
          (field / "y").number(point.y(), limits::kCoordinate)};
}

Range decode_range(const v1::Range& range, Range limits, Range open, const Field& field) {
  field.check_known(range);
  const auto lower = (field / "lower").number_if(range.has_lower(), range.lower(), limits);
  const auto upper = (field / "upper").number_if(range.has_upper(), range.upper(), limits);
  if (lower && upper && *lower > *upper) {
    field.fail(fmt::format("lower ({}) is above upper ({})", *lower, *upper));
  }
  return {lower.value_or(std::min(open.lower, upper.value_or(kInfinity))),
          upper.value_or(open.upper)};
}

Symmetric2 decode_covariance(const v1::Covariance& covariance, const Field& field) {
  field.check_known(covariance);
  const Symmetric2 c{(field / "xx").number(covariance.xx(), limits::kCovariance),
                     (field / "xy").number(covariance.xy(), limits::kCovariance),
                     (field / "yy").number(covariance.yy(), limits::kCovariance)};
  const double trace = c.xx + c.yy;
  const double least_eigenvalue = (trace - std::hypot(c.xx - c.yy, 2 * c.xy)) / 2;
  if (least_eigenvalue < -limits::kCovarianceRounding * trace) {
    field.fail("not positive semidefinite");
  }
  return c;
}

Polyline decode_polyline(const v1::Polyline& polyline, const Field& field) {
  field.check_known(polyline);
  return (field / "points").list(polyline.points(), limits::kPolylinePoints, decode_point);
}

Polygon decode_polygon(const v1::Polygon& polygon, const Field& field) {
  field.check_known(polygon);
  Polygon decoded{(field / "points").list(polygon.points(), limits::kPolygonPoints, decode_point)};
  if (const auto crossing = find_self_crossing(decoded)) {
    field.fail(fmt::format("crosses itself: the edge from points[{}] meets that from points[{}]",
                           crossing->first, crossing->second));
  }
  return decoded;
}

Shape decode_shape(const v1::Shape& shape, const Field& field) {
  field.check_known(shape);
  if (shape.has_box()) return decode_box(shape.box(), field / "box");
  if (shape.has_circle()) return decode_circle(shape.circle(), field / "circle");
  if (shape.has_polygon()) return decode_polygon(shape.polygon(), field / "polygon");
  field.fail("needs a box, a circle or a polygon");
}

void encode(Vec2 point, v1::Point& out) {
  out.set_x(point.x);
  out.set_y(point.y);
}

void encode(const Polyline& points, WirePoints& out) {
  out.Reserve(static_cast<int>(points.size()));
  for (const Vec2 point : points) encode(point, *out.Add());
}

void encode(Range range, v1::Range& out) {
  if (range.lower != -kInfinity) out.set_lower(range.lower);
  if (range.upper != kInfinity) out.set_upper(range.upper);
}

void encode(const Symmetric2& covariance, v1::Covariance& out) {
  out.set_xx(covariance.xx);
  out.set_xy(covariance.xy);
  out.set_yy(covariance.yy);
}

void encode(const Shape& shape, v1::Shape& out) {
  if (const auto* box = std::get_if<Box>(&shape)) {
    out.mutable_box()->set_length(box->length);
    out.mutable_box()->set_width(box->width);
  } else if (const auto* circle = std::get_if<Circle>(&shape)) {
    out.mutable_circle()->set_radius(circle->radius);
  } else {
    encode(std::get<Polygon>(shape).points, *out.mutable_polygon()->mutable_points());
  }
}

}  // namespace headway::server
