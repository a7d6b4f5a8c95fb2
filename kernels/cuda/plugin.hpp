#pragma once

#include "kernels/backend.hpp"

namespace headway::kernels {

/// Loads `lib/libheadway_cuda.so`, from beside the program's `bin/`, if the machine has a driver.
/// Throws a `DeviceError` that says what is missing.
std::unique_ptr<Backend> load_cuda_backend();

}  // namespace headway::kernels
