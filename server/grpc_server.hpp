#pragma once

#include <memory>
#include <string>

#include "server/service.hpp"

namespace headway::server {

/// Serves a Service over gRPC, with health and reflection, for as long as it lives.
class GrpcServer {
 public:
  /// `address` is HOST:PORT, where port 0 takes a free one. Throws if it cannot listen there.
  GrpcServer(const Service& service, const std::string& address, int workers);
  /// Takes no more calls, gives those in hand a second to finish, and then cancels them.
  ~GrpcServer();

  /// HOST:PORT, with the port that was bound.
  const std::string& address() const { return address_; }

 private:
  struct Running;

  std::unique_ptr<Running> running_;
  std::string address_;
};

}  // namespace headway::server
