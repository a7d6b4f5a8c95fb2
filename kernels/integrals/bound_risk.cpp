#include "kernels/integrals/bound_risk.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "kernels/integrals/beta.hpp"
#include "kernels/integrals/gaussian.hpp"

namespace headway::kernels {
namespace {

/// Closed forms share a launch until it has this many edges.
constexpr std::size_t kEdgesPerLaunch = 2048;

/// One Gaussian or Beta density of a query, with its weight through all the mixtures above it.
struct Term {
  std::size_t query;
  double weight;
  const Density* density;
  Mass mass;
};

void add_terms(const Density& density, std::size_t query, double weight, std::vector<Term>& terms) {
  const auto* mixture = std::get_if<Mixture>(&density);
  if (mixture == nullptr) return terms.push_back({query, weight, &density, {}});
  for (const Component& component : mixture->components) {
    if (component.weight > 0) add_terms(component.density, query, weight * component.weight, terms);
  }
}

std::size_t count_edges(const Region& region) {
  const auto* zonotope = std::get_if<Zonotope>(&region);
  return zonotope != nullptr ? 2 * zonotope->generators.size() + 1
                             : std::get<SimplePolygon>(region).points.size();
}

class Batch {
 public:
  Batch(const Backend& backend, std::span<const RiskQuery> queries, IntegralOptions options)
      : backend_(backend), queries_(queries), options_(std::move(options)) {
    options_.tolerance *= 0.999;  // room for the sum's rounding, and for weights just over 1
  }

  /// Groups the terms into tasks: one grid, or many closed forms.
  std::vector<std::span<Term>> tasks(std::span<Term> terms) const {
    std::vector<std::span<Term>> tasks;
    std::size_t edges = kEdgesPerLaunch;
    for (Term& term : terms) {
      if (edges < kEdgesPerLaunch && in_closed_form(term)) {
        tasks.back() = {tasks.back().data(), tasks.back().size() + 1};
      } else {
        tasks.emplace_back(&term, 1);
        edges = 0;
      }
      edges += in_closed_form(term) ? count_edges(region_of(term)) : kEdgesPerLaunch;
    }
    return tasks;
  }

  void integrate(std::span<Term> task) const {
    if (options_.stop && options_.stop()) return;
    if (Term& term = task.front(); !in_closed_form(term)) {
      const auto* beta = std::get_if<Beta>(term.density);
      term.mass = beta != nullptr ? beta_grid(backend_, region_of(term), *beta, options_)
                                  : gaussian_grid(backend_, as_gaussian(term), options_);
      return;
    }
    std::vector<GaussianQuery> gaussians;
    for (const Term& term : task) gaussians.push_back(as_gaussian(term));
    const std::vector<Mass> masses = gaussian_closed_form(backend_, gaussians);
    for (std::size_t i = 0; i < task.size(); ++i) task[i].mass = masses[i];
  }

 private:
  const Region& region_of(const Term& term) const { return queries_[term.query].region; }

  GaussianQuery as_gaussian(const Term& term) const {
    return {&region_of(term), &std::get<Gaussian>(*term.density)};
  }

  bool in_closed_form(const Term& term) const {
    return options_.integrator != Integrator::kTriangleGrid && has_closed_form(*term.density);
  }

  const Backend& backend_;
  std::span<const RiskQuery> queries_;
  IntegralOptions options_;
};

IntegralBounds weighted_sum(std::span<const Term> terms, double tolerance) {
  IntegralBounds sum{0, 0};
  for (const auto& [query, weight, density, mass] : terms) {
    sum.lower += weight * mass.bounds.lower;
    sum.upper += weight * mass.bounds.upper;
    if (mass.bounds.upper > 0) sum.upper += std::numeric_limits<double>::min();  // underflow
    sum.gradient.x += weight * mass.gradient.x;
    sum.gradient.y += weight * mass.gradient.y;
  }
  const double rounding =
      0x1p-52 * static_cast<double>(terms.size() + 64);  // 100 levels of weights
  sum.lower = std::min(sum.lower * (1 - rounding), 1.0);
  sum.upper = std::min(sum.upper * (1 + rounding), 1.0);
  if (!std::isfinite(sum.gradient.x + sum.gradient.y)) sum.gradient = {};
  sum.tolerance_met = sum.upper - sum.lower <= tolerance;
  return sum;
}

}  // namespace

bool has_closed_form(const Density& density) {
  const auto* mixture = std::get_if<Mixture>(&density);
  if (mixture == nullptr) return std::holds_alternative<Gaussian>(density);
  return std::ranges::all_of(mixture->components, has_closed_form, &Component::density);
}

std::vector<IntegralBounds> bound_risk(const Backend& backend, std::span<const RiskQuery> queries,
                                       const IntegralOptions& options) {
  std::vector<Term> terms;
  for (std::size_t i = 0; i < queries.size(); ++i) {
    if (options.integrator == Integrator::kClosedForm && !has_closed_form(queries[i].density)) {
      throw std::invalid_argument("a Beta density has no closed form");
    }
    add_terms(queries[i].density, i, 1, terms);
  }

  const Batch batch(backend, queries, options);
  const std::vector<std::span<Term>> tasks = batch.tasks(terms);
  tbb::this_task_arena::isolate([&] {
    tbb::parallel_for(std::size_t{0}, tasks.size(),
                      [&](std::size_t i) { batch.integrate(tasks[i]); });
  });

  std::vector<IntegralBounds> results;
  results.reserve(queries.size());
  for (std::size_t i = 0; i < queries.size(); ++i) {
    const auto own = std::ranges::equal_range(terms, i, {}, &Term::query);
    results.push_back(weighted_sum({own.begin(), own.end()}, options.tolerance));
  }
  return results;
}

}  // namespace headway::kernels
