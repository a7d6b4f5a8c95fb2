#pragma once

#include "kernels/backend.hpp"

namespace headway::kernels {

/// What a device is given.
enum class Offload { kEverything, kLargeWork };

/// Runs on `device` until it throws a `DeviceError`, and from then on, that call included, on
/// `cpu`.
std::unique_ptr<Backend> with_failover(std::unique_ptr<Backend> device,
                                       std::unique_ptr<Backend> cpu, Offload offload,
                                       FaultListener on_fault);

}  // namespace headway::kernels
