// Runs the engine on f for the sake of one or many weighted integrals. A family of kernels says what each
// cell gives to each integral, and what its error counts for.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>

#include "quadrec/detail/engine/front_end.hpp"
#include "quadrec/detail/weights/cells.hpp"
#include "quadrec/detail/weights/end_layers.hpp"
#include "quadrec/detail/weights/retry.hpp"

namespace quadrec::detail {

/// `Kernels` has:
/// - `Sum`, the type of an integral; `size(sum)`, its norm; and `number(sum)`, which stands for it in a
///   ledger and in reports of progress;
/// - `count()` and `kernel_scale()`;
/// - `gains(extent)`, a callable that gives for each integral the factor on the error of such a cell;
/// - `apply(cell, count, add)`, which calls `add(i, part)` with what the cell, or each part of it, gives to
///   each of the first `count` integrals.
template <class Real, class Value, class Kernels>
class Weighing {
  using Sum = typename Kernels::Sum;

 public:
  /// `product` must outlive this.
  Weighing(const Kernels& kernels, const Envelope<Real>& envelope, const Request<Real>& request,
           typename Shortcut<Real, Sum>::Product product)
      : kernels_(kernels),
        envelope_(envelope),
        request_(request),
        kernel_scale_(kernels.kernel_scale()),
        shortcut_(product, kernels.count(), request) {}

  /// Over the envelope's limits, with `more_breaks` beside the caller's. `inspect` sees each final mesh.
  void run(const Sampler<Real, Value>& sampler, std::span<const Real> more_breaks = {},
           Inspector<Real, Value> inspect = {}) {
    SmallVector<Real, 16> breaks;
    bool has_room = verdicts_.make_room(kernels_.count());
    for (const auto points : {request_.break_points, more_breaks}) {
      for (const Real x : points) has_room = has_room && breaks.push(x);
    }
    if (!has_room) return void(outcome_ = refusal<Value, Real>(Status::out_of_memory));
    (void)verdicts_.extend(kernels_.count());

    constexpr int most_runs = 4;  // each finds one layer at every end, and f seldom has two at one
    bool found_a_layer = true;
    for (int runs = 0; found_a_layer && runs < most_runs; ++runs) {
      SmallVector<Real, 4> layers;
      const auto look = [&](const Mesh<Real, Value>& mesh) {
        if (shortcut_.was_taken()) return;
        if (inspect) inspect(mesh);
        if (request_.policy.explore) find_layers(sampler, mesh, layers);
      };
      run_once(sampler, {breaks.begin(), breaks.size()}, look);
      if (shortcut_.was_taken()) {
        if (sampler.budget().halt == ends_the_engine) sampler.budget().halt = Status::converged;
        return;
      }
      for (const Real x : layers) {
        if (!breaks.push(x)) sampler.budget().stop(Status::out_of_memory);
      }
      if (sampler.halted()) outcome_.status = sampler.budget().halt;
      found_a_layer = !layers.empty();
      if (sampler.halted()) break;
    }
    for (Verdict& verdict : verdicts_) verdict.error = found_a_layer ? infinity<Real> : verdict.error;
  }

  [[nodiscard]] Outcome<Sum, Real> result(std::size_t i) const {
    if (shortcut_.was_taken()) return shortcut_.result(i);
    Outcome<Sum, Real> result{{Sum{}, infinity<Real>, request_.budget.used, outcome_.status, outcome_.where}};
    if (i >= verdicts_.size()) return result;
    const Verdict& verdict = verdicts_[i];
    result.value = verdict.sum;
    if (outcome_.status == Status::non_finite || outcome_.status == Status::divergent) return result;
    // A weight that rises steeply across a cell makes far less of f than its largest value would. Then only
    // the parts that really cancel can excuse a value that is lost in rounding.
    constexpr Real cancelled_within_parts = 16;
    result.l1_norm = kernel_scale_.order_at_zero > 0
                         ? math::min(verdict.l1_norm, cancelled_within_parts * verdict.parts)
                         : verdict.l1_norm;
    const Real size = kernels_.size(verdict.sum);
    if (verdict.error < infinity<Real> && math::isfinite(size)) result.error = verdict.error;
    if (!outcome_.converged() && outcome_.status != Status::round_off) return result;
    const bool met = request_.is_met(size, result.error, result.l1_norm);
    result.status = met ? Status::converged : Status::round_off;
    if (met) result.where = not_a_number<Real>;
    return result;
  }

