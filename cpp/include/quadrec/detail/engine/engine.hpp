// The main loop of `integrate`: refine the worst piece until the tolerance is met, audit, give a verdict.
// docs/method.md describes the parts.
#pragma once

#include <algorithm>
#include <span>
#include <utility>

#include "quadrec/detail/audit/audit.hpp"
#include "quadrec/detail/audit/search.hpp"
#include "quadrec/detail/audit/tail_audit.hpp"
#include "quadrec/detail/engine/layout.hpp"
#include "quadrec/detail/engine/remedies.hpp"
#include "quadrec/detail/engine/stopping.hpp"
#include "quadrec/detail/engine/verdict.hpp"
#include "quadrec/detail/engine/warm_layout.hpp"

namespace quadrec::detail {

template <class Real, class Value>
class Engine {
  using Context = RunContext<Real, Value>;
  using AnyPiece = typename Context::AnyPiece;
  using Patch = typename Context::Patch;

 public:
  /// `breaks` are the limits and the break points, strictly ascending.
  Engine(const Sampler<Real, Value>& sampler, std::span<const Real> breaks, const Goal<Real>& goal,
         const Weighting<Real, Value>* weighting = nullptr)
      : context_(sampler, goal.policy, breaks), goal_(goal), weighting_(weighting) {}

  /// Before the run. This memory serves before the heap does.
  void borrow(std::span<std::byte> scratch) {
    const std::size_t part = scratch.size() / (32 * alignof(std::max_align_t)) * alignof(std::max_align_t);
    context_.borrow(scratch.subspan(0, 8 * part), scratch.subspan(8 * part, 20 * part),
                    scratch.subspan(28 * part, 3 * part));
    mesh_.borrow(scratch.subspan(31 * part, part));
  }

  Outcome<Value, Real> run(const Opening<Real, Value>& opening = {}) {
    if (calls_to_resolve(context_.breaks, goal_.resolution) >
        static_cast<Real>(budget().limit - budget().used))
      return refusal<Value, Real>(Status::budget_spent);
    // A first panel counts as this run's, whoever has sampled it.
    if (opening.panel != nullptr) first_call_ -= points_at(0) + (opening.panel->near.guarded() ? 2 : 0);
    if (!lay_out(goal_.unit, opening)) return unfinished(context_, mesh_);
    converge();
    if (saw_only_zeros(context_, mesh_) && context_.policy.explore) {
      const auto sighting = search_for_mass(context_.sampler, context_.breaks, goal_.search_calls);
      trace(Remedy::search_for_mass, context_.breaks.front(), context_.breaks.back(), 0, {});
      if (sighting) {
        mesh_.clear();
        if (!lay_out(sighting->scale, {})) return unfinished(context_, mesh_);
        context_.add_check_sample({sighting->x, context_.sampler(sighting->x), Boundary::known},
                                  sighting->scale / 2);
        converge();
      }
    }
    take_stock();
    return verdict(context_, mesh_, tolerance(goal_.abs_tol));
  }

  [[nodiscard]] const Mesh<Real, Value>& mesh() const { return mesh_; }
  /// Whether every segment was laid out from an earlier mesh.
  [[nodiscard]] bool has_kept_the_outline() const { return has_kept_the_outline_; }

 private:
  void converge() {
    do {
      while (!should_stop()) refine_worst();
    } while (!budget().halted() && (escape_noise_before_failing() || audit()));
  }

  bool should_stop() {
    // Recount before stopping, since the running totals collect rounding errors, and under a weight what each
    // error counts for goes stale.
    if (nothing_left_to_gain(mesh_, tolerance()) || mesh_.totals_are_blurred() ||
        calls() > next_reweighing_) {
      take_stock();
      if (nothing_left_to_gain(mesh_, tolerance())) return true;
    }
    return budget().halted() || calls() > goal_.most_calls ||
           patience_.is_spent(mesh_.totals(), tolerance(), calls(), context_.policy);
  }

