// The principal value of f(x) / (x - c), as one ordinary integral over x. This serves infinite ranges, and an
// f that is rough at the pole.
//
// On a window around the pole, f(c) is subtracted. If f has no usable value there, the two sides are folded
// onto one, where the poles cancel. That comes second because whatever is alike on both sides cancels too: of
// a box around the pole, a fold leaves only a thin band that no sample may touch. The variable stays x, not x
// - c, so that f keeps its own scale and its singular ends however far away c is.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <span>

#include "quadrec/detail/engine/front_end.hpp"
#include "quadrec/detail/poles/pole_scale.hpp"

namespace quadrec::detail {

template <class Real, class Value>
class Pole {
  using Answer = Outcome<Value, Real>;

 public:
  Pole(const Sampler<Real, Value>& f, std::span<const Real> break_points, Real low, Real high, Real c)
      : f_(f), budget_(f.budget()), break_points_(break_points), low_(low), high_(high), c_(c) {}

  Answer run(const Goal<Real>& goal) {
    look_closely(goal.policy.explore);
    may_subtract_ = goal.policy.explore;
    Answer answer = attempt(goal, 0);
    if (answer.status == Status::only_zeros) {
      // f itself is searched, since the window must suit the scale of what is found.
      const int search_calls = life_ ? 0 : goal.search_calls;
      if (const auto sighting = life_ ? life_ : search(goal)) {
        unit_ = sighting->scale > 0 ? math::min(sighting->scale, Real(1)) : unit_;
        hint_ = sighting->x;
        answer = attempt(goal, search_calls);
      }
    }
    if (may_gain_from_a_fold(answer)) answer = fold_instead(goal, answer);
    const Real size = size_near_pole();
    constexpr Real rounding = 8 * epsilon<Real>;  // the integral of that noise
    answer.error += rounding * size;
    if (answer.converged() || (answer.status == Status::only_zeros && life_)) {
      const bool met = goal.is_met(norm(answer.value), answer.error, answer.l1_norm + size);
      answer.status = met ? Status::converged : Status::round_off;
      answer.where = met ? not_a_number<Real> : c_;
    } else if (!budget_.halted() && method_ != Method::plain && jumps()) {
      answer = {{answer.value, infinity<Real>, 0, Status::jump_at_pole, c_}};
    }
    // The empty half of the window would pass for an f that had died away before its non-finite stretch.
    constexpr Real isolated = Real(1) / 1024;  // of the window: a singular point spoils no more
    if (unknown_.high - unknown_.low > isolated * math::abs(edge_ - c_) && answer.status != Status::divergent)
      answer = {{answer.value, infinity<Real>, 0, Status::non_finite, unknown_.where}};
    if (budget_.halted()) answer.status = budget_.halt;
    answer.evaluations = budget_.used;
    return answer;
  }

 private:
  enum class Method { plain, fold, subtract, subtract_beside_a_limit };

  [[nodiscard]] bool is_centred() const { return method_ == Method::fold || method_ == Method::subtract; }

  [[nodiscard]] bool may_gain_from_a_fold(const Answer& answer) const {
    const bool has_failed = answer.status == Status::round_off || answer.status == Status::divergent;
    return has_failed && method_ == Method::subtract && !budget_.halted() &&
           strictly_between(answer.where, edge_, other_edge_);
  }

  Answer fold_instead(const Goal<Real>& goal, const Answer& first) {
    may_subtract_ = false;
    const Answer second = attempt(goal, 0);
    constexpr Real leeway = 4;  // errors are estimates
    const bool agrees = !(norm(second.value - first.value) > leeway * (first.error + second.error));
    return agrees && second.l1_norm > 0 && second.error < first.error ? second : first;
  }

  [[nodiscard]] Real size_near_pole() const { return is_finite(near_pole_) ? norm(near_pole_) : 0; }
  [[nodiscard]] Real nearer_limit() const { return c_ / 2 - low_ / 2 < high_ / 2 - c_ / 2 ? low_ : high_; }

