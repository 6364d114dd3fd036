// Runs the engine on f for the sake of one or many weighted integrals. A family of kernels says what each
// cell gives to each integral, and what its error counts for.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>

#include "quadrec/detail/engine/front_end.hpp"
#include "quadrec/detail/weights/cells.hpp"

namespace quadrec::detail {

/// `Kernels` has `count()`, `kernel_scale()`, `clear(i)`, `add(i, cell)`, `size(i)` for the integral so far,
/// `first()` for a number of the first one to enter in a ledger, and `gain(i, extent)` for the factor on a
/// cell's error.
template <class Real, class Value, class Kernels>
class Weighing {
 public:
  struct Verdict {
    Real error = 0;
    Real l1_norm = 0;  ///< of the terms, which sets the rounding
    Real tolerance = 0;
    Real truncation = 0;  ///< the part of the error that finer cells would remove
  };

  Weighing(Kernels& kernels, const Envelope<Real>& envelope, const Request<Real>& request)
      : kernels_(kernels), envelope_(envelope), request_(request), kernel_scale_(kernels.kernel_scale()) {}

  /// Over the envelope's limits. `inspect` sees the final mesh.
  void run(const Sampler<Real, Value>& sampler, std::span<const Real> break_points,
           Inspector<Real, Value> inspect = {}) {
    if (verdicts_.extend(kernels_.count()) == nullptr) {
      outcome_ = refusal<Value, Real>(Status::out_of_memory);
      return;
    }
    std::fill(verdicts_.begin(), verdicts_.end(), Verdict{infinity<Real>, 0, 1});
    for (std::size_t i = 0; i < kernels_.count(); ++i) kernels_.clear(i);
    const Weighting<Real, Value> weighting{this, importance, reweigh};
    Goal<Real> goal = request_;
    goal.policy.under_a_weight = true;
    goal.policy.weight_is_calm = kernel_scale_.constant;
    goal.progress = nullptr;  // the engine's own sums lack the weight
    outcome_ = run_engine<Real, Value>(sampler, envelope_.limits[0].x, envelope_.limits[1].x, break_points,
                                       goal, {inspect, {}, &weighting});
  }

  /// Integral i, but for its value.
  template <class Sum>
  [[nodiscard]] Outcome<Sum, Real> result(std::size_t i, const Sum& value) const {
    Outcome<Sum, Real> result{{value, infinity<Real>, request_.budget.used, outcome_.status, outcome_.where}};
    if (i >= verdicts_.size() || outcome_.status == Status::non_finite ||
        outcome_.status == Status::divergent)
      return result;
    const Verdict& verdict = verdicts_[i];
    result.l1_norm = verdict.l1_norm;
    result.error = verdict.error < infinity<Real> ? verdict.error : infinity<Real>;  // also for NaN
    if (!outcome_.converged() && outcome_.status != Status::round_off) return result;
    const Real size = kernels_.size(i);
    const bool met = math::isfinite(size) && request_.is_met(size, result.error, verdict.l1_norm);
    result.status = met ? Status::converged : Status::round_off;
    if (met) result.where = not_a_number<Real>;
    return result;
  }

  [[nodiscard]] Real l1_norm_of_f() const { return outcome_.l1_norm; }

 private:
  template <class Visit>
  void walk(const AnyPiece<Real, Value>& piece, Real error, Visit visit) const {
    CellWalk<Real, Value, Visit>(envelope_, kernel_scale_, visit).run(piece, error);
  }

  // In units of the least tolerance, for the integral that the piece does most harm to.
  static Real importance(void* self, const AnyPiece<Real, Value>& piece) {
    const auto& my = *static_cast<Weighing*>(self);
    const Real own = piece->error + piece->noise;
    const Real error = own > 0 && math::isfinite(own) ? own : 1;
    Real sum = 0;
    my.walk(piece, error, [&](const Extent<Real>& extent, const auto& /*fill*/) {
      Real gain = 0;
      for (std::size_t i = 0; i < my.verdicts_.size(); ++i)
        gain = math::max(gain, my.kernels_.gain(i, extent) * (my.least_ / my.verdicts_[i].tolerance));
      sum += gain * extent.error;
    });
    return sum < infinity<Real> ? math::max(sum / error, smallest<Real>) : infinity<Real>;
  }

  // The cells are only as fine as the last tolerances ask, so they may have to be done again.
  static Real reweigh(void* self, const Mesh<Real, Value>& mesh, std::span<const Real> breaks) {
    constexpr Real share = Real(0.875);  // leaves room for the cells' own errors
    constexpr int most_passes = 3;
    auto& my = *static_cast<Weighing*>(self);
    for (int pass = 1; !my.sum_up(mesh, breaks, pass == most_passes) && pass < most_passes; ++pass) {
    }
    my.request_.report(my.kernels_.size(0), my.verdicts_[0].error);
    return share * my.least_;
  }

