// Integration in several dimensions, one variable inside another. Each outer level integrates the inner
// one's value together with its error and its mass, on one mesh.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <span>
#include <type_traits>
#include <utility>

#include "quadrec/detail/cubature/nesting/slice_memory.hpp"
#include "quadrec/detail/cubature/units.hpp"
#include "quadrec/detail/engine/front_end.hpp"
#include "quadrec/detail/maps/periodic.hpp"

namespace quadrec::detail {

/// What scouting has learnt for nesting. The request, the modes and the result are in these units.
template <class Real>
struct Guide {
  std::span<const Point<Real>> modes{};  ///< every line samples where each of these would cross it
  Units<Real> units{};
};

/// `f(point)` gives a Value, or `f(point, x, y, count)` those along a line. `limits(depth, point)`, with
/// depth an integral_constant, gives the pair of limits of variable `depth` from those before it.
template <class Real, class Value, std::size_t Dimensions, class Integrand, class Limits>
class Nest {
  static constexpr std::size_t size = decltype(parts_of(std::declval<Value&>()))::extent;
  using Carrier = Packet<Real, size + 2, size>;  // value, error, mass
  using Answer = Outcome<Value, Real>;

 public:
  Nest(Integrand& f, Limits& limits, const Request<Real>& request, const Guide<Real>& guide,
       bool periodic = false)
      : f_(f),
        limits_(limits),
        request_(request),
        budget_(request.budget),
        break_points_(request.break_points),
        modes_(guide.modes),
        units_(guide.units),
        periodic_(periodic && request.resolution == 0 && guide.modes.empty()) {}

  Answer run() {
    const Real abs_tol = request_.abs_tol;
    const Real rel_tol = request_.rel_tol;
    if (!valid(request_)) return refusal<Value, Real>(Status::invalid_argument);
    Answer answer = integrate<0>(abs_tol, rel_tol);
    // Slices taken before their neighbours were known may have missed something thin. Go again, with all
    // that has been learnt, until nothing changes.
    constexpr int most_passes = 5;  // two or three settle any shape that settles at all
    while (request_.policy.explore && answer.converged() && may_have_missed_something()) {
      ++pass_;
      const Answer before = std::exchange(answer, integrate<0>(abs_tol, rel_tol));
      const Real change = norm(answer.value - before.value);
      if (budget_.halted()) answer = {{before.value, before.error, 0, budget_.halt, answer.where}};
      if (change <= answer.error + before.error) break;
      if (pass_ == most_passes) {
        answer.error += change;
        answer.status = Status::budget_spent;
      }
    }
    answer.evaluations = budget_.used;
    return answer;
  }

 private:
  // Of a level's tolerance. Inner errors look like noise to the level outside, so they get the smaller part.
  static constexpr Real own_share = Real(0.5);
  static constexpr Real inner_share = Real(0.125);

  static constexpr Real rim = Real(0x1p-12);  // of a range: well outside the outermost node of a plain panel

  struct Failure {
    Status status = Status::converged;
    Real error = 0;
    Real x = 0;
  };

  template <std::size_t Depth>
  Answer integrate(Real abs_tol, Real rel_tol) {
    const auto limits = limits_(std::integral_constant<std::size_t, Depth>{}, point_);
    const Real a = limits.first / length(Depth), b = limits.second / length(Depth);
    // By the first slices, which are reached before any call.
    const Real outer_calls = Depth == 0 ? 1 : least_calls_[Depth - 1];
    least_calls_[Depth] = outer_calls * calls_to_resolve<Real>(std::array{math::min(a, b), math::max(a, b)},
                                                               request_.resolution);
    if (budget_.used == 0 && least_calls_[Depth] > static_cast<Real>(budget_.limit))
      budget_.stop(Status::budget_spent);
    if constexpr (Depth + 1 == Dimensions) {
      auto batch = [this](const Real* x, Value* y, int count) { evaluate(x, y, count); };
      const Sampler<Real, Value> sampler(batch, budget_);
      request_.report(so_far_[0], so_far_[1]);
      if constexpr (Dimensions == 2) {
        const auto smooth =
            periodic_ ? integrate_periodic(sampler, a, b - a, {abs_tol, rel_tol}) : std::nullopt;
        if (smooth) return memories_[0].note_a_plain_slice(), *smooth;
        periodic_ = false;
      }
      return integrate_line(sampler, a, b, abs_tol, rel_tol);
    } else {
      Real inner_rel_tol = inner_share * rel_tol;
      Answer answer = integrate_slices<Depth>(a, b, abs_tol, rel_tol, inner_rel_tol);
      // Slices that cancel one another need more digits than their sum. Inner levels leave that to the top.
      if (Depth == 0 && answer.status == Status::round_off &&
          norm(answer.value) < own_share * answer.l1_norm) {
        inner_rel_tol *= math::max(norm(answer.value) - answer.error, Real(0)) / answer.l1_norm;
        const Answer finer = integrate_slices<Depth>(a, b, abs_tol, rel_tol, inner_rel_tol);
        if (finer.error < answer.error) answer = finer;
        if (budget_.halted()) answer.status = budget_.halt;
      }
      return answer;
    }
  }

