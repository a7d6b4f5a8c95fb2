#include "kernels/integrals/staircase.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

// Mapped through the two distribution functions, mass becomes area in the unit square, and each
// edge a monotonic curve. Green's theorem gives the area as a sum over pieces of those curves, and
// a piece is known to within the box that its ends span. The worst piece is halved, again and
// again.

namespace headway::kernels {
namespace {

constexpr std::size_t kMaxPieces = 1 << 16;

using Range = Interval<double>;

/// A point of the outline, and the ranges of the distribution functions within its slack.
struct Node {
  Corner corner;
  Range u;
  Range v;
};

struct Piece {
  Node from;
  Node to;
  double area;      ///< its term of the sum
  double steps;     ///< the doubt that halving reduces
  double rounding;  ///< the doubt that it does not

  bool operator<(const Piece& other) const { return steps < other.steps; }
};

Range between(double a, double b) { return {std::min(a, b), std::max(a, b)}; }
Range hull(Range a, Range b) { return {std::min(a.low, b.low), std::max(a.high, b.high)}; }
double length(Range a) { return a.high - a.low; }

double overlap(Range a, Range b) {
  return std::max(std::min(a.high, b.high) - std::max(a.low, b.low), 0.0);
}

class Staircase {
 public:
  Staircase(const BetaVariable& x, const BetaVariable& y)
      : x_(x),
        y_(y),
        core_u_{x.cdf(x.core().low), x.cdf(x.core().high)},
        core_v_{y.cdf(y.core().low), y.cdf(y.core().high)} {}

  Node node(const Corner& corner) const {
    const auto range = [](const BetaVariable& variable, double at, double slack) {
      return Range{variable.cdf(at - slack) - variable.cdf_error(),
                   variable.cdf(at + slack) + variable.cdf_error()};
    };
    return {corner, range(x_, corner.at.x, corner.slack.x), range(y_, corner.at.y, corner.slack.y)};
  }

  Piece piece(const Node& from, const Node& to) const {
    const Range u = between(from.u.low, to.u.low);
    const double beneath = (area(u, {-1, from.v.low}) + area(u, {-1, to.v.low})) / 2;
    const double box = area(u, between(from.v.low, to.v.low));
    const double loose_box = area(hull(from.u, to.u), hull(from.v, to.v));
    return {from, to, from.u.low < to.u.low ? -beneath : beneath, box / 2,
            2 * std::max(loose_box - box, 0.0) + 0x1p-48 * length(hull(from.u, to.u))};
  }

 private:
  /// Of a box, without the core.
  double area(Range u, Range v) const {
    return length(u) * length(v) - overlap(u, core_u_) * overlap(v, core_v_);
  }

  const BetaVariable& x_;
  const BetaVariable& y_;
  Range core_u_;
  Range core_v_;
};

Corner halfway(const Corner& a, const Corner& b) {
  return {{(a.at.x + b.at.x) / 2, (a.at.y + b.at.y) / 2}, edge_slack(a, b)};
}

}  // namespace

Enclosure mass_outside_core(const Outline& outline, const BetaVariable& x, const BetaVariable& y,
                            double tolerance, const std::function<bool()>& stop) {
  const Staircase staircase(x, y);
  std::vector<Node> nodes;
  for (const Corner& corner : outline) nodes.push_back(staircase.node(corner));

  std::vector<Piece> heap;
  double steps = 0;
  double rounding = 0;
  const auto add = [&](const Node& from, const Node& to) {
    heap.push_back(staircase.piece(from, to));
    steps += heap.back().steps;
    rounding += heap.back().rounding;
    std::push_heap(heap.begin(), heap.end());
  };
  for (std::size_t i = 0; i < nodes.size(); ++i) add(nodes[i], nodes[(i + 1) % nodes.size()]);

  while (2 * (steps + rounding) > tolerance && steps > rounding / 16 && heap.size() < kMaxPieces) {
    if (heap.size() % 64 == 0 && stop && stop()) break;
    std::pop_heap(heap.begin(), heap.end());
    const Piece worst = heap.back();
    heap.pop_back();
    steps -= worst.steps;
    rounding -= worst.rounding;
    const Node middle = staircase.node(halfway(worst.from.corner, worst.to.corner));
    add(worst.from, middle);
    add(middle, worst.to);
  }

  double area = 0;
  double doubt = 4 * (x.cdf_error() + y.cdf_error());  // of where the core's sides lie
  for (const Piece& piece : heap) {
    area += piece.area;
    doubt += piece.steps + piece.rounding + 0x1p-52 * (std::abs(area) + doubt);
  }
  return Enclosure{std::abs(area), std::abs(area)}.widened(doubt).within({0, 1});
}

}  // namespace headway::kernels
