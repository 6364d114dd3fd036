// The rest of a tail that cannot be sampled to its end, from the integrals over successive stretches. This
// serves any mixture of powers and logarithmic factors, and it keeps its distance from the end.
#pragma once

#include <array>
#include <utility>

#include "quadrec/detail/ends/accelerator.hpp"
#include "quadrec/detail/mesh/end_profile.hpp"
#include "quadrec/detail/noise/noise.hpp"
#include "quadrec/detail/rules/legendre.hpp"

namespace quadrec::detail {

/// Where f cancels, each partial sum is closed by a Gauss rule over all that is left. That rule is exact for
/// the regular part of f, which leaves only the singular powers, so the limit shows long before the noise
/// does.
template <class Context>
class StretchSums {
  using Real = typename Context::Real;
  using Value = typename Context::Value;
  using Tail = typename Context::Tail;
  using Limit = typename Accelerator<Real, Value>::Limit;

 public:
  QUADREC_COLD StretchSums(Context& context, const Route<Real>& route,
                           const Cancellation<Real>& cancellation = {})
      : context_(context), route_(route), cancellation_(cancellation) {
    gauss_legendre(points, nodes_.data(), weights_.data());
    for (Real& node : nodes_) node = (1 + node) / 2;
  }

  /// A settled tail towards `end`, which begins wherever its error is least. That is infinite if there is
  /// none. The sums go no deeper than `to`, except to check that the rest is there.
  QUADREC_COLD Tail run(Real end, Real from, Real to, bool checks_the_rest) {
    constexpr int patience = 5;  // stretches without gain
    const auto closed = static_cast<bool>(cancellation_);
    const Real outermost = closed ? -math::log2(nodes_[0]) : 0;
    const Real octaves = closed ? 1 : math::min((to - from) / (2 * patience), Real(2));
    // Whole powers are the most common far out, and half powers at a finite end.
    Accelerator<Real, Value> accelerator(math::exp2(route_.outward ? -octaves : -octaves / 2));
    Tail tail = unexplored_tail(Context::End::open_at(route_.at(from)), end, route_.anchor);
    Real added_noise = 0, start = from, depth = from;
    for (; octaves > 0 && depth + outermost <= to && !context_.sampler.halted(); depth += octaves) {
      // Amid noise the sums go on past the best, to check for a step or a change of law that stands clear of
      // it.
      if (!closed && math::isfinite(best_.error) &&
          (depth > start + patience * octaves || best_.error < negligible_share<Real> * context_.tolerance))
        break;
      if (depth == from && !closed) continue;
      const Value stretch = depth > from ? apply_rule(depth, octaves) : Value{};
      winds_ = winds_ || are_opposed(sum_, stretch);
      sum_ += stretch;
      const Value rest = closed ? apply_rule(depth, all_beyond) : stretch;
      term_before_ = std::exchange(term_, closed ? sum_ + rest : sum_);
      noise_ = cancellation_.weight_at(depth + outermost) * weights_[0] / (2 * nodes_[0]);
      const Limit limit = accelerator.push(term_, noise_ + rounding_floor<Real> * norm(term_));
      if (refutes_the_best(limit)) best_.error = infinity<Real>;
      // A weight is taken as constant over the tail, which must then be as short as the noise allows.
      const bool shorter_is_better =
          closed && context_.policy.under_a_weight && noise_ < tail.l1_norm * math::exp2(-depth);
      if (selection_bias * limit.error < best_.error && (winds_ || is_credible(limit, rest))) {
        best_ = {limit.value, selection_bias * limit.error};
        envelope_ = math::max(norm(term_ - best_.value), norm(term_before_ - best_.value));
      } else if (!shorter_is_better) {
        continue;
      }
      added_noise = selection_bias * noise_;
      start = depth;
      tail.l1_norm = norm(best_.value - sum_);
      tail.value = with_carried_parts(best_.value - sum_,
                                      (tail.l1_norm / math::max(norm(rest), smallest<Real>)) * rest);
    }
    tail.settled = tail.audited = true;
    if (math::isinf(best_.error) || (checks_the_rest && !ends_as_expected(depth - octaves))) return tail;
    tail.near = context_.end_at(route_.at(start));
    // If the rest is known to under three digits, a slower power or a near-pole may hide in it, so its error
    // is tripled.
    const Real doubt = 1024 * best_.error > tail.l1_norm ? 3 : 1;
    tail.error = math::max(doubt * best_.error, added_noise);
    // The boundary is the nearest number to where the last stretch ended.
    const Real shift = route_.distance(tail.near.x) - route_.distance_at(start);
    tail.value += (route_.outward ? -shift : shift) * tail.near.f;
    return tail;
  }