  [[nodiscard]] bool may_have_missed_something() const {
    return saw_gaps_ || (saw_marks_ && saw_blank_) ||
           std::any_of(memories_.begin(), memories_.end(),
                       [](const auto& memory) { return memory.saw_peaks_come_and_go(); });
  }

  // A line on the rim may be lost in the noise of f, whose stairs the engine would cross one by one. So it
  // has a budget of its own. Its error is carried outwards, where it hardly counts.
  Answer integrate_line(const Sampler<Real, Value>& sampler, Real a, Real b, Real abs_tol, Real rel_tol) {
    constexpr std::int64_t over_usual = 4, least = 16 * most_points;
    const bool on_the_rim = std::find(on_rim_.begin(), on_rim_.end(), true) != on_rim_.end();
    const std::int64_t used_before = budget_.used;
    Budget own{over_usual * costliest_line_ + least};
    auto paid = [&](const Real* x, Value* y, int count) {
      sampler(x, y, count);
      if (budget_.halted()) own.stop(budget_.halt);
    };
    const bool is_capped = on_the_rim && costliest_line_ > 0 && request_.resolution == 0;
    Answer line = run_level<Dimensions - 1>(is_capped ? Sampler<Real, Value>(paid, own) : sampler, a, b,
                                            abs_tol, rel_tol);
    if (!is_capped) costliest_line_ = math::max(costliest_line_, budget_.used - used_before);
    if (line.status == Status::budget_spent && !budget_.halted()) line.status = Status::round_off;
    return line;
  }

  [[nodiscard]] Real length(std::size_t axis) const {
    return axis < most_dimensions ? units_.length(axis) : 1;
  }

  void evaluate(const Real* x, Value* y, int count) {
    if (units_.are_the_callers()) return call(x, y, count);
    std::array<Real, largest_batch> scaled{};
    for (int i = 0; i < count; ++i) scaled[i] = x[i] * length(Dimensions - 1);
    call(scaled.data(), y, count);
    for (int i = 0; i < count; ++i) y[i] = units_.per_value() * y[i];
  }

  QUADREC_NOINLINE void call(const Real* x, Value* y, int count) {
    if constexpr (std::is_invocable_v<Integrand&, decltype(point_), const Real*, Value*, int>) {
      f_(point_, x, y, count);
    } else {
      auto point = point_;
      for (int i = 0; i < count; ++i) {
        point.back() = x[i];
        y[i] = f_(point);
      }
    }
  }

  // A repeated pass is cut elsewhere, so as not to share the last one's luck, but must find all that it did.
  template <class Integrated>
  Outcome<Integrated, Real> run_outermost(const Sampler<Real, Integrated>& sampler, Real a, Real b,
                                          Goal<Real> goal) {
    // Each probe for mass is a whole slice here, so there are fewer of them.
    goal.search_calls /= 1 << (3 * math::min<std::size_t>(Dimensions - 1, 4));
    const Real fraction =
        Real(0.25) + math::fmod(static_cast<Real>(pass_) * Real(std::numbers::phi), Real(1)) / 2;
    const std::array<Real, 1> cut{(1 - fraction) * a + fraction * b};
    const bool is_cut = pass_ > 1 && break_points_.empty() && strictly_between(cut[0], a, b);
    for (const Point<Real>& mode : modes_) (void)landmarks_.push(mode[0]);
    goal.hints = {landmarks_.begin(), landmarks_.size()};
    const auto remember = [this](Real value, Real error) {
      return so_far_ = {value, error}, !budget_.halted();
    };
    const Reporter<Real> reporter(remember);
    if (goal.progress != nullptr && Dimensions > 1) goal.progress = &reporter;
    const auto look = [this](const auto& mesh) {
      landmarks_.truncate(0);
      for (const auto& piece : mesh.pieces()) {
        if (piece.panel() != nullptr && !landmarks_.push(piece.panel()->centre())) return;
      }
    };
    return run_engine(sampler, a, b, is_cut ? cut : break_points_, goal, {Inspector<Real, Integrated>(look)});
  }

