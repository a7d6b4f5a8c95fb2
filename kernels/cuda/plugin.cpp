#include "kernels/cuda/plugin.hpp"

#include <dlfcn.h>

#include <filesystem>

#include "kernels/cuda/cuda_backend.hpp"

namespace headway::kernels {

std::unique_ptr<Backend> load_cuda_backend() {
  // Neither library is ever unloaded: the CUDA runtime leaves handlers that run at exit.
  if (dlopen("libcuda.so.1", RTLD_LAZY) == nullptr) {
    throw DeviceError("there is no CUDA device: no NVIDIA driver is installed");
  }
  std::error_code ignored;
  const std::filesystem::path plugin =
      std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path().parent_path() / "lib" /
      "libheadway_cuda.so";
  if (!plugin.is_absolute() || !std::filesystem::exists(plugin, ignored)) {
    throw DeviceError(plugin.string() + " is missing: build with nvcc and -DHEADWAY_CUDA=ON");
  }
  void* const library = dlopen(plugin.c_str(), RTLD_NOW);
  void* const entry = library != nullptr ? dlsym(library, "headway_new_cuda_backend") : nullptr;
  if (entry == nullptr)
    throw DeviceError(std::string("cannot load the CUDA back end: ") + dlerror());
  return std::unique_ptr<Backend>(reinterpret_cast<decltype(&headway_new_cuda_backend)>(entry)());
}

}  // namespace headway::kernels