  // False if finer cells would change the verdict.
  bool sum_up(const Mesh<Real, Value>& mesh, std::span<const Real> breaks, bool finest) {
    slack_share_ = finest ? 0 : has_tolerances_ ? cell_share : infinity<Real>;
    for (std::size_t i = 0; i < verdicts_.size(); ++i) {
      kernels_.clear(i);
      verdicts_[i] = {0, 0, verdicts_[i].tolerance};
    }
    // Noise adds in quadrature, so each piece's counts for that share of itself.
    Real noise = 0;
    for (const auto& piece : mesh.pieces()) noise = math::hypot(noise, piece->importance * piece->noise);
    Ledger<Real>* ledger = request_.ledger;
    if (ledger != nullptr) ledger->clear();
    for (const auto& piece : mesh.pieces()) {
      const Real value_before = kernels_.first();
      const Real error_before = verdicts_[0].error;
      const Real error =
          piece->error + (piece->noise > 0
                              ? piece->noise * math::min(piece->importance * piece->noise / noise, Real(1))
                              : 0);
      walk(piece, error, [&](const Extent<Real>& extent, const auto& fill) { add(extent, fill); });
      if (ledger != nullptr)
        enter(*ledger, piece, kernels_.first() - value_before, verdicts_[0].error - error_before, breaks);
    }
    least_ = largest<Real>;
    for (std::size_t i = 0; i < verdicts_.size(); ++i) {
      Verdict& verdict = verdicts_[i];
      const Real wanted =
          math::max(request_.abs_tol, request_.rel_tol * kernels_.size(i), epsilon<Real> * verdict.l1_norm);
      verdict.tolerance = wanted > smallest<Real> ? math::min(wanted, largest<Real>) : smallest<Real>;
      least_ = math::min(least_, verdict.tolerance);
    }
    has_tolerances_ = true;
    const bool goes_on = mesh.can_refine() && !request_.budget.halted();
    for (std::size_t i = 0; i < verdicts_.size(); ++i) {
      const Verdict& verdict = verdicts_[i];
      constexpr Real rough = 16;  // a value that only steers the refinement need not be more exact
      const bool will_do = goes_on && verdict.error - verdict.truncation > rough * verdict.tolerance &&
                           rough * verdict.truncation < kernels_.size(i);
      if (rough * verdict.truncation > verdict.tolerance && !will_do) return false;
    }
    return true;
  }

  template <class Fill>
  void add(const Extent<Real>& extent, const Fill& fill) {
    Extent<Real> truncated = extent;
    truncated.swings = 2 * points_at(0);
    Real slack = infinity<Real>;
    for (std::size_t i = 0; i < verdicts_.size() && math::isfinite(slack_share_); ++i)
      slack = math::min(
          slack, slack_share_ * verdicts_[i].tolerance / (kernels_.gain(i, truncated) * extent.width()));
    Cell<Real, Value> cell;
    static_cast<Extent<Real>&>(cell) = extent;
    cell.series[0] = Value{};
    fill(cell, slack);
    const Real size = norm(cell.series[0]) + (cell.degree > 0 ? norm(cell.series[1]) : 0);
    const Real l1_norm = size == 0 || extent.kind == CellKind::point ? size : size * extent.width();
    for (std::size_t i = 0; i < verdicts_.size(); ++i) {
      if (size != 0 || cell.degree > 0) kernels_.add(i, cell);
      const Real gain = kernels_.gain(i, extent);
      const Real truncation =
          cell.truncation > 0 ? kernels_.gain(i, truncated) * cell.truncation * extent.width() : 0;
      verdicts_[i].l1_norm += gain * l1_norm;
      verdicts_[i].truncation += truncation;
      verdicts_[i].error += gain * (extent.error + epsilon<Real> * l1_norm) + truncation;
    }
  }

  static constexpr Real cell_share = Real(1) / 128;  ///< of a tolerance, for the truncation of one cell

  Kernels& kernels_;
  const Envelope<Real>& envelope_;
  const Request<Real>& request_;
  KernelScale<Real> kernel_scale_;
  SmallVector<Verdict, 4> verdicts_;
  bool has_tolerances_ = false;
  Real slack_share_ = 0;
  Real least_ = 1;  ///< of the tolerances
  Outcome<Value, Real> outcome_;
};

template <class Answer, class Sum>
void refuse_all(std::span<Answer> results, Status status, const Sum& value) {
  for (Answer& result : results) {
    result = {};
    result.value = value;
    result.error = infinity<decltype(result.error)>;
    result.status = status;
  }
}

}  // namespace quadrec::detail
