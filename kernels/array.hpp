#pragma once

#include <cstddef>

namespace headway::kernels {

/// Memory that a kernel reads (`Array<const T>`) or overwrites (`Array<T>`), and does not own.
/// A device copies the first kind in before a launch and the second kind out after it.
template <class T>
struct Array {
  T* data = nullptr;
  std::size_t size = 0;
};

template <class Container>
auto input(const Container& values) {
  return Array<const typename Container::value_type>{values.data(), values.size()};
}

template <class Container>
auto output(Container& values) {
  return Array<typename Container::value_type>{values.data(), values.size()};
}

}  // namespace headway::kernels
