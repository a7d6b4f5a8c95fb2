#pragma once

#include "server/call.hpp"

namespace headway::kernels {
class Backend;
}

namespace headway::v1 {
class BoundRiskRequest;
class BoundRiskResponse;
class PlanRequest;
class PlanResponse;
}  // namespace headway::v1

namespace headway::server {

/// headway.v1.Planner without a transport: the gRPC server and the in-process client both call it,
/// from any number of threads. A call that has no answer throws InputError, or one of errors.hpp.
class Service {
 public:
  /// Loads the default vehicle, so that no request's budget pays for that.
  explicit Service(const kernels::Backend& backend);

  void answer(const v1::PlanRequest& request, const Call& call, v1::PlanResponse& response) const;
  void answer(const v1::BoundRiskRequest& request, const Call& call,
              v1::BoundRiskResponse& response) const;

 private:
  const kernels::Backend& backend_;
};

}  // namespace headway::server
