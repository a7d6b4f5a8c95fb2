#pragma once

#include "headway/v1/geometry.pb.h"
#include "host/geometry/range.hpp"
#include "host/geometry/shape.hpp"
#include "host/prediction/obstacle.hpp"
#include "server/field.hpp"

/// geometry.proto to and from the host's types. Decoding validates, and throws InputError.
namespace headway::server {

using WirePoints = google::protobuf::RepeatedPtrField<v1::Point>;

Vec2 decode_point(const v1::Point& point, const Field& field);
/// Each end that is given must be within `limits`. An absent one is that of `open`.
Range decode_range(const v1::Range& range, Range limits, Range open, const Field& field);
Symmetric2 decode_covariance(const v1::Covariance& covariance, const Field& field);
Polyline decode_polyline(const v1::Polyline& polyline, const Field& field);
Polygon decode_polygon(const v1::Polygon& polygon, const Field& field);
Shape decode_shape(const v1::Shape& shape, const Field& field);

void encode(Vec2 point, v1::Point& out);
void encode(const Polyline& points, WirePoints& out);
/// An infinite end is left absent.
void encode(Range range, v1::Range& out);
void encode(const Symmetric2& covariance, v1::Covariance& out);
void encode(const Shape& shape, v1::Shape& out);

}  // namespace headway::server
