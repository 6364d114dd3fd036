// An end at which f cancels, and is singular as well, as (1 - cos x) / x^2 + sqrt(x) is. No one law holds
// there whose end would mark the noise, so the noise itself is measured, and the rest is found from afar.
#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "quadrec/detail/ends/accelerator.hpp"
#include "quadrec/detail/ends/departure.hpp"
#include "quadrec/detail/rules/legendre.hpp"

namespace quadrec::detail {

/// Rounding noise that grows as a power on the way to an end. Its weight is its size times the distance.
template <class Real>
struct Cancellation {
  Real first;   ///< the depth at which it was found, still faint
  Real last;    ///< beyond this one, f is garbage
  Real weight;  ///< at the first
  Real growth;  ///< in octaves of weight for each of depth

  [[nodiscard]] Real weight_at(Real depth) const { return weight * math::exp2(growth * (depth - first)); }

  /// By least squares, from the logarithms of weights that lie `stride` apart.
  static Cancellation fitted(Real first, Real stride, const Real* octaves, int count) {
    const Real middle = static_cast<Real>(count - 1) / 2;
    Real mean = 0, moment = 0, spread = 0;
    for (int i = 0; i < count; ++i) {
      const Real offset = static_cast<Real>(i) - middle;
      mean += octaves[i] / static_cast<Real>(count);
      moment += offset * octaves[i];
      spread += offset * offset;
    }
    const Real slope = moment / spread;
    return {first, first + 2 * middle * stride, math::exp2(mean - middle * slope), slope / stride};
  }
};

/// Whether such noise is under way at this depth, and goes on growing until f dissolves.
template <class Work, class Real>
QUADREC_COLD std::optional<Cancellation<Real>> find_cancellation(Work& work, const Route<Real>& route,
                                                                 Real depth) {
  constexpr Real least = 64 * epsilon<Real>;  // clear of plain rounding
  constexpr Real most = Real(1) / 1024;       // little is left of f soon after
  constexpr Real stride = 3;                  // octaves
  constexpr Real sudden = 22;  // octaves in a stride: waves that crowd together turn rough all at once
  constexpr Real least_rise = 64;          // an f that merely grows takes its rounding along
  constexpr Real longer = 64;              // from one step to the next, where f is flat between its stairs
  constexpr Real longest = Real(1) / 256;  // of the distance
  constexpr int most_probes = 10;
  Real share = math::ldexp(Real(1), -digits<Real> / 3 - 2);  // of the distance: no curve shows over it
  const auto noise_at = [&](Real at) {
    const Real x = route.at(at);
    const Real step = math::max(math::min(share, longest) * route.distance(x), 2 * shortest_noise_step(x));
    return noise_near(work, x, math::copysign(step, route.offset));
  };
  Noise<Real> noise = noise_at(depth);
  const Real faintest = noise.relative();
  if (!(faintest < most)) return std::nullopt;
  std::array<Real, most_probes> octaves;  // of the weight
  Real relative = 0;
  int count = 0;
  for (Real at = depth; noise.relative() > least;) {
    relative = noise.relative();
    const Real now = octaves[count] = math::log2(noise.size * route.distance(route.at(at)));
    // Noise that levels off is that of a peak, and harmless.
    if ((count > 1 && now < octaves[count - 2]) || (count > 0 && now > octaves[count - 1] + sudden))
      return std::nullopt;
    if (++count == most_probes || relative > most) break;
    for (noise = noise_at(at += stride); !(noise.relative() > least) && share < longest; noise = noise_at(at))
      share *= longer;
  }
  if (!(relative > least_rise * faintest)) return std::nullopt;
  return Cancellation<Real>::fitted(depth, stride, octaves.data(), count);
}

/// Finds the rest of a tail from partial sums that are each closed by a small Gauss rule over all that is left.
/// That rule is exact for the regular part of f, which leaves only the singular powers to extrapolate. So the
/// limit shows long before the noise does.
template <class Work>
class ClosedSums {
  using Real = typename Work::Real;
  using Value = typename Work::Value;
  using Tail = typename Work::Tail;