  Answer attempt(Goal<Real> goal, int search_calls) {
    SmallVector<Real, 16> breaks;
    if (!breaks.make_room(2 * break_points_.size() + 3)) return refusal<Value, Real>(Status::out_of_memory);
    choose_method();
    for (const Real x : break_points_) {
      *breaks.extend(1) = x;
      if (method_ == Method::fold && strictly_between(x, c_, other_edge_)) *breaks.extend(1) = c_ - (x - c_);
    }
    if (method_ != Method::plain) {
      for (const Real x : {edge_, other_edge_}) *breaks.extend(1) = x;
    }
    if (is_centred()) *breaks.extend(1) = c_;
    // The pieces grow from a narrow feature to the window, and from a narrow window to the unit.
    const Real window = method_ == Method::plain ? infinity<Real> : math::abs(other_edge_ - c_);
    constexpr Real nearby = 16;  // windows: f may well live on the scale of its pole
    if (!add_ladder(breaks, narrow_feature_.value_or(infinity<Real>), window / 2) ||
        !add_ladder(breaks, goal.policy.explore ? nearby * window : infinity<Real>, unit_ / nearby))
      return refusal<Value, Real>(Status::out_of_memory);

    // Either method takes a difference of f's values, whose rounding the engine cannot see. It is magnified
    // at the first node, 1/460 of the window from the pole.
    constexpr Real noise_near_pole = 256 * epsilon<Real>;
    constexpr Real own_share = Real(0.875);  // leaves room for the rounding that `run` adds
    goal.abs_tol = math::max(goal.abs_tol, noise_near_pole * size_near_pole());
    goal.rel_tol *= own_share;
    goal.unit = math::min(goal.unit, unit_);
    goal.search_calls = search_calls;
    goal.hints = {&hint_, 1};
    return integrate({breaks.begin(), breaks.size()}, goal);
  }

  // Break points on both sides of the pole. Each piece is longer than the last by as much as its nodes can
  // see.
  bool add_ladder(SmallVector<Real, 16>& breaks, Real from, Real to) const {
    constexpr int growth = 8;  // octaves
    for (Real distance = from; distance < to; distance = math::ldexp(distance, growth)) {
      if (!breaks.push(c_ - distance) || !breaks.push(c_ + distance)) return false;
    }
    return true;
  }

  std::optional<Sighting<Real>> search(const Goal<Real>& goal) {
    const std::array<Real, 3> breaks{low_, math::clamp(c_, low_, high_), high_};
    Budget samples{std::numeric_limits<std::int64_t>::max()};
    auto batch = [&](const Real* x, Value* y, int count) {
      for (int i = 0; i < count; ++i) y[i] = call_beside(x[i]);
      if (goal.progress != nullptr && samples.used % points_at(0) == 0 &&
          !(*goal.progress)(0, infinity<Real>))
        budget_.stop(Status::stopped);
      if (budget_.halted()) samples.stop(budget_.halt);
    };
    return search_for_mass<Real, Value>({batch, samples}, breaks, goal.search_calls);
  }

  void choose_method() {
    if (!strictly_between(c_, low_, high_)) return;
    const Real nearer = nearer_limit();
    const Real distance = math::abs(nearer - c_);
    const bool mirrors_exactly = (c_ - (nearer - c_)) - c_ == c_ - nearer;
    constexpr Real exact_window = 16;                // narrower, and the nodes keep under half their digits
    constexpr Real rounded_window = Real(1) / 1024;  // narrower, and the shift of the mirrored edge shows
    if (distance <
        math::abs(c_) * (mirrors_exactly ? math::sqrt(epsilon<Real>) * exact_window : rounded_window)) {
      method_ = Method::subtract_beside_a_limit;
      edge_ = nearer;
      other_edge_ = math::clamp(c_ - math::copysign(math::abs(c_) / 4, nearer - c_), low_, high_);
      near_pole_ = call_beside(c_);
      if (!is_finite(near_pole_)) near_pole_ = call_beside(math::nextafter(c_, other_edge_));
    } else {
      // The window stays clear of a distant origin, where f's mass is likely to be.
      const Real widest = math::max(math::abs(c_) / 2, unit_);
      edge_ = distance <= widest ? nearer : c_ - math::copysign(widest, c_);
      other_edge_ = math::clamp(c_ - (edge_ - c_), low_, high_);
      if (may_subtract_) near_pole_ = call_beside(c_);
      method_ = may_subtract_ && is_finite(near_pole_) ? Method::subtract : Method::fold;
      constexpr Real beside = Real(1) / 64;  // of the window: near enough to give the size of f
      if (method_ == Method::fold) near_pole_ = call_beside(c_ + (edge_ - c_) * beside);
    }
    spread_log_ = math::log(math::abs((other_edge_ - c_) / (edge_ - c_))) / (other_edge_ - edge_);
  }