  void refine_worst() {
    AnyPiece& worst = mesh_.worst();
    aim(worst->importance);
    take(treat(context_, mesh_, worst, [this](const Tail<Real, Value>& tail) { return sum_waves(tail); }),
         worst);
  }

  // `piece` is the worst one, unless the step overlays.
  void take(const Step<Real, Value>& step, const AnyPiece& piece) {
    trace(step.remedy, piece->low(), piece->high(), piece->error + piece->noise, step.patch);
    if (step.overlays) {
      patience_ = {};  // the error that would not fall has just been replaced
      commit(step.patch, [this](const Patch& patch) { return mesh_.overlay(patch); });
    } else if (AnyPiece& worst = mesh_.worst();
               commit(step.patch, [this](const Patch& patch) { return mesh_.replace_worst(patch); })) {
      context_.recycle(worst);
    }
  }

  void trace(Remedy remedy, Real low, Real high, Real error, const Patch& patch) {
    if (goal_.trace != nullptr) [[unlikely]]
      tell_tracer({low, high, remedy, 0, error, error}, patch);
  }

  QUADREC_COLD void tell_tracer(TracedStep<Real> step, const Patch& patch) {
    step.calls = budget().used - std::exchange(calls_traced_, budget().used);
    if (patch) step.error_after = 0;
    for (const AnyPiece& piece : patch) step.error_after += piece->error + piece->noise;
    if (patch || step.calls > 0) (*goal_.trace)(step);
  }

  // True if it changes the mesh.
  bool audit() {
    if (!math::isfinite(mesh_.totals().error())) return false;
    aim();
    sort_by(context_.check_samples.begin(), context_.check_samples.end(),
            [](const auto& check) { return check.x; });
    const std::size_t sorted = context_.check_samples.size();
    if (context_.sampler.ahead() != nullptr) expect_audit();
    bool changed = false;
    auto next = mesh_.pieces().begin();
    for (std::size_t left = mesh_.pieces().size(); left > 0 && !budget().halted(); --left, ++next) {
      const AnyPiece& piece = *next;
      if (std::exchange((*next)->audited, true)) continue;
      if (weighting_ != nullptr) aim(piece->importance);
      const Patch found = piece.panel() != nullptr ? Audit<Context>(context_, *piece.panel(), sorted).run()
                          : piece.tail() != nullptr
                              ? TailAudit<Context>(context_, *piece.tail(), sorted).run()
                              : audit_sliver(context_, *piece.sliver(), sorted);
      trace(Remedy::audit, piece->low(), piece->high(), piece->error + piece->noise, found);
      if (found)
        changed = commit(found, [&](const Patch& patch) { return mesh_.replace(piece, patch); }) || changed;
    }
    if (changed && !mesh_.requeue()) budget().stop(Status::out_of_memory);
    return changed;
  }

  bool lay_out(Real unit, const Opening<Real, Value>& opening) {
    const auto& breaks = context_.breaks;
    context_.unit = unit;
    Layout<Context> layout(context_, goal_.resolution, breaks.size() - 1);
    Lazy<WarmLayout<Context>> warm;
    const bool is_warm =
        opening.memory != nullptr && std::cmp_equal(opening.memory->segments, breaks.size() - 1);
    if (context_.sampler.ahead() != nullptr && !is_warm) expect_first_pieces();
    for (std::size_t i = 0; i + 1 < breaks.size(); ++i) {
      Patch first = is_warm
                        ? warm.get(context_, layout, *opening.memory).first_pieces(breaks[i], breaks[i + 1])
                        : Patch();
      has_kept_the_outline_ = has_kept_the_outline_ && first;
      if (!first) first = layout.first_pieces(breaks[i], breaks[i + 1], opening);
      trace(Remedy::lay_out, breaks[i], breaks[i + 1], infinity<Real>, first);
      if (!commit(first, [this](const Patch& patch) { return mesh_.add(patch); })) return false;
    }
    sizes_up_ = goal_.sizes_up_faint_tails && goal_.abs_tol > 0 && weighting_ == nullptr &&
                math::isinf(breaks.back() / 2 - breaks.front() / 2) && is_calm();
    for (const Real x : goal_.hints) {
      if (!context_.is_break(x) && strictly_between(x, breaks.front(), breaks.back()))
        layout.add_check_sample(x);
    }
    return true;
  }

