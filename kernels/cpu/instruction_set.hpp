#pragma once

#include "kernels/catalogue.hpp"

namespace headway::kernels {

/// Computes the rows from `begin` up to `end` on the calling thread.
using ComputeRows = void(const AnyKernel& kernel, int begin, int end);

// instruction_set.cpp is compiled once for each of these. The last two exist on x86-64 alone.
ComputeRows compute_scalar;
ComputeRows compute_baseline;
ComputeRows compute_avx2;
ComputeRows compute_avx512;

}  // namespace headway::kernels
