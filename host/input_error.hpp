#pragma once

#include <stdexcept>
#include <string>

namespace headway {

/// A caller's mistake, as opposed to "no solution" or a bug. It reads `place: complaint`.
class InputError : public std::runtime_error {
 public:
  InputError(const std::string& place, const std::string& complaint)
      : std::runtime_error(place + ": " + complaint) {}
};

}  // namespace headway
