// Refinement can be drawn into the noise of an end that cancels. What lies there is biased or garbage,
// however well it is integrated, so all those pieces give way to one tail that is extrapolated from afar.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "quadrec/detail/ends/half_line.hpp"
#include "quadrec/detail/mesh/mesh.hpp"
#include "quadrec/detail/panel/check_samples.hpp"

namespace quadrec::detail {

template <class Context>
class NoisyRemainder {
  using Real = typename Context::Real;
  using Patch = typename Context::Patch;
  using Value = typename Context::Value;
  using End = typename Context::End;
  using Tail = typename Context::Tail;
  using AnyPiece = typename Context::AnyPiece;

 public:
  /// Noise leaves a panel's coefficients level, and a tail rising or swamped.
  static bool looks_noisy(const AnyPiece& piece) {
    constexpr Real level = Real(0.9);
    if (const auto* tail = piece.tail()) return tail->swamped || tail->rate < 0;
    const auto* panel = piece.panel();
    return panel != nullptr && panel->decay_ratio > level && panel->defect != Defect::rounding;
  }

  NoisyRemainder(Context& context, const Mesh<Real, Value>& mesh, const AnyPiece& piece)
      : context_(context), mesh_(mesh), piece_(piece) {}

  /// Zero is where most differences cancel, but a search stops at the first stair on the way there. If f does
  /// cancel, the pieces around zero give way to two panels that end there. Empty if not.
  Patch cut_at_zero() {
    return *(above_ - 1) < 0 && 0 < *above_ ? cut_at_zero(*(above_ - 1), *above_) : Patch();
  }

  /// Empty unless the noise at an end accounts for the piece. The patch replaces all that it
  /// overlaps. A run that is `failing` also asks about a piece that only reaches into the noise.
  Patch replace_or_retire(bool failing) {
    for (const bool low : {true, false}) {
      Real end = low ? *(above_ - 1) : *above_;
      for (const Real x : context_.singular_points) {
        if (low ? end < x && x <= piece_->low() : piece_->high() <= x && x < end) end = x;
      }
      const Route<Real> route = route_to(context_, end, low ? *above_ : *(above_ - 1));
      const int close_ends =
          (is_close(route, piece_->near.x) ? 1 : 0) + (is_close(route, piece_->far.x) ? 1 : 0);
      // Towards infinity a weight needs the shape of f, which an extrapolated sum does not give.
      if (close_ends < (failing ? 1 : 2) || (route.outward && context_.policy.under_a_weight)) continue;
      if (const Patch patch = plan_for(end, route, failing)) return patch;
    }
    return {};
  }

 private:
  using Profile = EndProfile<Real, Value>;

  static bool is_close(const Route<Real>& route, Real x) {
    constexpr auto ratio = static_cast<Real>(1 << near_the_end);
    const Real length = math::abs(route.offset);
    return route.outward ? (x - route.anchor) / route.offset >= ratio : ratio * route.distance(x) <= length;
  }

  Patch cut_at_zero(Real low, Real high) {
    const std::array routes{route_to(context_, Real(0), low), route_to(context_, Real(0), high)};
    const Real x = piece_->high() > -piece_->low() ? piece_->high() : piece_->low();
    const Route<Real>& route = routes[x > 0 ? 1 : 0];
    auto& points = context_.singular_points;
    if (!is_close(route, x) || std::find(points.begin(), points.end(), Real(0)) != points.end()) return {};
    const Real depth = math::min(route.depth_of(x) + noise_stride<Real>, deepest_look<Real>);
    const Cancellation<Real> noise = profile_of(context_, Real(0), route, depth).noise;
    if (!noise.accumulates()) return {};
    const Real reach = route.distance_at(noise.first - near_the_end);
    End left = End::open_at(0), right = left;
    for (const AnyPiece& piece : mesh_.pieces()) {
      if (piece->high() <= math::max(low, -reach) || math::min(high, reach) <= piece->low()) continue;
      for (const End& end : {piece->near, piece->far}) {
        if (end.x < left.x) left = end;
        if (end.x > right.x) right = end;
      }
    }
    context_.keep(points, Real(0));
    const auto side = [this](const End& outer) {
      return math::isinf(outer.x)
                 ? make_half_line(context_, End::open_at(0), math::copysign(context_.unit, outer.x))
                 : make_panel(context_, End::open_at(0), outer);
    };
    return {side(left), side(right)};
  }

  QUADREC_COLD Patch plan_for(Real end, const Route<Real>& route, bool failing) {
    const bool near_is_deeper = (piece_->near.x < piece_->far.x) == (end <= piece_->low());
    const Real outer = piece_->end(!near_is_deeper).x;
    shallow_ = is_close(route, outer) ? route.depth_of(outer) : 0;
    deep_ = route.depth_of(piece_->end(near_is_deeper).x);
    const Real depth =
        (failing ? math::max(shallow_, 2 * noise_stride<Real>) : shallow_) + noise_stride<Real>;
    Profile& profile = profile_of(context_, end, route, math::min(depth, deepest_look<Real>));
    const Cancellation<Real> noise = profile.noise;
    if (!noise.accumulates()) return {};
    Tail& tail = profile.remainder;
    if (!std::exchange(profile.extrapolated, true)) tail = extrapolate(end, route, noise);
    // With no limit to be had, a rough value with a large error still beats the sum of samples that are all
    // noise.
    if (noise.has_swamped(shallow_) && math::isinf(tail.error) && !std::exchange(profile.guessed, true)) {
      tail.near = context_.end_at(route.at(noise.last));
      tail.value = route.distance(tail.near.x) * tail.near.f;
      tail.l1_norm = norm(tail.value);
      tail.error = digits<Real> * tail.l1_norm;
    }
    const bool explained =
        math::isinf(deep_) || piece_->error + piece_->noise < noise_scatter<Real> * noise.weight_at(deep_);
    if (const Patch patch =
            explained && (failing || is_decisive(tail.error, noise)) ? replace(profile) : Patch())
      return patch;
    return failing ? Patch() : retire(noise);
  }