  QUADREC_COLD void expect_first_pieces() {
    const auto& breaks = context_.breaks;
    auto& ahead = *context_.sampler.ahead();
    const std::size_t checks = context_.check_samples.size();
    ahead.rehearse([&] {
      Layout<Context> layout(context_, goal_.resolution, 1);
      for (std::size_t i = 0; i + 1 < breaks.size() && ahead.room() > 0; ++i)
        (void)layout.segment_pieces(breaks[i], breaks[i + 1]);
    });
    context_.check_samples.truncate(checks);
  }

  // The single samples that the audit is sure to take, if it finds nothing.
  QUADREC_COLD void expect_audit() {
    for (const AnyPiece& piece : mesh_.pieces()) {
      if (piece.panel() != nullptr && !piece->audited)
        Audit<Context>(context_, *piece.panel(), 0).expect_samples();
    }
  }

  // Samples that turn often may be mere rounding, which has no digits to give.
  [[nodiscard]] bool is_calm() const {
    constexpr int most_turns = 3;
    return std::none_of(mesh_.pieces().begin(), mesh_.pieces().end(), [](const AnyPiece& piece) {
      return piece.panel() != nullptr &&
             count_turns(piece.panel()->samples, points_at(piece.panel()->level)) > most_turns;
    });
  }

  // Puts a patch in the mesh, unless it was cut short.
  template <class Apply>
  bool commit(const Patch& patch, Apply apply) {
    if (weighting_ != nullptr && !budget().halted()) weigh(patch);
    // A piece may take a few steps that need no sample. More, and the engine is going round in a circle.
    constexpr std::size_t idle_per_piece = 8;
    idle_steps_ = std::exchange(calls_at_last_step_, budget().used) == budget().used ? idle_steps_ + 1 : 0;
    if (idle_steps_ > idle_per_piece * (mesh_.pieces().size() + context_.breaks.size()))
      budget().stop(Status::round_off);
    // After a halt, samples are zeros and a patch is worthless. The exception is a wave sum that the budget
    // ended: its one piece holds only the blocks that were finished.
    if (budget().halted() && !(patch.size() == 1 && (*patch.begin())->trouble == Status::budget_spent))
      return false;
    counted_ = false;
    return apply(patch) || (budget().stop(Status::out_of_memory), false);
  }

  QUADREC_COLD void weigh(const Patch& patch) {
    for (AnyPiece& piece : patch) {
      // The first pieces are weighed together, before any is refined.
      if (next_reweighing_ > 0) piece->importance = weighting_->importance(weighting_->self, piece);
      if (piece.panel() != nullptr && rounds_unevenly(*piece.panel(), context_.policy))
        piece->settled = false;
    }
  }

  // Sums the totals afresh, and under a weight renews what each error counts for. An unchanged mesh needs
  // neither, unless it has noise, whose share depends on the last reweighing.
  void take_stock() {
    if (std::exchange(counted_, true) && (weighting_ == nullptr || mesh_.totals().noise.value() == 0)) return;
    mesh_.recount();
    if (weighting_ != nullptr) reweigh();
  }

  QUADREC_COLD void reweigh() {
    goal_.abs_tol = weighting_->reweigh(weighting_->self, mesh_, context_.breaks);
    goal_.rel_tol = 0;
    for (AnyPiece& piece : mesh_.pieces())
      piece->importance = weighting_->importance(weighting_->self, piece);
    if (!mesh_.requeue()) budget().stop(Status::out_of_memory);
    constexpr int growth = 8;  // of the calls, since reweighing takes longer than sampling
    next_reweighing_ = growth * calls();
  }

