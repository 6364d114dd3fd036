// Between two knots of a table, f is nearly a polynomial of low degree. Five, nine or seventeen Chebyshev
// points are enough there.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "quadrec/detail/mesh/context.hpp"
#include "quadrec/detail/panel/estimate.hpp"

namespace quadrec::detail {

/// cos(k pi / 16), for k up to 16.
template <class Real>
inline constexpr auto chebyshev_points = [] {
  std::array<Real, 17> all{};
  for (int k = 0; k <= 16; ++k) {
    const Wide angle = (8 - k) * pi<Wide> / 16;
    Wide sine = 1;
    for (int n = 40; n > 0; n -= 2) sine = 1 - sine * angle * angle / (n * (n + 1));
    all[k] = static_cast<Real>(angle * sine);
  }
  return all;
}();

template <class Context>
class Segment {
  using Real = typename Context::Real;
  using Value = typename Context::Value;
  using End = typename Context::End;

 public:
  /// Samples between two known points, until f is within `slack` of a polynomial or shows that it is none.
  QUADREC_NOINLINE Segment(Context& context, const End& low, const End& high, Real slack)
      : low_(low), high_(high) {
    constexpr Real falling = Real(1) / 8;  // a knot inside leaves the coefficients more level than this
    f_[0] = high.f;
    f_[finest] = low.f;
    for (Real before = 0;; degree_ *= 2) {
      sample(context);
      const Real null_norm = norm(c_[degree_]) + norm(c_[degree_ - 1]);
      rounding_ = rounding_in_samples();
      null_norm_ = null_norm;
      smooth_ = null_norm <= math::max(slack, rounding_) && math::isfinite(null_norm);
      const bool falls = degree_ == 4
                             ? norm(c_[4]) < falling * norm(c_[3]) || null_norm < falling * norm(c_[2])
                             : null_norm < falling * falling * falling * before;
      if (smooth_ || !falls || degree_ == finest) return;
      before = null_norm;
    }
  }

  [[nodiscard]] bool is_smooth() const { return smooth_; }
  [[nodiscard]] bool is_exact() const { return null_norm_ <= rounding_; }

  [[nodiscard]] Value at(Real x) const { return curve(c_.data()).at(x); }

  /// Whether the segment before, carried a part of `width` past the knot, is the same polynomial.
  [[nodiscard]] bool continues(const Segment& before, Real knot, Real width, Real slack) const {
    const Real x = knot + width / 8;
    constexpr Real distinct = Real(0x1p20) * epsilon<Real>;  // rounding, carried past an end, is less
    constexpr Real growth = 16;                              // of the null rules, that far out
    const Real allowed =
        math::max(distinct * norm(at(x)), math::min(growth * (null_norm_ + before.null_norm_), slack));
    return !(norm(at(x) - before.at(x)) > allowed);
  }

  /// The piece over [from, to], which may reach a little beyond the samples.
  [[nodiscard]] typename Context::Sliver piece(Context& context, Real from, Real to) const {
    constexpr Real safety = 2;  // on the null rules
    typename Context::Sliver sliver{{{from, low_.f, Boundary::guarded}, {to, high_.f, Boundary::guarded}}};
    const Real half = high_.x / 2 - low_.x / 2;
    sliver.value = (low_.x - from) * at(midpoint(from, low_.x)) + (to - high_.x) * at(midpoint(high_.x, to));
    sliver.bow = rounding_;
    for (int k = 0; k <= degree_; ++k) {
      if (k % 2 == 0) sliver.value += (2 * half / static_cast<Real>(1 - k * k)) * c_[k];
      if (k >= 2) sliver.bow += 2 * norm(c_[k]);
    }
    sliver.bow += norm(at(from) - low_.f) + norm(at(to) - high_.f);
    sliver.l1_norm = math::max(norm(sliver.value), half * norm(c_[1]));
    sliver.settled = is_exact();
    // Rounding is random, and does not add up over the segments.
    (is_exact() ? sliver.noise : sliver.error) = safety * null_norm_ * (to - from);
    sliver.error += rounding_floor<Real> * sliver.l1_norm;
    if (Value* kept = context.policy.keeps_curves ? context.room_for_samples(degree_ + 1) : nullptr) {
      std::copy_n(c_.begin(), degree_ + 1, kept);
      sliver.curve = curve(kept);
    }
    return sliver;
  }

 private:
  static constexpr int finest = 16;

  [[nodiscard]] Curve<Real, Value> curve(const Value* terms) const {
    return {terms, degree_, low_.x, high_.x};
  }

  void sample(Context& context) {
    const int stride = finest / degree_;
    const int step = degree_ == 4 ? stride : 2 * stride;
    std::array<Real, finest / 2> x{};
    std::array<Value, finest / 2> y;
    int count = 0;
    for (int i = stride; i < finest; i += step)
      x[count++] = low_.x + (high_.x - low_.x) * ((1 + chebyshev_points<Real>[i]) / 2);
    context.probe(x.data(), y.data(), count);
    for (int i = stride, j = 0; i < finest; i += step) f_[i] = y[j++];
    for (int k = 0; k <= degree_; ++k) {
      Value sum{};
      for (int i = 0; i <= finest; i += stride) {
        const int turn = k * i % (2 * finest);
        const Real cosine = chebyshev_points<Real>[turn <= finest ? turn : 2 * finest - turn];
        sum += (i % finest == 0 ? cosine / 2 : cosine) * (f_[i] - f_[finest / 2]);
      }
      c_[k] = (Real(k % degree_ == 0 ? 1 : 2) / static_cast<Real>(degree_)) * sum;
    }
    c_[0] += f_[finest / 2];
  }

  // Of f, and of x inside f.
  [[nodiscard]] Real rounding_in_samples() const {
    constexpr Real units = 4;
    const Real slope = (2 * norm(c_[1]) + 8 * norm(c_[2])) / (high_.x - low_.x);
    const Real rounding =
        units * (epsilon<Real> * (norm(c_[0]) + norm(c_[1])) + slope * spacing(math::max(-low_.x, high_.x)));
    // A segment of very few numbers may hold anything.
    return math::min(rounding, math::sqrt(epsilon<Real>) * (norm(c_[0]) + norm(c_[1])));
  }

  End low_, high_;
  std::array<Value, finest + 1> f_;  ///< from high to low
  std::array<Value, finest + 1> c_;
  int degree_ = 4;
  Real null_norm_ = 0;
  Real rounding_ = 0;
  bool smooth_ = false;
};

}  // namespace quadrec::detail
