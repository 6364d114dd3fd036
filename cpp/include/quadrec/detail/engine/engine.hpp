// The main loop of `integrate`: refine the worst piece until the tolerance is met, audit, give a verdict.
// docs/method.md describes the parts.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "quadrec/detail/audit/audit.hpp"
#include "quadrec/detail/audit/search.hpp"
#include "quadrec/detail/audit/tail_audit.hpp"
#include "quadrec/detail/audit/voids.hpp"
#include "quadrec/detail/engine/layout.hpp"
#include "quadrec/detail/engine/refine.hpp"
#include "quadrec/detail/engine/request.hpp"
#include "quadrec/detail/engine/retreat.hpp"
#include "quadrec/detail/mesh/mesh.hpp"

namespace quadrec::detail {

/// A panel over the whole range that has been sampled and estimated already.
template <class Real, class Value>
struct FirstPanel {
  Panel<Real, Value> panel;
  const Value* samples;
};

template <class Real, class Value>
class Engine {
  using Work = Workspace<Real, Value>;
  using AnyPiece = typename Work::AnyPiece;

 public:
  /// `fences` are the limits and the break points, strictly ascending.
  Engine(const Sampler<Real, Value>& sampler, std::span<const Real> fences, const Goal<Real>& goal,
         const Lens<Real, Value>* lens = nullptr)
      : work_(sampler), fences_(fences), goal_(goal), lens_(lens) {
    work_.under_a_weight = lens != nullptr;
    work_.abs_tol = goal.abs_tol;
    work_.rel_tol = goal.rel_tol;
    work_.explore = goal.explore;
    work_.fences = fences;
    work_.texture.knots_of_a_shape = goal.knots_of_a_shape;
    if (goal.is_shell) work_.texture.next_probe = budget().limit;
    if (!goal.is_shell) work_.integrate_shell = integrate_shell;
  }

  Outcome<Value, Real> run(const FirstPanel<Real, Value>* first = nullptr) {
    if (calls_to_resolve(fences_, goal_.resolution) > static_cast<Real>(budget().limit - budget().used))
      return refusal<Value, Real>(Status::budget_spent);
    if (!(first != nullptr ? adopt(*first) : lay_out(goal_.unit, goal_.hints))) return unfinished();
    converge();
    if (saw_only_zeros() && goal_.explore) {
      if (const auto sighting = search_for_mass(work_.sampler, fences_, goal_.search_calls)) {
        if (!lay_out(sighting->scale, {})) return unfinished();
        work_.add_witness({sighting->x, work_.sampler(sighting->x), Boundary::known}, sighting->scale / 2);
        converge();
      }
    }
    if (lens_ != nullptr) focus();
    return verdict();
  }

  [[nodiscard]] const Mesh<Real, Value>& mesh() const { return mesh_; }

 private:
  QUADREC_COLD static Shell<Real, Value> integrate_shell(const Sampler<Real, Value>& sampler,
                                                         const Fade<Real>& fade, Real tolerance) {
    const Real a = fade.from;
    const Real b = fade.to;
    if (too_narrow_to_split(a, b) || !math::isfinite(b)) return {};
    const std::array<Real, 2> fences{math::min(a, b), math::max(a, b)};
    Engine engine(sampler, fences,
                  {.abs_tol = tolerance,
                   .rel_tol = 0,
                   .unit = fences[1] - fences[0],
                   .search_calls = 0,
                   .is_shell = true});
    const auto result = engine.run();
    Real variation = 0;
    Value faded{};
    for (const auto& piece : engine.mesh().pieces()) {
      faded += faded_value(engine.work_, piece, fade);
      if (const auto* panel = piece.panel()) variation += panel->variation;
    }
    const bool sound =
        result.converged() || result.status == Status::round_off || result.status == Status::only_zeros;
    return {result.value, faded, result.error, result.mass, variation, sound};
  }

  [[nodiscard]] Budget& budget() const { return work_.sampler.budget(); }

  [[nodiscard]] Real tolerance() const {
    const Value& total = mesh_.totals().value;
    constexpr Real over_carried = 3;  // their errors pass for noise of about this size
    // Samples that are themselves in error cannot be integrated to much less than that error.
    return math::max(goal_.abs_tol, goal_.rel_tol * norm(total), goal_.mass_tol * mesh_.totals().mass,
                     over_carried * carried_error<Real>(total));
  }