  /// Enters integral i, as `member`, if it has failed in a way that another try might not.
  void list_if_it_may_gain(std::size_t i, std::size_t member, Retries<Real>& retries) const {
    const Outcome<Sum, Real> outcome = result(i);
    const bool round_off = outcome.status == Status::round_off;
    if (!may_yield_to_another_try(outcome.status)) return;
    // No method gets below the rounding of parts that cancel.
    const Real tolerance = request_.tolerance(kernels_.size(outcome.value));
    const Real rounding = epsilon<Real> * verdicts_[i].parts;
    constexpr Real near_the_floor = 1024;  // as in `is_success`
    if (tolerance < 2 * rounding && outcome.error < near_the_floor * rounding) return;
    // Waves of f's own cannot be interpolated to infinity. Those of the product can be summed.
    const bool endless = math::isinf(envelope_.limits[0].x) || math::isinf(envelope_.limits[1].x);
    retries.add(member, outcome.error / tolerance, endless && round_off && math::isinf(outcome.error),
                request_.budget);
  }

  [[nodiscard]] Real l1_norm_of_f() const { return outcome_.l1_norm; }

 private:
  struct Verdict {
    Sum sum{};
    Real tolerance = 1;
    Real error = 0;
    Real l1_norm = 0;     ///< of the terms, which sets the rounding
    Real parts = 0;       ///< the sizes of the cells' integrals, added up
    Real truncation = 0;  ///< the part of the error that finer cells would remove
  };

  void run_once(const Sampler<Real, Value>& sampler, std::span<const Real> breaks,
                Inspector<Real, Value> inspect) {
    std::fill(verdicts_.begin(), verdicts_.end(), Verdict{.error = infinity<Real>});
    has_tolerances_ = false;
    least_ = 1;
    mesh_ = nullptr;
    engines_budget_ = &sampler.budget();
    const Weighting<Real, Value> weighting{this, importance, reweigh};
    Goal<Real> goal = request_;
    goal.policy.under_a_weight = true;
    goal.policy.weight_is_calm = kernel_scale_.constant;
    goal.unit = math::min(goal.unit, envelope_.unit);
    const auto tell = [this](Real /*unweighted*/, Real /*its_error*/) { return report(); };
    const Reporter<Real> reporter(tell);
    if (request_.progress != nullptr) goal.progress = &reporter;
    outcome_ = run_engine<Real, Value>(sampler, envelope_.limits[0].x, envelope_.limits[1].x, breaks, goal,
                                       {inspect, {}, &weighting});
  }

  void find_layers(const Sampler<Real, Value>& sampler, const Mesh<Real, Value>& mesh,
                   SmallVector<Real, 4>& layers) const {
    Real share = 1;
    for (const Verdict& verdict : verdicts_)
      share = math::min(share, negligible_share<Real> * verdict.tolerance / kernels_.size(verdict.sum));
    for (const auto& piece : mesh.pieces()) {
      const auto* panel = piece.panel();
      for (const bool near : {true, false}) {
        if (panel == nullptr || panel->end(near).known() || math::isinf(panel->end(near).x) ||
            !math::isfinite(panel->error) || sampler.halted())
          continue;
        const auto edge = EndLayer<Real, Value>(sampler, *panel, near).find(envelope_, kernel_scale_, share);
        if (edge && !layers.push(*edge)) sampler.budget().stop(Status::out_of_memory);
      }
    }
  }

