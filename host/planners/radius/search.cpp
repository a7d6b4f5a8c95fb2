#include "host/planners/radius/search.hpp"

#include <algorithm>
#include <array>

namespace headway {
namespace {

constexpr double kFinestSpeed = 2e-3;   // m/s
constexpr double kFinestOffset = 1e-3;  // m
constexpr double kSlenderest = 24;      // ratio of a cell's sides
constexpr std::size_t kMostWaiting = 200'000;

std::optional<Cell> warm_start(const Problem& problem, const Family& family) {
  const std::vector<double>& previous = problem.warm_start;
  if (previous.size() != 3) return std::nullopt;
  for (const Cell& cell : family.cells()) {
    if (family.vehicle().family.timings[cell.timing].manoeuvre_time == previous[2]) {
      return Cell::of(cell.timing, cell.speed.clamp(previous[0]), cell.offset.clamp(previous[1]));
    }
  }
  return std::nullopt;
}

Cell with_one_speed(const Cell& cell) { return {cell.timing, cell.middle().speed, cell.offset}; }
Cell with_one_offset(const Cell& cell) { return {cell.timing, cell.speed, cell.middle().offset}; }

}  // namespace

Search::Search(const Problem& problem, const Family& family, const Cost& cost, Assessor& assessor)
    : problem_(problem), family_(family), cost_(cost), assessor_(assessor) {
  for (const Cell& cell : family.cells()) {
    enqueue(cell, 0, 0);
    seeds_.push_back(cost.ideal(cell.timing));
  }
  // The plain stop, which is the first timing, goes last, and the previous plan first.
  seeds_.insert(seeds_.begin(), family.plain_stop());
  if (const auto previous = warm_start(problem, family)) seeds_.push_back(*previous);
}

bool Search::done() const {
  return seeds_.empty() && (waiting_.empty() || waiting_.top().bound >= good_enough());
}

void Search::step() {
  if (!seeds_.empty()) {
    attempt(seeds_.back(), cost_.least(seeds_.back()));
    seeds_.pop_back();
    return;
  }
  const Node node = waiting_.top();
  waiting_.pop();
  ++boxes_;
  examine(node);
}

void Search::polish() {
  if (!best_) return;
  const Cell from = best_->plan;
  const Cell to = descend(from, 0.16);
  for (const double share : {1.0, 0.5, 0.25}) {
    const Cell& whole = family_.cells()[from.timing];
    const Cell plan =
        Cell::of(from.timing, whole.speed.clamp(std::lerp(from.speed.lower, to.speed.lower, share)),
                 std::lerp(from.offset.lower, to.offset.lower, share));
    if (attempt(plan, cost_.least(plan)).flaw == Flaw::kNone) return;
  }
}

double Search::lower_bound() const {
  return std::min({set_aside_, waiting_.empty() ? kInfinity : waiting_.top().bound,
                   best_ ? best_->cost : kInfinity});
}

double Search::good_enough() const {
  return best_ ? problem_.cost_tolerance.floor_for(best_->cost) : kInfinity;
}

double Search::affordable_risk(double cost) const {
  return best_ ? (best_->cost - cost) / cost_.of_risk(1) : kInfinity;
}

Verdict Search::attempt(const Cell& plan, double cost) {
  if (best_ && cost >= best_->cost) return {};
  ++candidates_;
  const Verdict verdict = assessor_.judge(plan, affordable_risk(cost));
  if (verdict.flaw == Flaw::kNone) best_ = Found{plan, cost + cost_.of_risk(verdict.risk)};
  return verdict;
}

/// Compass search on the cost before risk.
Cell Search::descend(Cell plan, double step) const {
  constexpr std::array<Vec2, 4> kMoves{{{1, 0}, {-1, 0}, {0, 1}, {0, -1}}};
  const Cell& whole = family_.cells()[plan.timing];
  double least = cost_.least(plan);
  for (int round = 0; round < 12 && step > 0.008; ++round) {
    bool moved = false;
    for (const Vec2 move : kMoves) {
      const Cell next = Cell::of(plan.timing, whole.speed.clamp(plan.speed.lower + step * move.x),
                                 whole.offset.clamp(plan.offset.lower + step * move.y));
      if (const double cost = cost_.least(next); cost < least) {
        least = cost;
        plan = next;
        moved = true;
      }
    }
    if (!moved) step /= 4;
  }
  return plan;
}

void Search::examine(Node node) {
  const Cell middle = node.cell.middle();
  const Verdict verdict = attempt(middle, cost_.least(middle));

  // What is wrong with the middle may be wrong with all; and risk that costs may cost them all.
  const bool costly =
      cost_.of_risk(verdict.risk - node.risk) > problem_.cost_tolerance.absolute / 2;
  const Flaw flaw = verdict.flaw == Flaw::kNone && costly ? Flaw::kRisk : verdict.flaw;
  if (flaw != Flaw::kNone) {
    const Verdict all = assessor_.refute(node.cell, flaw, affordable_risk(node.cost));
    if (all.flaw != Flaw::kNone) return;
    node.risk = std::max(node.risk, all.risk);
    node.bound = node.cost + cost_.of_risk(node.risk);
  }

  const bool fine_speed = node.cell.speed.width() < kFinestSpeed;
  const bool fine_offset = node.cell.offset.width() < kFinestOffset;
  if ((fine_speed && fine_offset) || node.bound >= good_enough() ||
      waiting_.size() >= kMostWaiting) {
    set_aside_ = std::min(set_aside_, node.bound);
    return;
  }
  split(node, fine_offset || (!fine_speed && speed_matters_more(node, flaw)));
}

bool Search::speed_matters_more(const Node& node, Flaw flaw) {
  const Cell& cell = node.cell;
  if (cell.speed.width() > kSlenderest * cell.offset.width()) return true;
  if (cell.offset.width() > kSlenderest * cell.speed.width()) return false;
  if (flaw == Flaw::kNone) {
    return cost_.least(with_one_speed(cell)) > cost_.least(with_one_offset(cell));
  }
  // If the flaw can be shown for all speeds at one offset, the offsets are what is in the way.
  return assessor_.refute(with_one_offset(cell), flaw, affordable_risk(node.cost)).flaw ==
         Flaw::kNone;
}

void Search::split(const Node& node, bool by_speed) {
  Cell lower = node.cell;
  Cell upper = node.cell;
  Range Cell::* const side = by_speed ? &Cell::speed : &Cell::offset;
  (lower.*side).upper = (upper.*side).lower = (node.cell.*side).middle();
  enqueue(lower, node.cost, node.risk);
  enqueue(upper, node.cost, node.risk);
}

void Search::enqueue(const Cell& cell, double least_cost, double least_risk) {
  const double cost = std::max(least_cost, cost_.least(cell));
  const double bound = cost + cost_.of_risk(least_risk);
  if (bound >= good_enough()) {
    set_aside_ = std::min(set_aside_, bound);
  } else {
    waiting_.push({cell, cost, least_risk, bound});
  }
}

}  // namespace headway