 private:
  static constexpr int points = 7;           // the outermost is five octaves deeper than the sum
  static constexpr Real selection_bias = 2;  // the least of several noisy error estimates is too small
  static constexpr Real all_beyond = 0;      // in place of a number of octaves

  // The best limit so far is dropped if later sums move away from it, stop converging, or converge elsewhere.
  bool refutes_the_best(const Limit& limit) {
    constexpr Real fading = Real(0.875);  // for each octave; sums that wind about their limit have slow beats
    const Real slack = noise_extremes<Real> * (noise_ + best_.error);
    const Real remainder = norm(term_ - best_.value);
    const Real envelope = std::exchange(envelope_, math::max(remainder, fading * envelope_));
    return remainder > envelope + slack ||
           (math::isfinite(limit.error) && limit.error > noise_extremes<Real> * slack) ||
           norm(limit.value - best_.value) >
               noise_extremes<Real> * noise_ + 2 * selection_bias * (limit.error + best_.error);
  }

  // Wynn's algorithm also gives a value for sums that grow without bound, but that value lies behind them. A
  // true limit lies ahead, and the sums approach it.
  [[nodiscard]] bool is_credible(const Limit& limit, const Value& rest) const {
    constexpr Real vaguest = 32;  // a rest that is not known to one part in so many follows no law
    return vaguest * limit.error < norm(limit.value - sum_) && !are_opposed(limit.value - sum_, rest) &&
           norm(limit.value - term_) <= norm(limit.value - term_before_) + noise_extremes<Real> * noise_;
  }

  // Samples beyond the sums, and beyond any noise that ends them, and checks that the extrapolated rest is
  // really there. A near-pole or a cut-off would leave a part of it missing.
  bool ends_as_expected(Real depth) {
    constexpr Real stride = 2;  // octaves
    constexpr Real leeway = 4;  // a slower power may emerge
    const Real allowed = noise_extremes<Real> * (cancellation_.bias() + best_.error);
    const Real deepest = math::min(depth + remote_octaves<Real>, static_cast<Real>(route_.floor()) - stride);
    Value expected = best_.value - sum_;
    Real stretches_to_come = 0;
    Real before = 0;
    for (depth += stride; depth < deepest && norm(expected) > allowed; depth += stride) {
      const Value stretch = apply_rule(depth, stride);
      if (!is_finite(stretch)) break;
      expected -= stretch;
      const Real size = math::max(norm(stretch), std::exchange(before, norm(stretch)), smallest<Real>);
      if (stretches_to_come == 0) stretches_to_come = math::max(norm(expected) / size, Real(1));
      if (norm(expected) > allowed + leeway * stretches_to_come * size) return false;
    }
    return true;
  }

  // Over so many octaves before this depth, evenly in the logarithm of the distance; or over all beyond it,
  // evenly in the distance or its reciprocal. The local power corrects for abscissa rounding.
  QUADREC_COLD Value apply_rule(Real depth, Real octaves) {
    const bool closing = octaves == all_beyond;
    std::array<Real, points> x, distance;
    std::array<Value, points> f;
    for (int i = 0; i < points; ++i) {
      distance[i] = route_.distance_at(depth - (closing ? math::log2(nodes_[i]) : octaves * nodes_[i]));
      x[i] = route_.anchor + math::copysign(distance[i], route_.offset);
    }
    context_.probe(x.data(), f.data(), points);
    const Real power =
        power_between(norm(f.back()), norm(f[0]), route_.distance(x.back()), route_.distance(x[0]));
    Value sum{};
    for (int i = 0; i < points; ++i) {
      const Real shift = math::isfinite(power) ? power * (distance[i] / route_.distance(x[i]) - 1) : 0;
      const Real weight = weights_[i] / 2 * (closing ? 1 / nodes_[i] : octaves * ln2<Real>);
      sum += (weight * distance[i] * (1 + shift)) * f[i];
    }
    return sum;
  }

  Context& context_;
  Route<Real> route_;
  Cancellation<Real> cancellation_;
  std::array<Real, points> nodes_;  ///< on [0, 1]
  std::array<Real, points> weights_;
  Value sum_{};   ///< over the stretches so far
  Value term_{};  ///< the same, closed
  Value term_before_{};
  Real noise_ = 0;      ///< in that term
  bool winds_ = false;  ///< the stretches are not of one sign
  Limit best_;
  Real envelope_ = 0;  ///< of the terms' distances from the best limit
};

}  // namespace quadrec::detail