  [[nodiscard]] bool saw_only_zeros() const {
    return mesh_.totals().mass == 0 && mesh_.totals().error() == 0 && !budget().halted();
  }

  // Keeps what a step has made, unless it was cut short.
  template <class Commit>
  bool keep_fresh(Commit commit) {
    for (std::size_t i = 0; lens_ != nullptr && i < work_.fresh.size() && !budget().halted(); ++i) {
      AnyPiece& piece = work_.fresh[i];
      piece->importance = lens_->importance(lens_->self, work_, piece);
      if (piece.panel() != nullptr && rounds_unevenly(*piece.panel())) piece->settled = false;
    }
    // A piece may take a few steps that need no sample. More, and the engine is going round in a circle.
    constexpr std::size_t idle_per_piece = 8;
    idle_steps_ = std::exchange(calls_at_last_step_, budget().used) == budget().used ? idle_steps_ + 1 : 0;
    if (idle_steps_ > idle_per_piece * (mesh_.pieces().size() + fences_.size()))
      budget().stop(Status::round_off);
    // A piece that names the budget as its trouble has allowed for being cut short.
    const bool stands =
        !budget().halted() || (work_.fresh.size() == 1 && work_.fresh[0]->trouble == Status::budget_spent);
    if (stands && !commit(work_.fresh)) budget().stop(Status::out_of_memory);
    work_.fresh.truncate(0);
    in_focus_ = false;
    return !budget().halted();
  }

  bool adopt(const FirstPanel<Real, Value>& first) {
    if (Value* samples = work_.archive.extend(points_at(0))) {
      std::copy_n(first.samples, points_at(0), samples);
      work_.add(first.panel);
    } else {
      budget().stop(Status::out_of_memory);
    }
    if (!budget().halted() && !math::isfinite(first.panel.mass + first.panel.top))
      assess(work_, *work_.newest_panel());
    return keep_fresh([&](const auto& fresh) { return mesh_.add(fresh); });
  }

  bool lay_out(Real unit, std::span<const Real> hints) {
    mesh_.clear();
    Layout<Work> layout(work_, unit, goal_.resolution, fences_.size() - 1);
    for (std::size_t i = 0; i + 1 < fences_.size(); ++i) {
      layout.add_segment(fences_[i], fences_[i + 1]);
      if (!keep_fresh([&](const auto& fresh) { return mesh_.add(fresh); })) return false;
    }
    for (const Real x : hints) {
      if (!work_.is_fence(x) && strictly_between(x, fences_.front(), fences_.back())) layout.add_witness(x);
    }
    return true;
  }

  // The tolerance is met, or what can still be reduced is small beside what cannot.
  [[nodiscard]] bool nothing_left_to_gain() const {
    const auto& totals = mesh_.totals();
    constexpr Real not_worth_it = Real(0.25);  // the error could fall by a fifth at most
    return totals.error() <= tolerance() || !mesh_.can_refine() ||
           (totals.irreducible() >= tolerance() && totals.reducible() <= totals.irreducible() * not_worth_it);
  }

  // Once failure is certain, or a shell is down to faint roughness, the calls may only grow so much more.
  bool is_out_of_patience() {
    constexpr Real near_the_floor = 1024;  // times the error that cannot be reduced
    constexpr Real faint = Real(0x1p-26);  // of the mass
    constexpr std::int64_t patience = 3;
    constexpr std::int64_t grace = 300;  // calls
    const auto& totals = mesh_.totals();
    const std::int64_t calls = budget().used - first_call_;
    const bool hopeless =
        totals.irreducible() > tolerance() && totals.reducible() < near_the_floor * totals.irreducible();
    if (last_call_ == 0 && (hopeless || (goal_.is_shell && totals.error() < faint * totals.mass)))
      last_call_ = patience * calls + grace;
    // Faint roughness that will not yield is the error of f itself, even if it is smooth up close.
    constexpr std::int64_t long_grace = 40'000;
    if (2 * totals.error() < last_error_ || !(totals.error() < faint * totals.mass)) {
      last_error_ = totals.error();
      last_gain_ = calls;
    }
    // An audit may have broken up a good panel, whose parts need their turn.
    return (last_call_ > 0 && calls > last_call_ && (hopeless || goal_.is_shell)) ||
           calls > patience * last_gain_ + long_grace;
  }