  template <std::size_t Depth, class Integrated>
  Outcome<Integrated, Real> run_level(const Sampler<Real, Integrated>& sampler, Real a, Real b, Real abs_tol,
                                      Real rel_tol) {
    Goal<Real> goal = request_.with_tolerances(abs_tol, rel_tol);
    if constexpr (Depth == 0) {
      return run_outermost(sampler, a, b, goal);
    } else {
      auto& memory = memories_[Depth - 1];
      std::array<Real, Dimensions> place{};
      for (std::size_t k = 0; k < Depth; ++k) place[k] = point_[k] / length(k);
      auto hints = memory.hints_at(place);
      if (!goal.policy.explore) hints.count = 0;
      for (const Point<Real>& mode : modes_) hints.add(mode[math::min(Depth, most_dimensions - 1)]);
      goal.hints = hints.all();
      goal.progress = nullptr;
      goal.search_calls = 0;
      goal.policy.knots_of_a_shape = memory.most_jumps;
      const auto look = [&](const auto& mesh) {
        const auto is_jump = [](const auto& piece) { return piece.is_bracket(); };
        const bool has_jumps = std::count_if(mesh.pieces().begin(), mesh.pieces().end(), is_jump) > 1;
        saw_gaps_ = saw_gaps_ || has_jumps;
        saw_marks_ = memory.remember(place, mesh, math::abs(b - a)) || saw_marks_;
        saw_blank_ = saw_blank_ || mesh.totals().l1_norm == 0;
      };
      return run_engine(sampler, a, b, {}, goal, {Inspector<Real, Integrated>(look)});
    }
  }

  // Spreads an absolute tolerance over a range: the result integrates to at most 1.
  static Real density(Real x, Real a, Real b) {
    if (math::isfinite(a) && math::isfinite(b)) return Real(0.5) / math::abs(b / 2 - a / 2);
    const Real distance = 1 + math::abs(x - (math::isfinite(a) ? a : math::isfinite(b) ? b : 0));
    return Real(0.5) / distance / distance;
  }

  // The distance from the nearer limit, as a share of the range. No point of an infinite range is near one.
  static Real nearness(Real x, Real a, Real b) {
    if (!math::isfinite(b - a)) return Real(0.5);
    return math::max(math::min((x - a) / (b - a), (b - x) / (b - a)), epsilon<Real>);
  }

  // As `density`, but more goes to the slices close to a limit. Each stands for less of the range than its
  // distance from there, and beside a singular corner f is often too noisy to give them many digits.
  static Real allowance(Real x, Real a, Real b) {
    constexpr Real even_share = Real(0.75);
    const Real t = nearness(x, a, b);
    const Real depth = 1 - math::log(2 * t);  // 1 / (t depth^2) integrates to one over each half
    return density(x, a, b) * (even_share + (1 - even_share) / (2 * t * depth * depth));
  }

  // From one panel's slices. The third largest, since one or two may sit on a singularity.
  static Real least_likely_mass(const Real* x, const Carrier* y, Real a, Real b) {
    std::array<Real, points_at(0)> masses;
    for (int i = 0; i < points_at(0); ++i) {
      masses[i] = is_finite(y[i]) ? y[i].parts[size + 1] / density(x[i], a, b) : 0;
    }
    std::nth_element(masses.begin(), masses.end() - 3, masses.end());
    // The slices that large may fill only this much of the range.
    constexpr Real narrowest_share = Real(1) / 16;
    return masses.end()[-3] * narrowest_share;
  }

