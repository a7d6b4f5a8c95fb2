#include "tests/kernels/cuda/emulation/emulator.hpp"

#include <cuda_runtime.h>
#include <gmock/gmock.h>

namespace headway::kernels {
namespace {

__global__ void read_previous_thread(bool with_barrier, int stamp, int* out) {
  __shared__ int written[2];
  written[threadIdx.x] = stamp;
  if (with_barrier) __syncthreads();
  if (threadIdx.x == 1) *out = written[0];
}

bool sees_the_write(ThreadOrder order, bool with_barrier) {
  static int stamp = 0;
  static EmulatedDevice device;
  device.order = order;
  select_device(device);
  const cudaLaunchConfig_t config{{1}, {2}, nullptr};
  int seen = 0;
  EXPECT_EQ(cudaLaunchKernelEx(&config, read_previous_thread, with_barrier, ++stamp, &seen),
            cudaSuccess);
  return seen == stamp;
}

TEST(Emulator, ABarrierHoldsInBothOrders) {
  EXPECT_TRUE(sees_the_write(ThreadOrder::kForward, true));
  EXPECT_TRUE(sees_the_write(ThreadOrder::kReverse, true));
}

TEST(Emulator, AMissingBarrierShowsInOneOrder) {
  EXPECT_TRUE(sees_the_write(ThreadOrder::kForward, false));
  EXPECT_FALSE(sees_the_write(ThreadOrder::kReverse, false));
}

}  // namespace
}  // namespace headway::kernels