  QUADREC_COLD void focus() {
    // Only the shares of the noise depend on the last focus.
    if (std::exchange(in_focus_, true) && mesh_.totals().noise == 0) return;
    goal_.abs_tol = lens_->focus(lens_->self, work_, mesh_);
    goal_.rel_tol = 0;
    for (std::size_t i = 0; i < mesh_.pieces().size(); ++i)
      mesh_.set_importance(i, lens_->importance(lens_->self, work_, mesh_.pieces()[i]));
    if (!mesh_.requeue()) budget().stop(Status::out_of_memory);
    next_focus_ = 2 * (budget().used - first_call_);
  }

  void aim(Real importance = 1) {
    work_.total = mesh_.totals().value;
    work_.mass = mesh_.totals().mass;
    work_.tolerance =
        math::max(math::min(tolerance() / importance, largest<Real>), epsilon<Real> * mesh_.totals().mass);
  }

  [[nodiscard]] bool agrees_with_best() const {
    return norm(best_.value - mesh_.totals().value) <= best_.error + mesh_.totals().error();
  }

  // Refinement at the floor of f's noise can spoil a value, and the budget can end before a step is made
  // good.
  void remember_if_best() {
    const auto& totals = mesh_.totals();
    if (totals.error() < best_.error || !agrees_with_best()) best_ = {totals.value, totals.error()};
  }

  // No audit has borne out the error of that value, so only the value is taken.
  void fall_back_on_best(Result<Value, Real>& failure) const {
    constexpr Real clearly = 8;  // a smaller gain is not worth the larger error
    if (lens_ != nullptr || goal_.is_shell || !math::isfinite(failure.error) ||
        !(clearly * best_.error < failure.error && agrees_with_best()))
      return;
    failure.error += norm(best_.value - failure.value);
    failure.value = best_.value;
  }

  [[nodiscard]] bool fails_above_rounding() const {
    constexpr Real plain =
        128 * epsilon<Real>;  // of the mass: no cancellation is needed to explain so little
    return mesh_.totals().error() > math::max(tolerance(), plain * mesh_.totals().mass);
  }

  [[nodiscard]] bool has_gone_astray() const {
    constexpr Real far_worse = 1024;  // the parts of a panel seldom err so much more than it did
    return math::isfinite(mesh_.totals().error()) && mesh_.totals().error() > far_worse * best_.error;
  }

  QUADREC_COLD bool retreats(const AnyPiece& piece, bool failing) {
    if (goal_.is_shell || !retreat_.plan(work_, mesh_, piece, goal_.unit, failing)) return false;
    keep_fresh([&](const auto& fresh) {
      return mesh_.replace_all([&](const AnyPiece& old) { return retreat_.gives_way(old); }, fresh);
    });
    last_call_ = 0;
    return true;
  }

  void converge() {
    do {
      while (!budget().halted()) {
        if (nothing_left_to_gain() || mesh_.totals_are_blurred() ||
            (lens_ != nullptr && budget().used - first_call_ > next_focus_)) {
          mesh_.recount();
          if (lens_ != nullptr) focus();
          if (nothing_left_to_gain()) {
            if (fails_above_rounding() && retreats(most_to_blame(), true)) continue;
            break;
          }
        }
        if (is_out_of_patience()) return mesh_.recount();
        remember_if_best();
        aim(mesh_.worst()->importance);
        if ((Retreat<Work>::looks_noisy(mesh_.worst()) || has_gone_astray()) &&
            retreats(mesh_.worst(), false))
          continue;
        refine(work_, mesh_.worst());
        keep_fresh([&](const auto& fresh) { return mesh_.replace_worst(fresh); });
      }
      aim();
    } while (math::isfinite(mesh_.totals().error()) && !budget().halted() && audit_changes_the_mesh());
  }

  bool audit_changes_the_mesh() {
    const auto by_x = [](const auto& a, const auto& b) { return a.x < b.x; };
    bool changed = false;
    std::sort(work_.witnesses.begin(), work_.witnesses.end(), by_x);
    const std::size_t sorted = work_.witnesses.size();
    for (std::size_t i = 0, count = mesh_.pieces().size(); i < count && !budget().halted(); ++i) {
      const AnyPiece& piece = mesh_.pieces()[i];
      if (piece->audited) continue;
      if (lens_ != nullptr) aim(piece->importance);
      if (piece.panel() != nullptr  ? Audit<Work>(work_, *piece.panel(), sorted).run()
          : piece.tail() != nullptr ? TailAudit<Work>(work_, *piece.tail(), sorted).run()
                                    : audit_sliver(work_, *piece.sliver(), sorted)) {
        keep_fresh([&](const auto& fresh) { return mesh_.replace(i, fresh); });
        changed = true;
      } else {
        mesh_.mark_audited(i);
      }
    }
    if (changed && !mesh_.requeue()) budget().stop(Status::out_of_memory);
    return changed;
  }

