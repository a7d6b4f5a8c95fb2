#include "kernels/backend.hpp"

#include "kernels/cuda/plugin.hpp"
#include "kernels/failover.hpp"

namespace headway::kernels {

std::unique_ptr<Backend> make_backend(BackendChoice choice, const FaultListener& on_fault) {
  std::unique_ptr<Backend> cpu = std::move(cpu_backends().back());
  if (choice == BackendChoice::kCpu) return cpu;

  std::unique_ptr<Backend> device;
  try {
    device = load_cuda_backend();
  } catch (const DeviceError&) {
    if (choice == BackendChoice::kCuda) throw;
    return cpu;
  }
  const Offload offload =
      choice == BackendChoice::kCuda ? Offload::kEverything : Offload::kLargeWork;
  return with_failover(std::move(device), std::move(cpu), offload, on_fault);
}

}  // namespace headway::kernels
