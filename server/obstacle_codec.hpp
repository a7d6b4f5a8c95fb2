#pragma once

#include "headway/v1/plan.pb.h"
#include "host/prediction/obstacle.hpp"
#include "server/field.hpp"

namespace headway::server {

/// Validates, and throws InputError. A missing id stays empty.
Obstacle decode_obstacle(const v1::Obstacle& obstacle, const Field& field);

void encode(const Obstacle& obstacle, v1::Obstacle& out);

}  // namespace headway::server