  // The first integral is summed apart from the run's own sums, which watching must not change. That takes
  // longer than sampling, so it is done again only when the calls have grown.
  QUADREC_COLD bool report() {
    if (mesh_ != nullptr && request_.budget.used >= next_report_) {
      next_report_ = request_.budget.used + request_.budget.used / 4;
      Verdict first{.tolerance = verdicts_[0].tolerance};
      add_up(*mesh_, {}, {&first, 1}, cell_share, nullptr);
      reported_ = first;
    }
    return (*request_.progress)(kernels_.number(reported_.sum),
                                reported_.error < infinity<Real> ? reported_.error : infinity<Real>);
  }

  template <class Visit>
  void walk(const AnyPiece<Real, Value>& piece, Real error, Visit visit) const {
    CellWalk<Real, Value, Visit>(envelope_, kernel_scale_, visit).run(piece, error);
  }

  // In units of the least tolerance, for the integral that the piece does most harm to.
  static Real importance(void* self, const AnyPiece<Real, Value>& piece) {
    auto& my = *static_cast<Weighing*>(self);
    if (my.shortcut_.is_taken()) return my.engines_budget_->stop(ends_the_engine), 1;
    const Real own = piece->error + piece->noise;
    const Real error = own > 0 && math::isfinite(own) ? own : 1;
    Real sum = 0;
    my.walk(piece, error, [&](const Extent<Real>& extent, const auto& /*fill*/) {
      const auto gain_of = my.kernels_.gains(extent);
      Real gain = 0;
      for (std::size_t i = 0; i < my.verdicts_.size(); ++i)
        gain = math::max(gain, gain_of(i) * (my.least_ / my.verdicts_[i].tolerance));
      sum += gain * extent.error;
    });
    return sum < infinity<Real> ? math::max(sum / error, smallest<Real>) : infinity<Real>;
  }

  // The cells are only as fine as the last tolerances ask, so they may have to be done again.
  static Real reweigh(void* self, const Mesh<Real, Value>& mesh, std::span<const Real> breaks) {
    constexpr Real share = Real(0.875);  // leaves room for the cells' own errors
    constexpr int most_passes = 3;
    auto& my = *static_cast<Weighing*>(self);
    if (my.shortcut_.was_taken()) return largest<Real>;
    for (int pass = 1; !my.sum_up(mesh, breaks, pass == most_passes) && pass < most_passes; ++pass) {
    }
    my.mesh_ = &mesh;
    return share * my.least_;
  }

  // False if finer cells would change the verdict.
  bool sum_up(const Mesh<Real, Value>& mesh, std::span<const Real> breaks, bool finest) {
    for (Verdict& verdict : verdicts_) verdict = {.tolerance = verdict.tolerance};
    add_up(mesh, breaks, {verdicts_.begin(), verdicts_.size()},
           finest            ? 0
           : has_tolerances_ ? cell_share
                             : infinity<Real>,
           request_.ledger);
    least_ = largest<Real>;
    for (Verdict& verdict : verdicts_) {
      const Real wanted =
          math::max(request_.tolerance(kernels_.size(verdict.sum)), epsilon<Real> * verdict.l1_norm);
      verdict.tolerance = wanted > smallest<Real> ? math::min(wanted, largest<Real>) : smallest<Real>;
      least_ = math::min(least_, verdict.tolerance);
    }
    has_tolerances_ = true;
    const bool goes_on = mesh.can_refine() && !request_.budget.halted();
    return std::all_of(verdicts_.begin(), verdicts_.end(), [&](const Verdict& verdict) {
      constexpr Real rough = 16;  // a value that only steers the refinement need not be more exact
      const bool will_do = goes_on && verdict.error - verdict.truncation > rough * verdict.tolerance &&
                           rough * verdict.truncation < kernels_.size(verdict.sum);
      return !(rough * verdict.truncation > verdict.tolerance) || will_do;
    });
  }

