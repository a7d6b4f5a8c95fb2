#include "kernels/backend.hpp"

namespace headway::kernels {

std::unique_ptr<Backend> make_backend(BackendChoice choice, const FaultListener& /*on_fault*/) {
  if (choice == BackendChoice::kCuda) throw DeviceError("this build has no CUDA back end");
  return std::move(cpu_backends().back());
}

}  // namespace headway::kernels