  // The budget did not even cover the first pieces. What is left of it goes on a midpoint rule.
  QUADREC_COLD Outcome<Value, Real> unfinished() {
    Outcome<Value, Real> result{{mesh_.totals().value, infinity<Real>, 0, budget().halt},
                                mesh_.totals().mass};
    const Real length = fences_.back() - fences_.front();
    const auto spare =
        static_cast<int>(math::min<std::int64_t>(budget().limit - budget().used, points_at(0)));
    if (result.status != Status::budget_spent || fences_.size() > 2 || !math::isfinite(length) ||
        spare == 0) {
      return result;
    }
    const Real step = length / static_cast<Real>(spare);
    budget().halt = Status::converged;
    for (int i = 0; i < spare; ++i) {
      const Real x = fences_.front() + (static_cast<Real>(i) + Real(0.5)) * step;
      if (strictly_between(x, fences_.front(), fences_.back())) result.value += step * work_.sampler(x);
    }
    budget().stop(Status::budget_spent);
    return result;
  }

  Outcome<Value, Real> verdict() {
    if (budget().halted()) mesh_.recount();
    const auto& totals = mesh_.totals();
    Outcome<Value, Real> result{{totals.value, totals.error()}, totals.mass};
    const bool has_voids = !work_.voids.empty() && math::isfinite(result.error) && !budget().halted();
    const auto harmful = has_voids ? VoidJudge<Work>(work_, mesh_, fences_).harmful_point() : std::nullopt;
    if (harmful && !budget().halted()) {
      result = {{totals.value, infinity<Real>, 0, Status::non_finite, *harmful}, totals.mass};
    } else if (saw_only_zeros()) {
      if (goal_.explore) result.status = Status::only_zeros;
    } else if (!is_finite(totals.value)) {
      result = {{totals.value, infinity<Real>, 0, Status::non_finite}, totals.mass};
    } else if (budget().halted() ||
               !(result.error <= math::min(tolerance(), largest<Real>) ||
                 (lens_ == nullptr &&
                  zero_to_working_precision(norm(totals.value), result.error, totals.mass)))) {
      explain(result);
    } else {
      result.error = math::max(result.error, math::min(work_.unwitnessed, tolerance()));
    }
    return result;
  }

  [[nodiscard]] QUADREC_COLD const AnyPiece& most_to_blame() const {
    const auto lesser = [](const AnyPiece& a, const AnyPiece& b) {
      return a->weighed_error() + a->importance * a->noise < b->weighed_error() + b->importance * b->noise;
    };
    const AnyPiece* worst = std::max_element(mesh_.pieces().begin(), mesh_.pieces().end(), lesser);
    for (const AnyPiece& piece : mesh_.pieces()) {
      if (piece->settled && math::isinf(piece->error)) worst = &piece;
    }
    return *worst;
  }

  QUADREC_COLD void explain(Result<Value, Real>& failure) const {
    const AnyPiece& worst = most_to_blame();
    failure.status = budget().halted() ? budget().halt : worst->trouble;
    failure.where = worst.location();
    fall_back_on_best(failure);
  }

  Work work_;
  Mesh<Real, Value> mesh_;
  Retreat<Work> retreat_;
  std::span<const Real> fences_;
  Goal<Real> goal_;
  const Lens<Real, Value>* lens_;
  struct {
    Value value{};
    Real error = infinity<Real>;
  } best_;
  bool in_focus_ = false;  ///< the mesh is as it was at the last focus
  std::int64_t next_focus_ = 0;
  std::int64_t calls_at_last_step_ = 0;
  std::size_t idle_steps_ = 0;
  Real last_error_ = infinity<Real>;
  std::int64_t last_gain_ = 0;  ///< the calls when the error last fell by half
  std::int64_t first_call_ = budget().used;
  std::int64_t last_call_ = 0;  ///< counted from the first, once there is a limit
};

}  // namespace quadrec::detail