  void look_closely(bool explore) {
    constexpr Real near_zero = Real(0x1p-12);  // a pole so small may be that of a problem in other units
    if (!strictly_between(c_, low_, high_) || !(explore || math::abs(c_) < near_zero)) return;
    other_edge_ = nearer_limit() == low_ ? high_ : low_;
    const Real room = other_edge_ - c_;
    const auto f = [&](Real distance) { return call_beside(c_ + math::copysign(distance, room)); };
    narrow_feature_ = scale_at_pole(f, c_, math::min(math::abs(room), math::max(math::abs(c_) / 2, Real(1))));
    if (narrow_feature_ && math::abs(c_) < near_zero) unit_ = math::max(*narrow_feature_, math::abs(c_) / 2);
  }

  Value call(Real x) {
    const Value y = f_(x);
    if (!life_ && norm(y) > 0) life_ = Sighting<Real>{x, math::abs(x - c_)};
    return y;
  }

  // For points that the engine did not choose, and so has not kept off the break points.
  Value call_beside(Real x) {
    const bool taken = std::find(break_points_.begin(), break_points_.end(), x) != break_points_.end();
    const Real next = taken ? math::nextafter(x, other_edge_) : x;
    return strictly_between(next, low_, high_) ? call(next) : Value{};
  }

  Value regular_part(Real x) {
    const Real inverse = 1 / (x - c_);
    if (method_ != Method::plain && method_ != Method::fold && strictly_between(x, edge_, other_edge_)) {
      return inverse * (call(x) - near_pole_) + spread_log_ * near_pole_;
    }
    if (method_ == Method::fold && strictly_between(x, c_, other_edge_)) return Value{};
    if (method_ == Method::fold && strictly_between(x, c_, edge_)) {
      Real mirror = c_ - (x - c_);
      if (mirror == c_) mirror = math::nextafter(c_, other_edge_);
      if (!strictly_between(mirror, c_, other_edge_)) mirror = math::nextafter(other_edge_, c_);
      const Value here = call(x);
      const Value difference = here - call_beside(mirror);
      if (!is_finite(difference))
        unknown_ = {math::min(unknown_.low, x), math::max(unknown_.high, x), is_finite(here) ? mirror : x};
      return inverse * difference;
    }
    return inverse * call(x);
  }

  Answer integrate(std::span<const Real> breaks, const Goal<Real>& goal) {
    // A sample costs no, one or two calls, so `call` keeps the real budget.
    Budget samples{std::numeric_limits<std::int64_t>::max()};
    if (calls_to_resolve<Real>(std::array{low_, high_}, goal.resolution) > static_cast<Real>(budget_.limit))
      return refusal<Value, Real>(Status::budget_spent);
    auto batch = [&](const Real* x, Value* y, int count) {
      for (int i = 0; i < count; ++i) y[i] = regular_part(x[i]);
      if (budget_.halted()) samples.stop(budget_.halt);
    };
    return run_engine(Sampler<Real, Value>(batch, samples), low_, high_, breaks, goal);
  }

  // The difference across the pole stays the same as the gap closes.
  bool jumps() {
    const Real narrow = math::max(spacing(c_), epsilon<Real> * math::abs(edge_ - c_));
    const auto across = [&](Real gap) {
      return low_ < c_ - gap && c_ + gap < high_ ? norm(call_beside(c_ + gap) - call_beside(c_ - gap)) : 0;
    };
    const Real close = across(4 * narrow);
    constexpr Real least_jump = 1024 * epsilon<Real>;  // clear of the rounding in f
    constexpr Real wider = 64;                         // a cusp would differ across so much wider a gap
    return close > least_jump * norm(near_pole_) && math::abs(across(wider * narrow) - close) < close / wider;
  }

  const Sampler<Real, Value>& f_;
  Budget& budget_;
  std::span<const Real> break_points_;
  Real low_, high_, c_;
  Method method_ = Method::plain;
  Real edge_ = 0;  ///< of the window, on the side that is integrated over
  Real other_edge_ = 0;
  Real unit_ = 1;
  std::optional<Real> narrow_feature_;  ///< its width, around the pole
  Value near_pole_{};                   ///< f at or near the pole
  Real spread_log_ = 0;                 ///< the principal value of 1 / (x - c) on the window, over its width
  /// The span of the samples at which the fold was not finite, and a point where f was not.
  struct {
    Real low = infinity<Real>, high = -infinity<Real>, where = 0;
  } unknown_;
  std::optional<Sighting<Real>> life_;  ///< the first sample that was not zero
  Real hint_ = not_a_number<Real>;      ///< such a sample, if the engine has missed it once
  bool may_subtract_ = true;
};

}  // namespace quadrec::detail
