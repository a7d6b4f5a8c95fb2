#pragma once

#include <gtest/gtest.h>

#include <memory>
#include <string>

#include "kernels/backend.hpp"

namespace headway::kernels {

/// A fixture that runs on each back end and instruction set, and skips those that the machine
/// lacks:
///
///   using Doubling = OnEveryBackend;
///   INSTANTIATE_TEST_SUITE_P(, Doubling, every_backend(), backend_label);
class OnEveryBackend : public testing::TestWithParam<std::string> {
 protected:
  void SetUp() override;
  const Backend& backend() const { return *backend_; }

 private:
  std::unique_ptr<Backend> backend_;
};

inline auto every_backend() {
  return testing::Values("cpu-scalar", "cpu-baseline", "cpu-avx2", "cpu-avx512",
                         "emulated-cuda-forward", "emulated-cuda-reverse", "cuda");
}

std::string backend_label(const testing::TestParamInfo<std::string>& info);

}  // namespace headway::kernels