  // True if it changes the mesh.
  bool escape_noise_before_failing() {
    constexpr Real plain_rounding = 128 * epsilon<Real>;  // of the L1 norm: explained without cancellation
    if (!(mesh_.totals().error() > math::max(tolerance(), plain_rounding * mesh_.totals().l1_norm)))
      return false;
    const AnyPiece& piece = most_to_blame(mesh_);
    const Step<Real, Value> step = escape_noise(context_, mesh_, piece, true);
    if (step.patch) take(step, piece);
    return static_cast<bool>(step.patch);
  }

  // Each block gets an engine of its own.
  QUADREC_COLD Patch sum_waves(const Tail<Real, Value>& tail) {
    const auto integrate = [&](const Window<Real>& window, Real abs_tol, Real rel_tol) -> Block<Real, Value> {
      if (too_narrow_to_split(window.from, window.to) || !math::isfinite(window.to)) return {};
      const std::array<Real, 2> ends{math::min(window.from, window.to), math::max(window.from, window.to)};
      // Later blocks cost more. If the first takes a quarter of the budget, the sum cannot finish, so stop
      // and keep the tail's present estimate.
      const std::int64_t most_calls =
          window.from == tail.near.x ? (budget().limit - budget().used) / 4 : INT64_MAX;
      Engine engine(context_.sampler, ends,
                    {.abs_tol = abs_tol,
                     .rel_tol = rel_tol,
                     .unit = ends[1] - ends[0],
                     .search_calls = 0,
                     .policy = {.is_block = true},
                     .most_calls = most_calls});
      const auto result = engine.run();
      if (engine.calls() > most_calls) return {};
      return block_of(engine.mesh().pieces(), result, result.l1_norm, window);
    };
    return TailStep<Context>(context_, tail).sum_waves_or_go_on([&] {
      return WaveSum(context_, tail, integrate, abs_tol_, rel_tol_).run();
    });
  }

  void aim(Real importance = 1) {
    context_.total = mesh_.totals().value;
    context_.l1_norm = mesh_.totals().l1_norm;
    context_.tolerance =
        math::max(math::min(tolerance() / importance, largest<Real>), epsilon<Real> * context_.l1_norm);
  }

  // The error that the loop aims at.
  [[nodiscard]] Real tolerance() const {
    constexpr std::int64_t cheap = 128;  // calls
    return tolerance(sizes_up_ && calls() < cheap
                         ? math::min(goal_.abs_tol, coarse<Real> * mesh_.totals().l1_norm)
                         : goal_.abs_tol);
  }

  [[nodiscard]] Real tolerance(Real abs_tol) const {
    const Value& total = mesh_.totals().value;
    // Samples of a nested integral carry inner errors, which look like noise of about this many times their
    // size.
    constexpr Real over_carried = 3;
    // Samples that are themselves in error cannot be integrated to much less than that error.
    return math::max(abs_tol, goal_.rel_tol * norm(total), goal_.l1_tol * mesh_.totals().l1_norm,
                     over_carried * carried_error<Real>(total));
  }

  [[nodiscard]] Budget& budget() const { return context_.sampler.budget(); }
  [[nodiscard]] std::int64_t calls() const { return budget().used - first_call_; }

  Context context_;
  Mesh<Real, Value> mesh_;
  Patience<Real> patience_;
  Goal<Real> goal_;
  const Real abs_tol_ = goal_.abs_tol, rel_tol_ = goal_.rel_tol;  ///< as asked for, before any reweighing
  const Weighting<Real, Value>* weighting_;
  bool sizes_up_ = false;  ///< the goal asks for two digits of a faint tail, and this may be one
  bool has_kept_the_outline_ = true;
  bool counted_ = false;  ///< the mesh is as it was when stock was last taken
  std::int64_t next_reweighing_ = weighting_ != nullptr ? 0 : budget().limit;
  std::int64_t calls_at_last_step_ = 0;
  std::size_t idle_steps_ = 0;
  std::int64_t first_call_ = budget().used;
  std::int64_t calls_traced_ = 0;
};

}  // namespace quadrec::detail
