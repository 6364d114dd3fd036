// A tail such as that of log(1 + 1/x^2) dissolves into rounding noise, and then into zeros, long before it
// is negligible. Integrating that faithfully gives a wrong answer, so the law is extrapolated from before it.
#pragma once

#include <array>
#include <cmath>
#include <optional>

#include "quadrec/detail/panel/noise.hpp"

namespace quadrec::detail {

/// Given a graded panel's first-level samples: a point up to which they follow a decaying power law, if it
/// is noise that ends the law, and what follows matters.
template <class Work, class Real = typename Work::Real>
std::optional<Real> last_clean_point(Work& work, const typename Work::Panel& panel,
                                     const typename Work::Value* f, bool outward) {
  constexpr int count = points_at(0);
  constexpr Real steady = Real(0.03);  // the largest change of rate from one node to the next
  const auto map = panel.map();
  const auto node = [&](int j) { return outward ? j : count - 1 - j; };
  const auto distance = [&](int j) { return map.distance(map.heights(0)[node(j)]); };
  const auto g = [&](int j) { return norm(f[node(j)]) * distance(j); };
  const auto e_folds = [&](int from, int to) {
    return map.table().growth * (rules<Real>.position[to] - rules<Real>.position[from]);
  };

  // The end of the first run of three or more steady rates.
  std::array<Real, count> rate{};
  int run = 0;
  int end = 1;
  for (; end < count; ++end) {
    rate[end] = g(end) > 0 && g(end - 1) > 0 ? std::log(g(end - 1) / g(end)) / e_folds(end - 1, end) : 0;
    const bool continues = rate[end] > steady && std::abs(rate[end] - rate[end - 1]) < steady;
    if (!continues && run >= 2) break;
    run = continues ? run + 1 : 0;
  }
  if (end == count || 16 * g(end - 1) < work.tolerance * rate[end - 1]) return std::nullopt;

  // Close to where the law ends, f is flat over a short step; further back the noise shows.
  const int probe = end - 3;
  const auto noise_at = [&](int j) {
    return noise_near(work, map.node(0, node(j)), distance(j) / 4096) / norm(f[node(j)]);
  };
  const Real noise = noise_at(probe);
  if (!(noise > std::max(Real(1e-8), 1024 * epsilon<Real>))) return std::nullopt;
  // Cancellation grows along the tail. Noise that is level, as of an f that works in float, ends no law.
  if (noise < 256 * epsilon<float> && !(8 * noise_at(std::max(probe - 4, 0)) < noise)) return std::nullopt;
  // Whatever departs from the law by more than such noise can grow to is a feature, and is to be resolved.
  for (int j = end; j < count; ++j) {
    const Real expected = g(end - 1) * std::exp(-rate[end - 1] * e_folds(end - 1, j));
    const Real allowed =
        steady * e_folds(end - 1, j) + 16 * noise * std::exp(std::min(3 * e_folds(probe, j), Real(40)));
    if (allowed < 1 && std::abs(g(j) / expected - 1) > allowed) return std::nullopt;
  }
  return map.node(0, node(probe));
}

}  // namespace quadrec::detail