  template <std::size_t Depth>
  Answer integrate_slices(Real a, Real b, Real abs_tol, Real rel_tol, Real inner_rel_tol) {
    Budget slices{budget_.limit};
    Failure worst;
    Real typical =
        0;  // of the whole integral of |f|: slices far below their part of it need no relative accuracy
    auto batch = [&](const Real* x, Carrier* y, int count) {
      const Real inner_abs_tol = math::max(inner_share * abs_tol, inner_rel_tol * typical);
      for (int i = 0; i < count; ++i) {
        point_[Depth] = x[i] * length(Depth);
        on_rim_[Depth] = nearness(x[i], a, b) < rim;
        y[i] = budget_.halted()
                   ? Carrier{}
                   : carry(integrate<Depth + 1>(inner_abs_tol * allowance(x[i], a, b), inner_rel_tol), x[i],
                           nearness(x[i], a, b), worst);
      }
      if (typical == 0 && count >= points_at(0)) typical = least_likely_mass(x, y, a, b);
      if (budget_.halted()) slices.stop(budget_.halt);
    };
    const auto outer = run_level<Depth>(Sampler<Real, Carrier>(batch, slices), a, b, own_share * abs_tol,
                                        own_share * rel_tol);
    if (outer.status == Status::invalid_argument) return refusal<Value, Real>(outer.status);

    const Real inner_error = carried_error<Real>(outer.value);
    Answer answer{{{}, outer.error + inner_error, 0, outer.status, outer.where},
                  math::abs(outer.value.parts[size + 1])};
    std::copy_n(outer.value.parts.begin(), size, parts_of(answer.value).begin());
    if (outer.status == Status::non_finite && worst.status != Status::converged) answer.status = worst.status;
    // Slices that are zero by symmetry are no reason for suspicion.
    const bool sound = outer.converged() || outer.status == Status::round_off ||
                       (outer.status == Status::only_zeros && answer.l1_norm > 0);
    if (!sound) return answer;
    const Real magnitude = norm(answer.value);
    if (is_success(magnitude, answer.error, math::max(abs_tol, rel_tol * magnitude), answer.l1_norm)) {
      answer.status = Status::converged;
      answer.where = not_a_number<Real>;
    } else if (outer.status != Status::round_off) {
      answer.status = worst.status == Status::converged ? Status::round_off : worst.status;
      answer.where = worst.status == Status::converged ? midpoint(a, b) : worst.x;
    }
    return answer;
  }

  // A slice with no bound on its error becomes NaN, which the level outside forgives only if it is
  // isolated or too far out to matter.
  static Carrier carry(Answer slice, Real x, Real nearness, Failure& worst) {
    // So close to a singular corner, a formula that cancels as 1 - cos x does has no digits left, and
    // overflows.
    if (slice.status == Status::non_finite && nearness < 4 * math::sqrt(epsilon<Real>) &&
        is_finite(slice.value) && slice.l1_norm > 0)
      slice.status = Status::round_off, slice.error = slice.l1_norm;
    const bool failed = !slice.converged() && slice.status != Status::only_zeros;
    if (failed && !(slice.error < worst.error)) worst = {slice.status, slice.error, x};
    if (failed && (slice.status != Status::round_off || !math::isfinite(slice.error))) {
      return filled_with<Carrier>(not_a_number<Real>);
    }
    Carrier carrier;
    std::copy_n(parts_of(slice.value).begin(), size, carrier.parts.begin());
    carrier.parts[size] = slice.error;
    carrier.parts[size + 1] = slice.l1_norm;
    return carrier;
  }

  Integrand& f_;
  Limits& limits_;
  const Request<Real>& request_;
  Budget& budget_;
  std::span<const Real> break_points_;
  std::span<const Point<Real>> modes_;
  const Units<Real>& units_;
  bool periodic_;                                  ///< the innermost lines are, and all so far were smooth
  std::array<Real, Dimensions> point_{};           ///< in the caller's units
  std::array<Real, Dimensions> least_calls_{};     ///< that the resolution needs, down to each level
  std::array<Real, 2> so_far_{0, infinity<Real>};  ///< the outermost level's value and error
  std::array<bool, Dimensions> on_rim_{};          ///< for each coordinate of the point
  std::int64_t costliest_line_ = 0;                ///< the most calls that a line off the rim has needed
  int pass_ = 1;
  SmallVector<Real, 64> landmarks_;  ///< the centres of the last pass's outermost panels
  bool saw_gaps_ = false;            ///< some slice had a stretch between two jumps
  bool saw_marks_ = false;           ///< some slice had structure
  bool saw_blank_ = false;           ///< some slice was all zero
  std::array<SliceMemory<Real, Dimensions>, Dimensions - 1> memories_;
};

}  // namespace quadrec::detail
