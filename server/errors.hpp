#pragma once

#include <stdexcept>

/// Why a call has no answer, beside InputError and bugs.
namespace headway::server {

/// The contract names what was asked for, but this version cannot do it.
class Unimplemented : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The call was cancelled, or ran out of time, before it had anything to say.
class Interrupted : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace headway::server
