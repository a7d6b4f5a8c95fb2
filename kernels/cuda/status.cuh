#pragma once

#include <cuda_runtime.h>

#include <string>

#include "kernels/backend.hpp"

namespace headway::kernels {

inline void check(cudaError_t status, const char* action) {
  if (status == cudaSuccess) return;
  throw DeviceError(std::string("CUDA could not ") + action + ": " + cudaGetErrorString(status));
}

}  // namespace headway::kernels
