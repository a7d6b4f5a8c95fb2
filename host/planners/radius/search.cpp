#include "host/planners/radius/search.hpp"

#include <algorithm>
#include <array>

namespace headway {
namespace {

constexpr double kFinestSpeed = 2e-3;   // m/s
constexpr double kFinestOffset = 1e-3;  // m
constexpr double kSlenderest = 64;      // ratio of a cell's sides
constexpr std::size_t kMostWaiting = 200'000;

}  // namespace

Search::Search(const Problem& problem, const Family& family, const Cost& cost, Assessor& assessor)
    : problem_(problem), family_(family), cost_(cost), assessor_(assessor) {
  for (const Cell& cell : family.cells()) {
    enqueue({.cell = cell});
    seeds_.push_back(cost.ideal(cell.timing));
  }
  // The plain stop, which is the first timing, goes last, and the previous plan first.
  seeds_.insert(seeds_.begin(), family.plain_stop());
  if (family.continuation()) seeds_.push_back(*family.continuation());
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

bool Search::survives(Node& node, Flaw flaw) {
  if (flaw == Flaw::kNone) return true;
  const Verdict all = assessor_.refute(node.cell, flaw, affordable_risk(node.cost));
  if (all.flaw != Flaw::kNone) return false;
  node.risk = std::max(node.risk, all.risk);
  node.bound = node.cost + cost_.of_risk(node.risk);
  return !set_aside(node);
}

bool Search::set_aside(const Node& node) {
  const bool fine =
      node.cell.speed.width() < kFinestSpeed && node.cell.offset.width() < kFinestOffset;
  if (!fine && node.bound < good_enough() && waiting_.size() < kMostWaiting) return false;
  set_aside_ = std::min(set_aside_, node.bound);
  return true;
}

void Search::examine(Node node) {
  const Flaw inherited = node.suspect;
  if (!survives(node, inherited)) return;

  // What is wrong with the middle may be wrong with all; and risk that costs may cost them all.
  const Cell middle = node.cell.middle();
  const Verdict verdict = attempt(middle, cost_.least(middle));
  const bool costly =
      cost_.of_risk(verdict.risk - node.risk) > problem_.cost_tolerance.absolute / 2;
  node.suspect = verdict.flaw == Flaw::kNone && costly ? Flaw::kRisk : verdict.flaw;
  if (node.suspect != inherited && !survives(node, node.suspect)) return;

  Range Cell::* const side = speed_matters_more(node) ? &Cell::speed : &Cell::offset;
  Node upper = node;
  (node.cell.*side).upper = (upper.cell.*side).lower = (node.cell.*side).middle();
  enqueue(node);
  enqueue(upper);
}

bool Search::speed_matters_more(const Node& node) {
  const Cell& cell = node.cell;
  if (cell.speed.width() < kFinestSpeed || cell.offset.width() > kSlenderest * cell.speed.width()) {
    return cell.offset.width() < kFinestOffset;
  }
  if (cell.offset.width() < kFinestOffset ||
      cell.speed.width() > kSlenderest * cell.offset.width()) {
    return true;
  }
  // The side that matters is the one without whose width more can be proved.
  const auto bound = [&](const Cell& line) {
    const double cost = cost_.least(line);
    if (node.suspect == Flaw::kNone) return cost;
    const Verdict all = assessor_.refute(line, node.suspect, affordable_risk(node.cost));
    if (all.flaw != Flaw::kNone) return kInfinity;
    return node.suspect == Flaw::kRisk ? cost + cost_.of_risk(all.risk) : 0;
  };
  const double one_speed = bound({cell.timing, cell.middle().speed, cell.offset});
  const double one_offset = bound({cell.timing, cell.speed, cell.middle().offset});
  return one_speed != one_offset ? one_speed > one_offset
                                 : cell.speed.width() > 2 * cell.offset.width();
}

void Search::enqueue(Node node) {
  node.cost = std::max(node.cost, cost_.least(node.cell));
  node.bound = node.cost + cost_.of_risk(node.risk);
  if (!set_aside(node)) waiting_.push(node);
}

}  // namespace headway
