// Judges the stretches where f was NaN or infinite, and was taken as zero. One is harmless if it is too
// short to matter, or if f had died away well before it, as it has where inf * 0 appears in a far tail.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>

#include "quadrec/detail/mesh/mesh.hpp"

namespace quadrec::detail {

template <class Context>
class NonFiniteJudge {
  using Real = typename Context::Real;
  using Value = typename Context::Value;

 public:
  NonFiniteJudge(Context& context, const Mesh<Real, Value>& mesh, std::span<const Real> breaks)
      : context_(context),
        mesh_(mesh),
        breaks_(breaks),

        negligible_(math::min(context.tolerance, most_forgiven * mesh.totals().l1_norm)) {}

  /// A point of a stretch that matters, if there is one.
  QUADREC_COLD std::optional<Real> harmful_point() {
    const auto& pieces = mesh_.pieces();
    const auto heaviest = std::max_element(
        pieces.begin(), pieces.end(), [](const auto& a, const auto& b) { return a->l1_norm < b->l1_norm; });
    if (heaviest == pieces.end() || (*heaviest)->l1_norm == 0) return context_.non_finite_ends[0];
    const Real centre =
        (*heaviest).panel() == nullptr ? (*heaviest)->near.x : densest_node(*(*heaviest).panel());
    sort_numbers(context_.non_finite_ends.begin(), context_.non_finite_ends.end());
    const Real* first = context_.non_finite_ends.begin();
    const Real* last = context_.non_finite_ends.end() - 1;
    const Real* above = std::upper_bound(first, last + 1, centre);
    if (above > first && !is_short(*first, above[-1]) && !is_beyond_the_mass(above[-1], centre))
      return above[-1];
    if (above <= last && !is_short(*above, *last) && !is_beyond_the_mass(*above, centre)) return *above;
    return std::nullopt;
  }

 private:
  // Of the mass. A loose tolerance must not excuse an f that merely goes to zero at the edge of its domain.
  static constexpr Real most_forgiven = Real(1e-10);

  [[nodiscard]] Real densest_node(const Panel<Real, Value>& panel) const {
    const auto map = panel.map();
    const auto size = [&](int i) {
      return norm(panel.samples[i]) * map.density(map.heights(panel.level)[i]);
    };
    int densest = 0;
    for (int i = 1; i < points_at(panel.level); ++i) densest = size(i) > size(densest) ? i : densest;
    return map.node(panel.level, densest);
  }

  [[nodiscard]] bool inside(Real x) const { return breaks_.front() < x && x < breaks_.back(); }

  Real size_at(Real x) {
    const bool on_break = std::binary_search(breaks_.begin(), breaks_.end(), x);
    return norm(context_.sampler(on_break ? math::nextafter(x, breaks_.back()) : x));
  }

  bool is_short(Real low, Real high) {
    constexpr int most_doublings = 24;  // a stretch that much longer than it seemed is not short
    const Real extent = math::max(high - low, spacing(high));
    bool has_a_shore = false;
    for (const Real direction : {Real(-1), Real(1)}) {
      int finite_samples = 0;
      Real step = extent;
      for (int i = 0; finite_samples < 2; ++i, step *= 2) {
        const Real x = (direction < 0 ? low : high) + direction * step;
        if (!inside(x)) break;
        const Real size = size_at(x);
        if (i == most_doublings || (math::isfinite(size) && size * step > negligible_)) return false;
        finite_samples += math::isfinite(size) ? 1 : 0;
        constexpr Real longest_step = Real(1) / 64;  // of the extent of the L1 norm
        // Out there, f could be small because the mass lies between.
        if (step > mesh_extent_ * longest_step) return false;
      }
      has_a_shore = has_a_shore || finite_samples == 2;
    }
    return has_a_shore;
  }

  bool is_beyond_the_mass(Real edge, Real centre) {
    Real beyond = 0;
    for (const auto& piece : mesh_.pieces()) {
      if (edge > centre ? piece->low() >= edge : piece->high() <= edge) beyond += piece->l1_norm;
    }
    if (beyond > negligible_) return false;
    int finite_samples = 0;
    for (Real offset = (edge - centre) * small_step_back<Real>; finite_samples < 2;
         offset *= small_step_back<Real>) {
      if (centre + offset == centre || context_.sampler.halted()) return false;
      const Real size = size_at(centre + offset);
      if (math::isfinite(size) && size * math::abs(offset) > negligible_)
        return plunges_between(centre + offset, edge, math::abs(offset));
      finite_samples += math::isfinite(size) ? 1 : 0;
    }
    return true;
  }

  // A steep front, as of a Fermi function, overflows close behind the mass. But it first falls further than a
  // power does at the edge of its domain.
  bool plunges_between(Real alive, Real edge, Real extent) {
    constexpr int most_halvings = 16;
    constexpr Real depth = (epsilon<Real> * epsilon<Real>)*(epsilon<Real> * epsilon<Real>);
    for (int i = 0; i < most_halvings && !context_.sampler.halted(); ++i) {
      const Real x = midpoint(alive, edge);
      const Real size = size_at(x);
      if (0 < size && size * extent < depth * mesh_.totals().l1_norm) return true;
      (math::isfinite(size) ? alive : edge) = x;
    }
    return false;
  }

  [[nodiscard]] Real extent_of_mass() const {
    Real extent = 0;
    for (const auto& piece : mesh_.pieces()) {
      constexpr Real least_share = Real(1) / 1024;  // leaves out the long, empty panels of a tail
      if (piece.panel() != nullptr && piece->l1_norm > least_share * mesh_.totals().l1_norm)
        extent += piece.panel()->infinite() ? math::abs(piece.panel()->unit) : piece->width();
    }
    return extent;
  }

  Context& context_;
  const Mesh<Real, Value>& mesh_;
  std::span<const Real> breaks_;
  Real negligible_;
  Real mesh_extent_ = extent_of_mass();
};

}  // namespace quadrec::detail