  // Adds the mesh to the first few integrals. A cell may be truncated by `slack_share` of their tolerances.
  void add_up(const Mesh<Real, Value>& mesh, std::span<const Real> breaks, std::span<Verdict> verdicts,
              Real slack_share, Ledger<Real>* ledger) const {
    // Noise adds in quadrature, so each piece's counts for that share of itself.
    Real noise = 0;
    for (const auto& piece : mesh.pieces()) noise = math::hypot(noise, piece->importance * piece->noise);
    if (ledger != nullptr) ledger->clear();
    for (const auto& piece : mesh.pieces()) {
      const Verdict before = verdicts[0];
      const Real error =
          piece->error + (piece->noise > 0
                              ? piece->noise * math::min(piece->importance * piece->noise / noise, Real(1))
                              : 0);
      verdicts[0].error = 0;
      walk(piece, error,
           [&](const Extent<Real>& extent, const auto& fill) { add(extent, fill, verdicts, slack_share); });
      if (ledger != nullptr)
        enter(*ledger, piece, kernels_.number(verdicts[0].sum - before.sum), verdicts[0].error, breaks);
      verdicts[0].error += before.error;
    }
  }

  template <class Fill>
  void add(const Extent<Real>& extent, const Fill& fill, std::span<Verdict> verdicts,
           Real slack_share) const {
    Extent<Real> truncated = extent;
    truncated.swings = 2 * points_at(0);
    const auto truncation_gain = kernels_.gains(truncated);
    Real slack = infinity<Real>;
    for (std::size_t i = 0; i < verdicts.size() && math::isfinite(slack_share); ++i)
      slack = math::min(slack, slack_share * verdicts[i].tolerance / (truncation_gain(i) * extent.width()));
    Cell<Real, Value> cell;
    static_cast<Extent<Real>&>(cell) = extent;
    cell.series[0] = Value{};
    fill(cell, slack);
    const Real size = norm(cell.series[0]) + (cell.degree > 0 ? norm(cell.series[1]) : 0);
    if (size != 0 || cell.degree > 0) {
      kernels_.apply(cell, verdicts.size(), [&](std::size_t i, const Sum& part) {
        verdicts[i].sum += part;
        verdicts[i].parts += kernels_.size(part);
      });
    }
    const Real l1_norm = size == 0 || extent.kind == CellKind::point ? size : size * extent.width();
    const auto gain_of = kernels_.gains(extent);
    for (std::size_t i = 0; i < verdicts.size(); ++i) {
      const Real gain = gain_of(i);
      // The sums of a smooth series are damped, even where its error is not.
      const Real smooth_gain = math::isinf(extent.swings) || cell.truncation > 0 ? truncation_gain(i) : gain;
      const Real rounded = (math::isinf(extent.swings) ? smooth_gain : gain) * l1_norm;
      const Real truncation = cell.truncation > 0 ? smooth_gain * cell.truncation * extent.width() : 0;
      verdicts[i].l1_norm += rounded;
      verdicts[i].truncation += truncation;
      verdicts[i].error += gain * extent.error + epsilon<Real> * rounded + truncation;
    }
  }

  static constexpr Status ends_the_engine = Status::depth_limit;  ///< a halt that nothing else gives it
  static constexpr Real cell_share = Real(1) / 128;  ///< of a tolerance, for the truncation of one cell

  const Kernels& kernels_;
  const Envelope<Real>& envelope_;
  const Request<Real>& request_;
  KernelScale<Real> kernel_scale_;
  Shortcut<Real, Sum> shortcut_;
  Budget* engines_budget_ = nullptr;
  SmallVector<Verdict, 4> verdicts_;
  bool has_tolerances_ = false;
  Real least_ = 1;  ///< of the tolerances
  Outcome<Value, Real> outcome_;
  // For reports of progress.
  const Mesh<Real, Value>* mesh_ = nullptr;  ///< the engine's, once it has been weighed
  Verdict reported_{.error = infinity<Real>};
  std::int64_t next_report_ = 0;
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