 public:
  ClosedSums(Work& work, const Route<Real>& route) : work_(work), route_(route) {
    gauss_legendre(points, nodes_.data(), weights_.data());
    for (Real& node : nodes_) node = (1 + node) / 2;
  }

  /// A settled tail towards `end`, which begins wherever its error is least. That is infinite if there is none.
  QUADREC_COLD Tail extrapolate(Real end, const Cancellation<Real>& cancellation) {
    constexpr Real lead = 10;         // octaves before the noise, where the sums begin
    constexpr Real safety = 2;        // the least of several noisy estimates is too hopeful
    constexpr Real luck = 16;         // noise seldom moves a sum by so many times its size
    constexpr Real vaguest = 16;      // a rest that is not known to one part in so many follows no law
    const Real from = math::max(cancellation.first - lead, Real(0));
    const Real outermost = -math::log2(nodes_[0]);
    Accelerator<Real, Value> accelerator;
    Tail tail = unexplored_tail(Work::End::open_at(route_.at(from)), end, route_.anchor);
    Value sum{};
    Value believed{};
    Real remainder = 0;
    // The sums go on past the best, as witnesses of any step or change of law that stands clear of the noise.
    for (int k = 0; !work_.sampler.halted(); ++k) {
      const Real depth = from + static_cast<Real>(k);
      if (depth + outermost > cancellation.last + 1) break;
      if (k > 0) sum += over_octave_before(depth);
      const Value rest = over_all_beyond(depth);
      const Real noise = cancellation.weight_at(depth + outermost) * weights_[0] / (2 * nodes_[0]);
      const auto limit = accelerator.push(sum + rest, noise + rounding_floor<Real> * norm(sum + rest));
      const Real before = std::exchange(remainder, norm(sum + rest - believed));
      if (remainder > before + luck * (noise + tail.error) ||
          norm(limit.value - believed) > luck * noise + 2 * safety * (limit.error + tail.error))
        tail.error = infinity<Real>;
      const Real mass = norm(limit.value - sum);
      // Sums that grow have an antilimit, which lies behind them.
      if (!(safety * limit.error < math::min(tail.error, mass / vaguest)) ||
          are_opposed(limit.value - sum, rest))
        continue;
      believed = limit.value;
      remainder = norm(sum + rest - believed);
      tail.near.x = route_.at(depth);
      tail.error = safety * limit.error;
      tail.mass = mass;
      tail.value = with_carried_parts(believed - sum, (mass / math::max(norm(rest), smallest<Real>)) * rest);
    }
    if (math::isfinite(tail.error)) tail.near = work_.end_at(tail.near.x);
    tail.settled = tail.audited = true;
    return tail;
  }

 private:
  static constexpr int points = 7;  // the outermost is five octaves deeper than the sum

  Value over_octave_before(Real depth) { return apply_rule(depth, false); }
  Value over_all_beyond(Real depth) { return apply_rule(depth, true); }

  // The nodes are even in the logarithm of the distance, or if `closing`, in the distance or its reciprocal.
  Value apply_rule(Real depth, bool closing) {
    std::array<Real, points> x;
    std::array<Value, points> f;
    for (int i = 0; i < points; ++i) x[i] = route_.at(depth - (closing ? math::log2(nodes_[i]) : nodes_[i]));
    work_.probe(x.data(), f.data(), points);
    Value sum{};
    for (int i = 0; i < points; ++i)
      sum += (weights_[i] / 2 * (closing ? 1 / nodes_[i] : ln2<Real>) * route_.distance(x[i])) * f[i];
    return sum;
  }

  Work& work_;
  Route<Real> route_;
  std::array<Real, points> nodes_;  ///< on [0, 1]
  std::array<Real, points> weights_;
};

}  // namespace quadrec::detail
