#pragma once

#include "kernels/array.hpp"
#include "kernels/number.hpp"

namespace headway::kernels {

/// A mesh is six columns: the x of each triangle's three corners, then the y.
inline constexpr int kMeshColumns = 6;

/// Cuts each chosen triangle in four, by halving it across its longest side and its halves across
/// theirs. Slender triangles grow stouter that way.
template <class T>
struct SplitTriangles {
  using Scalar = T;

  int rows = 0;
  Array<const int> chosen;  ///< a row of `parents` for each row
  Array<const T> parents;
  Array<T> children;  ///< a mesh of `4 * rows` triangles

  void for_each_array(auto&& visit) { visit(chosen), visit(parents), visit(children); }

  template <class Real>
  HEADWAY_FORMULA void compute(int row) const {
    const std::size_t stride = parents.size / kMeshColumns;
    const auto corner = [&](int i) {
      return Vertex<Real>{gather<Real>(parents.data + i * stride, chosen.data + row),
                          gather<Real>(parents.data + (3 + i) * stride, chosen.data + row)};
    };
    const Cut<Real> halves = cut(corner(0), corner(1), corner(2));
    put(row, cut(halves.apex, halves.left, halves.middle));
    put(row + 2 * rows, cut(halves.apex, halves.middle, halves.right));
  }

 private:
  template <class Real>
  struct Vertex {
    Real x;
    Real y;
  };

  /// A triangle, and the middle of its longest side.
  template <class Real>
  struct Cut {
    Vertex<Real> apex, left, middle, right;
  };

  template <class Real>
  static HEADWAY_FORMULA Cut<Real> cut(Vertex<Real> a, Vertex<Real> b, Vertex<Real> c) {
    using V = Vertex<Real>;
    const auto squared = [](V p, V q) {
      return (p.x - q.x) * (p.x - q.x) + (p.y - q.y) * (p.y - q.y);
    };
    const Real facing_a = squared(b, c);
    const Real facing_b = squared(c, a);
    const Real facing_c = squared(a, b);
    const auto apex_is_a = facing_a >= max(facing_b, facing_c);
    const auto b_before_c = facing_b >= facing_c;
    const auto pick = [&](V if_a, V if_b, V if_c) {
      return V{select(apex_is_a, if_a.x, select(b_before_c, if_b.x, if_c.x)),
               select(apex_is_a, if_a.y, select(b_before_c, if_b.y, if_c.y))};
    };
    const V left = pick(b, c, a);
    const V right = pick(c, a, b);
    const V middle{Real(0.5) * (left.x + right.x), Real(0.5) * (left.y + right.y)};
    return {pick(a, b, c), left, middle, right};
  }

  template <class Real>
  HEADWAY_FORMULA void put(int row, const Cut<Real>& halves) const {
    const std::size_t stride = children.size / kMeshColumns;
    const auto put_corner = [&](int i, Vertex<Real> first, Vertex<Real> second) {
      T* const x = children.data + i * stride + row;
      T* const y = x + 3 * stride;
      store(x, first.x), store(x + rows, second.x);
      store(y, first.y), store(y + rows, second.y);
    };
    put_corner(0, halves.apex, halves.apex);
    put_corner(1, halves.left, halves.middle);
    put_corner(2, halves.middle, halves.right);
  }
};

}  // namespace headway::kernels
