#pragma once

#include <cstdlib>
#include <filesystem>

namespace headway {

/// The folder of reference answers and public data. A test skips where it does not exist.
inline std::filesystem::path data_folder() {
  const char* const chosen = std::getenv("HEADWAY_DATA");
  return chosen != nullptr ? std::filesystem::path(chosen)
                           : std::filesystem::path(HEADWAY_SOURCE_DIR) / ".." / "shared";
}

}  // namespace headway
