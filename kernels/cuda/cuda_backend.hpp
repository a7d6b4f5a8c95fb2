#pragma once

#include "kernels/backend.hpp"

/// The plug-in's one entry point. The caller owns the result. This and the back end's methods throw
/// a `DeviceError` on any fault.
extern "C" [[gnu::visibility("default")]] headway::kernels::Backend* headway_new_cuda_backend();
