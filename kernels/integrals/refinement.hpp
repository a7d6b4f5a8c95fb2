#pragma once

#include <algorithm>
#include <cstdint>
#include <type_traits>
#include <vector>

#include "kernels/integrals/bound_triangles.hpp"
#include "kernels/integrals/enclosure.hpp"
#include "kernels/integrals/mesh_integral.hpp"
#include "kernels/integrals/split_triangles.hpp"

namespace headway::kernels {

/// Sums of `BoundTriangles`' columns, apart for the triangles that are done and those to be split.
struct Tally {
  double settled_lower, settled_upper;
  double open_lower, open_upper;
  double crack;  ///< of both

  friend HEADWAY_FORMULA Tally operator+(const Tally& a, const Tally& b) {
    return {a.settled_lower + b.settled_lower, a.settled_upper + b.settled_upper,
            a.open_lower + b.open_lower, a.open_upper + b.open_upper, a.crack + b.crack};
  }
};

/// Whether a triangle's bounds are too far apart.
template <class T>
struct IsOpen {
  const T* bounds;
  std::size_t rows;
  T threshold;

  HEADWAY_FORMULA T get(TriangleBound column, int row) const { return bounds[column * rows + row]; }
  HEADWAY_FORMULA bool operator()(int row) const {
    return get(kUpperMass, row) - get(kLowerMass, row) > threshold;
  }
};

template <class T>
struct TallyOf {
  IsOpen<T> is_open;

  HEADWAY_FORMULA Tally operator()(int row) const {
    const double open = is_open(row);  // a factor, because a branch would be unpredictable
    const double lower = is_open.get(kLowerMass, row);
    const double upper = is_open.get(kUpperMass, row);
    return {lower - open * lower, upper - open * upper, open * lower, open * upper,
            is_open.get(kCrackMass, row)};
  }
};

/// The adaptive grid, whose mesh stays in the memory of a `Worker` from start to end. That offers:
///
///   allocate<T>(size)                memory with a `get()`, to be released in reverse order
///   upload(to, vector)
///   launch(kernel)                   on arrays in its own memory
///   sum(rows, function)              of the function's values
///   compact(rows, predicate, out)    lists the rows that pass, in order, and counts them
template <class Worker, class T, class Marginal>
class Refinement {
 public:
  Refinement(Worker& worker, const MeshIntegral& integral, const std::array<Marginal, 2>& marginals)
      : worker_(worker), integral_(integral), marginals_(marginals) {}

  Enclosure run() {
    const std::size_t rows = integral_.triangles.size();
    std::vector<T> columns(kMeshColumns * rows);
    for (std::size_t row = 0; row < rows; ++row) {
      for (std::size_t i = 0; i < 3; ++i) {
        columns[i * rows + row] = static_cast<T>(integral_.triangles[row][i].x);
        columns[(3 + i) * rows + row] = static_cast<T>(integral_.triangles[row][i].y);
      }
    }
    const auto mesh = worker_.template allocate<T>(columns.size());
    worker_.upload(mesh.get(), columns);
    return refine({mesh.get(), columns.size()}, {integral_.tolerance, kMaxTriangles, kMaxDepth});
  }

 private:
  static constexpr std::int64_t kMaxTriangles = std::int64_t{1} << 25;
  static constexpr int kMaxDepth = 24;
  /// More open triangles than this are refined a batch at a time, which bounds the memory.
  static constexpr int kBatch = 8192;

  struct Allowance {
    double width;
    std::int64_t triangles;
    int depth;
  };

  Enclosure refine(Array<const T> mesh, Allowance allowance) {
    const std::size_t size = mesh.size / kMeshColumns;
    const int rows = static_cast<int>(size);
    const auto bounds = worker_.template allocate<T>(kTriangleBounds * size);
    worker_.launch(BoundTriangles<T, Marginal>{
        rows, marginals_[0], marginals_[1], mesh, {bounds.get(), kTriangleBounds * size}});
    triangles_ += rows;

    // The triangles that settle now take at most half of the width.
    const IsOpen<T> is_open{bounds.get(), size, static_cast<T>(allowance.width / (2 * rows))};
    const Tally tally = worker_.sum(rows, TallyOf<T>{is_open});
    const Enclosure settled{tally.settled_lower, tally.settled_upper};
    const Enclosure coarse = settled + Enclosure{tally.open_lower, tally.open_upper};
    const double of_corners = allowance.depth == kMaxDepth ? tally.crack : 0;
    const double rounding = of_corners + (rows + 8) * 0x1p-52 * coarse.upper;
    const Enclosure whole = coarse.widened(rounding);
    if (!(whole.width() > allowance.width) || allowance.depth == 0) return whole;

    const auto open = worker_.template allocate<int>(size);
    const int count = worker_.compact(rows, is_open, open.get());
    const std::int64_t last_triangle = triangles_ - rows + allowance.triangles;
    if (count == 0 || triangles_ + 4 * std::int64_t{count} > last_triangle) return whole;

    Enclosure fine = settled.widened(tally.crack + rounding);
    if (std::is_same_v<T, float> && fine.width() > allowance.width) return whole;  // left to double
    for (int done = 0; done < count; done += kBatch) {
      if (integral_.stop && integral_.stop()) return whole;
      const int batch = std::min(kBatch, count - done);
      const Allowance share{std::max(allowance.width - fine.width(), 0.0) * batch / (count - done),
                            (last_triangle - triangles_) * batch / (count - done),
                            allowance.depth - 1};
      fine = fine + split_and_refine(mesh, open.get() + done, batch, share);
    }
    return fine.within(whole);
  }

  Enclosure split_and_refine(Array<const T> mesh, const int* chosen, int rows,
                             Allowance allowance) {
    const auto count = static_cast<std::size_t>(rows);
    const std::size_t size = 4 * count * kMeshColumns;
    const auto children = worker_.template allocate<T>(size);
    worker_.launch(SplitTriangles<T>{rows, {chosen, count}, mesh, {children.get(), size}});
    return refine({children.get(), size}, allowance);
  }

  Worker& worker_;
  const MeshIntegral& integral_;
  std::array<Marginal, 2> marginals_;
  std::int64_t triangles_ = 0;
};

/// In single precision where its rounding leaves room for the tolerance, and otherwise in double.
template <class Worker>
Enclosure integrate_on(Worker& worker, const MeshIntegral& integral) {
  constexpr double kFinestInFloat = 3e-4;
  if (integral.triangles.empty()) return {};
  return std::visit(
      [&]<class Marginal>(const std::array<Marginal, 2>& marginals) {
        Enclosure mass{0, 1};
        if (integral.fits_float && integral.tolerance >= kFinestInFloat) {
          mass =
              Refinement<Worker, float, Marginal>(worker, integral, marginals).run().within(mass);
          if (mass.width() <= integral.tolerance) return mass;
        }
        return Refinement<Worker, double, Marginal>(worker, integral, marginals).run().within(mass);
      },
      integral.marginals);
}

}  // namespace headway::kernels
