#pragma once

// g++ 12 takes the deliberately undefined registers in its own AVX-512 header for mistakes.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <xsimd/xsimd.hpp>
#pragma GCC diagnostic pop

#include "kernels/number.hpp"

namespace headway::kernels {

/// Lets formulas run on xsimd packs, whose mathematics they find by argument-dependent look-up.
template <class T, class Architecture>
struct Lanes<xsimd::batch<T, Architecture>> {
  using Pack = xsimd::batch<T, Architecture>;
  using Scalar = T;
  static constexpr int kCount = Pack::size;

  static Pack load(const T* from) { return Pack::load_unaligned(from); }
  static void store(T* to, Pack value) { value.store_unaligned(to); }
  static T sum(Pack value) { return xsimd::hadd(value); }

  static Pack gather(const T* from, const int* rows) {
    return gather(from, rows, std::make_index_sequence<kCount>());
  }

 private:
  template <std::size_t... Lane>
  static Pack gather(const T* from, const int* rows, std::index_sequence<Lane...> /*lanes*/) {
    const T values[] = {from[rows[Lane]]...};
    return load(values);
  }
};

}  // namespace headway::kernels
