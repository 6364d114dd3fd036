// The logarithm of an integral, from that of its integrand. Unlike f, log f shows the way to a mode from
// anywhere. So the modes are found first, and the engine gets f scaled to them, with break points on their
// flanks.
#pragma once

#include <algorithm>

#include "quadrec/detail/engine/run.hpp"

namespace quadrec::detail {

template <class Real>
class LogIntegral {
 public:
  LogIntegral(const Sampler<Real, Real>& log_f, Real a, Real b, const Request<Real>& request)
      : log_f_(log_f), a_(a), b_(b), request_(request) {}

  QUADREC_COLD Result<Real> run() {
    const auto given = request_.break_points;
    if (!(a_ <= b_) || !valid(request_) ||
        std::any_of(given.begin(), given.end(), [](Real x) { return math::isnan(x); }))
      return refusal<Real, Real>(Status::invalid_argument);
    if (a_ == b_) return {-infinity<Real>};
    for (const Real x : given) keep(breaks_, x);
    scan();
    Result<Real> result = refusal<Real, Real>(Status::divergent);
    // The engine may come upon a higher mode, or upon the first sign of one.
    constexpr int most_attempts = 4;
    for (int attempt = 0; attempt < most_attempts; ++attempt) {
      if (!climb_peaks(result.where)) break;
      result = integrate();
      if (math::isnan(surprise_.x)) break;
      result = refusal<Real, Real>(Status::non_finite, surprise_.x);
      keep(marks_, std::exchange(surprise_, Mark{}));
    }
    if (log_f_.halted()) result.status = request_.budget.halt;
    result.evaluations = request_.budget.used;
    return result;
  }

 private:
  struct Mark {
    Real x = not_a_number<Real>;
    Real log_f = 0;
    Real height = -infinity<Real>;  ///< of f times the distance from the nearest limit or zero, which has no
                                    ///< pole at them
    bool climbed = false;
  };

  static constexpr Real negligible =
      ln2<Real> * static_cast<Real>(digits<Real> + 16);  // a fall in the logarithm

  template <class Vector, class Element>
  void keep(Vector& vector, const Element& element) {
    if (!vector.push(element)) request_.budget.stop(Status::out_of_memory);
  }

  [[nodiscard]] Mark mark(Real x, Real log_f) const {
    const Real height =
        log_f + math::log(math::min(x - a_, b_ - x, a_ < 0 && 0 < b_ ? math::abs(x) : infinity<Real>));
    return {x, log_f, height < infinity<Real> && !log_f_.halted() ? height : -infinity<Real>};
  }

  [[nodiscard]] bool may_sample(Real x) const {
    const auto given = request_.break_points;
    return a_ < x && x < b_ && std::find(given.begin(), given.end(), x) == given.end();
  }

  Mark sample(Real x) { return may_sample(x) ? mark(x, log_f_(x)) : Mark{x}; }

  void scan() {
    const auto look = [this](Real x) {
      if (may_sample(x)) keep(marks_, sample(x));
    };
    constexpr int even_steps = 32;
    const bool finite = math::isfinite(b_ - a_);
    for (int i = 1; i < even_steps && finite; ++i) look(a_ + (b_ - a_) * (static_cast<Real>(i) / even_steps));
    const Real unit = finite ? (b_ - a_) / even_steps : 1;
    for (const Real origin : {a_, b_, a_ < 0 && 0 < b_ ? 0 : infinity<Real>}) {
      // Every half octave at first, and then ever more thinly.
      for (Real octaves = 0; math::isfinite(origin) && octaves < Limits<Real>::max_exponent - 8;
           octaves += math::max(Real(0.5), octaves / 5)) {
        for (const Real distance :
             {unit * math::exp2(-octaves - Real(0.5)), finite ? 0 : math::exp2(octaves)}) {
          for (const Real x : {origin - distance, origin + distance}) {
            if (x != origin) look(x);
          }
        }
      }
    }
  }

  // False if f grows without bound, at `where`.
  bool climb_peaks(Real& where) {
    constexpr int most_peaks = 6;
    std::sort(marks_.begin(), marks_.end(), [](const Mark& p, const Mark& q) { return p.x < q.x; });
    const auto beside = [this](const Mark* one, int side) {
      const bool is_last = one == (side < 0 ? marks_.begin() : marks_.end() - 1);
      return is_last ? Mark{side < 0 ? a_ : b_} : one[side];
    };
    for (int peak = 0; peak < most_peaks; ++peak) {
      Mark* best = nullptr;
      for (Mark& one : marks_) {
        const bool is_peak =
            !one.climbed && one.height > beside(&one, -1).height && one.height >= beside(&one, 1).height;
        if (is_peak && (best == nullptr || one.height > best->height)) best = &one;
      }
      if (best == nullptr) break;
      best->climbed = true;
      const Mark low = beside(best, -1), high = beside(best, 1);
      // The scan goes on to the last numbers, so a peak at its very end is none.
      const Real limit = best == marks_.begin() ? a_ : best == marks_.end() - 1 ? b_ : not_a_number<Real>;
      const bool is_endless =
          math::isinf(limit) || (limit == 0 && best->height > math::max(low.height, high.height) + 1);
      if (is_endless && best->height > heaviest_ && peak == 0) return where = limit, false;
      if (is_endless) continue;
      climb(low, *best, high);
    }
    return true;
  }