  QUADREC_COLD Tail extrapolate(Real end, const Route<Real>& route, const Cancellation<Real>& noise) {
    constexpr Real lead = 10;  // octaves before the noise, where the sums begin
    Tail best = StretchSums<Context>(context_, route, noise)
                    .run(end, math::max(noise.first - lead, Real(0)), noise.last + 1, noise.survives);
    // Under a logarithmic law, the sums converge too slowly. Its rest is many times what one e-fold holds.
    constexpr Real slow = 2;
    for (Real depth = noise.first; depth < noise.last && !noise.survives;
         depth += Cancellation<Real>::stride) {
      Tail law = best;
      law.near = context_.end_at(route.at(depth));
      if (fit_law(context_, law, math::min(depth / 8, Real(2))) && law.error < best.error &&
          law.l1_norm > slow * norm(law.near.f) * route.distance(law.near.x))
        best = law;
    }
    return best;
  }

  // Whether an extrapolated tail with this error is better than anything that refining the piece could give.
  [[nodiscard]] bool is_decisive(Real error, const Cancellation<Real>& noise) const {
    // Refining the piece may lower its error by this factor.
    constexpr Real least_gain = 32;
    constexpr Real reach = 5;  // octaves: any remedy samples at least so far into the piece
    if (noise.has_swamped(shallow_) || (noise.has_swamped(deep_) && error < piece_->error)) return true;
    return error < context_.tolerance / 2 || (least_gain * error < piece_->error &&
                                              error < noise.weight_at(math::min(deep_, shallow_ + reach)));
  }

  QUADREC_COLD Patch replace(Profile& profile) {
    constexpr Real bias = 4;  // noise that is all to one side is worse than the errors say
    const Tail& tail = profile.remainder;
    if (!math::isfinite(tail.error) || !tail.near.known() || context_.sampler.halted()) return {};
    Value difference{};
    Real inner_error = 0;
    const AnyPiece* astride = nullptr;
    for (const AnyPiece& piece : mesh_.pieces()) {
      if (piece->low() >= tail.high() || piece->high() <= tail.low()) continue;
      difference -= piece->value;
      inner_error += piece->error + piece->noise;
      if (profile.noise.has_swamped(
              math::min(profile.route.depth_of(piece->near.x), profile.route.depth_of(piece->far.x))))
        inner_error = infinity<Real>;
      if (strictly_between(tail.near.x, piece->near.x, piece->far.x)) astride = &piece;
    }
    const Patch patch{
        astride != nullptr && tail.error < inner_error ? outer_part(*astride, profile) : Patch(),
        context_.make(tail)};
    Real allowed = inner_error;
    for (const AnyPiece& piece : patch) {
      difference += piece->value;
      allowed += piece->error;
    }
    // The extrapolated tail is offered only once, and must agree with the pieces that it replaces. It is made
    // from afar, and would not see a near-pole or a cut-off.
    if (!(std::exchange(profile.remainder.error, infinity<Real>) < inner_error) ||
        norm(difference) > bias * allowed || context_.sampler.halted())
      return {};
    if (const auto* panel = astride != nullptr ? astride->panel() : nullptr)
      Examined(*panel).leave_check_samples(context_, patch);
    context_.forget_non_finite(tail);
    return patch;
  }

  Patch outer_part(const AnyPiece& astride, const Profile& profile) {
    const End& inner = profile.remainder.near;
    const Route<Real>& route = profile.route;
    const End& outer = astride->end((astride->near.x < inner.x) == (inner.x < profile.remainder.far.x));
    if (math::isinf(outer.x)) return make_half_line(context_, inner, math::copysign(route.offset, outer.x));
    if (!route.outward) return make_graded(context_, inner, outer, route.distance(inner.x));
    return make_graded(context_, outer, inner, math::max(route.distance(outer.x), math::abs(route.offset)));
  }

  // If no tail can be extrapolated, the panel in which the noise swamps f is settled as it is. Its error
  // covers the bias of the noise.
  Patch retire(const Cancellation<Real>& noise) {
    if (piece_.panel() == nullptr || !looks_noisy(piece_) || deep_ <= noise.last || math::isinf(deep_) ||
        !(piece_->error < noise_extremes<Real> * noise.bias()))
      return {};
    auto panel = *piece_.panel();
    panel.settled = panel.audited = true;
    return context_.make(panel);
  }

  Context& context_;
  const Mesh<Real, Value>& mesh_;
  const AnyPiece& piece_;
  /// The limit or break point that ends the piece's segment.
  const Real* above_ =
      &*std::upper_bound(context_.breaks.begin() + 1, context_.breaks.end() - 1, piece_->low());
  Real shallow_ = 0, deep_ = 0;  ///< the depths of its ends
};

}  // namespace quadrec::detail
