// The engine integrates a weight once. That finds its mass, its jumps and its singular points, and tells
// where the first cells of a Gauss rule are to be cut.
#pragma once

#include <algorithm>

#include "quadrec/detail/engine/run.hpp"
#include "quadrec/detail/families/stored_rule.hpp"

namespace quadrec::detail {

template <class Real>
struct WeightSurvey {
  Outcome<Real, Real> whole;
  SmallVector<Real, 0> cuts;  ///< finite, and strictly ascending
  /// The finite limits, the break points, and the singular points that were found.
  SmallVector<Real, 0> open_points;
  SmallVector<Real, 0> noisy_points;  ///< those of them beside which the weight is mere rounding noise
  Real centre = 0;                    ///< of the piece with most mass

  /// Needs low < high.
  void run(const Sampler<Real, Real>& weight, Real low, Real high, const Request<Real>& request) {
    constexpr auto precision = Real(1e-13);  // so that faint features are located too
    const auto look = [&](const Mesh<Real, Real>& mesh) {
      if (!read(mesh)) request.budget.stop(Status::out_of_memory);
    };
    Request<Real> part = request.with_tolerances(0, precision);
    // Without this, a noisy weight would take the whole budget in trying for that precision.
    constexpr std::int64_t most_calls = 50'000;
    part.most_calls = most_calls;
    whole = run_engine<Real, Real>(weight, low, high, part.break_points, part, {look});
    if (!is_sound(request) && !request.budget.halted())
      whole = run_engine<Real, Real>(weight, low, high, request.break_points, request, {look});
  }

  /// A tolerance that is out of reach still leaves a rule, if the error is no greater than this.
  [[nodiscard]] Real harmless_error(const Request<Real>& request) const {
    return math::max(request.tolerance(whole.value), default_tolerance<Real> * whole.value);
  }

  [[nodiscard]] bool is_sound(const Request<Real>& request) const {
    return (whole.converged() || whole.status == Status::round_off) && whole.value > 0 &&
           whole.error <= harmless_error(request);
  }

  [[nodiscard]] bool is_open(Real x) const {
    return std::binary_search(open_points.begin(), open_points.end(), x);
  }

  /// The next open point after x, or an infinity.
  [[nodiscard]] Real open_point_beyond(Real x, bool upwards) const {
    const auto [first, last] = std::equal_range(open_points.begin(), open_points.end(), x);
    if (upwards) return last != open_points.end() ? *last : infinity<Real>;
    return first != open_points.begin() ? first[-1] : -infinity<Real>;
  }

 private:
  bool read(const Mesh<Real, Real>& mesh) {
    constexpr int nodes_per_cell = 11;  // so that the cells' samples are denser than the engine's were
    bool has_room = true;
    const auto add = [&](SmallVector<Real, 0>& list, Real x) {
      has_room = has_room && (!math::isfinite(x) || list.push(x));
    };
    cuts.truncate(0), open_points.truncate(0), noisy_points.truncate(0);
    Real heaviest = -1;
    for (const auto& piece : mesh.pieces()) {
      for (const bool near : {true, false}) {
        add(cuts, piece->end(near).x);
        if (piece->end(near).open()) add(open_points, piece->end(near).x);
        if (piece->end(near).noisy()) add(noisy_points, piece->end(near).x);
      }
      if (piece.tail() != nullptr && piece.tail()->swamped) add(noisy_points, piece->far.x);
      const auto* panel = piece.panel();
      if (panel == nullptr) continue;
      if (piece->l1_norm > heaviest) heaviest = piece->l1_norm, centre = panel->centre();
      for (int i = nodes_per_cell - 1; i < points_at(panel->level); i += nodes_per_cell)
        add(cuts, panel->map().node(panel->level, i));
    }
    for (auto* list : {&cuts, &open_points, &noisy_points}) {
      sort_numbers(list->begin(), list->end());
      list->truncate(static_cast<std::size_t>(std::unique(list->begin(), list->end()) - list->begin()));
    }
    return has_room;
  }
};

}  // namespace quadrec::detail