  // A golden-section search, in the logarithm of x while the bracket spans octaves.
  void climb(Mark low, Mark top, Mark high) {
    constexpr Real golden = Real(0.381966);
    const auto has_fallen = [&top](const Mark& side) { return !(top.height - side.height < 1); };
    while ((has_fallen(low) || has_fallen(high)) && !log_f_.halted()) {
      const bool up = has_fallen(low) == has_fallen(high) ? high.x - top.x > top.x - low.x : has_fallen(high);
      const Real ratio = (up ? high.x : low.x) / top.x;
      const Real x = ratio > 4 || (ratio > 0 && ratio < Real(0.25))
                         ? top.x * math::pow(ratio, golden)
                         : top.x + golden * ((up ? high.x : low.x) - top.x);
      // At the edge of its support f falls at once, and only the other side tells its width.
      const bool is_cliff =
          (up ? high.x - top.x : top.x - low.x) * 1024 < (up ? top.x - low.x : high.x - top.x);
      if (!strictly_between(x, top.x, up ? high.x : low.x) || is_cliff) break;
      const Mark next = sample(x);
      if (next.height > top.height) {
        (up ? low : high) = std::exchange(top, next);
      } else {
        (up ? high : low) = next;
      }
    }
    const Real width = math::min(high.x - low.x, largest<Real>);
    const Real mass = top.log_f + math::log(width);
    if (mass < heaviest_ - negligible) return;
    if (mass > heaviest_) heaviest_ = mass, top_ = top.log_f;
    for (const Real side : {Real(-1), Real(1)}) {
      constexpr int most_breaks = 3;  // beyond them the engine follows a heavy tail by itself
      Real distance = 4 * width;
      for (int i = 0; i < most_breaks; ++i, distance *= 4) {
        const Mark flank = sample(top.x + side * distance);
        if (!may_sample(flank.x)) break;
        keep(breaks_, flank.x);
        if (!(flank.log_f > top.log_f - negligible)) break;
      }
    }
  }

  Result<Real> integrate() {
    Budget& budget = request_.budget;
    Budget own{budget.limit - budget.used};
    auto scaled = [&](const Real* x, Real* y, int count) {
      log_f_(x, y, count);
      for (int i = 0; i < count; ++i) {
        const Mark seen = mark(x[i], y[i]);
        if (seen.height > heaviest_ + negligible && seen.height > surprise_.height) surprise_ = seen;
        y[i] = y[i] == -infinity<Real> ? 0 : math::exp(y[i] - top_);
      }
      if (budget.halted() || !math::isnan(surprise_.x))
        own.stop(budget.halted() ? budget.halt : Status::stopped);
    };
    // The rounding of log f is a relative error of f, and the result is rounded as much.
    const Real rounding = 4 * epsilon<Real> * math::abs(top_);
    Goal<Real> goal =
        request_.with_tolerances(0, math::max(request_.abs_tol, request_.rel_tol, 4 * rounding) / 2);
    const auto as_logs = [&](Real value, Real error) {
      return (*request_.progress)(top_ + math::log(value), error / value);
    };
    const Reporter<Real> reporter(as_logs);
    if (goal.progress != nullptr) goal.progress = &reporter;
    const Result<Real> plain =
        run_engine<Real, Real>({scaled, own}, a_, b_, {breaks_.begin(), breaks_.size()}, goal);
    Result<Real> result{top_ + math::log(math::max(plain.value, Real(0))), 0, 0, plain.status, plain.where};
    if (plain.error > 0)
      result.error =
          plain.error < plain.value ? rounding - math::log1p(-plain.error / plain.value) : infinity<Real>;
    // A mode was seen, but it is narrower than the numbers.
    if (plain.value == 0 && math::isfinite(heaviest_)) result.error = infinity<Real>;
    if (math::isinf(result.error) && (result.converged() || result.status == Status::only_zeros))
      result.status = Status::round_off;
    return result;
  }

  const Sampler<Real, Real>& log_f_;
  Real a_, b_;
  const Request<Real>& request_;
  SmallVector<Mark, 64> marks_;
  SmallVector<Real, 16> breaks_;
  Real heaviest_ = -infinity<Real>;  ///< the logarithm of the heaviest mode's mass
  Real top_ = 0;                     ///< and log f there
  Mark surprise_;
};

}  // namespace quadrec::detail
