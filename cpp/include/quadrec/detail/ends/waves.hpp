// Sums a tail that oscillates for ever, such as that of sin(x)/x or of sin(x^2).
//
// Cut off sharply at X, the integral swings with X. Faded out smoothly between X and 2X, it loses its
// swings faster than any power of X, whatever their frequencies. Only the tail's mean is then left to
// converge, geometrically as X doubles, and Aitken's process takes care of that.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "quadrec/detail/ends/accelerator.hpp"
#include "quadrec/detail/mesh/workspace.hpp"

namespace quadrec::detail {

/// Whether a first-level graded panel's samples look like waves too fast for it, with a slow envelope.
template <class Real, class Value>
bool looks_like_waves(const Panel<Real, Value>& panel, const Value* f, bool outward) {
  constexpr int count = points_at(0);
  constexpr Real steepest_envelope = 6;  // as a power; steeper tails soon become negligible
  constexpr int fewest_turns = 7;
  const Map<Real> map = panel.map();
  std::array<Real, count> g;
  for (int j = 0; j < count; ++j) {
    const int i = outward ? j : count - 1 - j;
    g[j] = sum_of_magnitudes(f[i]) * map.distance(map.heights(0)[i]);
  }
  const Real middle = *std::max_element(&g[count / 2 - 2], &g[count / 2 + 2]);
  const Real outer = *std::max_element(g.end() - 5, g.end());
  if (!(outer > middle * std::exp(-steepest_envelope * map.table().growth / 2))) return false;

  // On logarithmic axes a power law is straight, so it cannot hide the waves that ride on it.
  const Real* s = rules<Real>.position.data();
  int turns = 0;
  int outer_turns = 0;  // waves may set in late
  Real slope = 0;
  Real curvature = 0;
  for (int j = 1; j < count; ++j) {
    const Real ratio = std::max(g[j], outer * epsilon<Real>) / std::max(g[j - 1], outer * epsilon<Real>);
    const Real next = std::log(ratio) / (map.table().growth * (s[j] - s[j - 1]));
    if (j > 1 && std::abs(next - slope) > Real(0.05)) {
      const int turn = (next - slope) * curvature < 0 ? 1 : 0;
      turns += turn;
      outer_turns += j >= count - 8 ? turn : 0;
      curvature = next - slope;
    }
    slope = next;
  }
  return turns >= fewest_turns || outer_turns > fewest_turns / 2;
}

template <class Work>
class WaveSum {
  using Real = typename Work::Real;
  using Value = typename Work::Value;
  using Tail = typename Work::Tail;

 public:
  WaveSum(Work& work, const Tail& tail)
      : work_(work),
        tail_(tail),
        factor_(std::isinf(tail.far.x) ? 2 : Real(0.5)),
        others_(work.total - tail.value) {}

  /// Adds the tail again with its value, or returns false if it is not of this kind after all.
  bool run() {
    constexpr int most_shells = 40;
    constexpr std::int64_t costliest_shell = 100'000;
    const Budget& budget = work_.sampler.budget();
    for (Real from = tail_.near.x; shells_ < most_shells;) {
      const std::int64_t used_before = budget.used;
      offset_ *= factor_;
      const Real to = tail_.anchor + offset_;
      if (!add_shell(std::exchange(from, to), to) || waves_have_failed()) return false;

      const bool exhausted = budget.used - used_before > costliest_shell;
      const bool bounded = swings_are_dying() && std::isfinite(limit_.error);
      const bool good = limit_.error <= std::min(tolerance(limit_.value), tail_.error / 2);
      const bool final = exhausted || limit_.error <= 4 * noise_;
      if (bounded && (good || final) && radians_[2] >= enough_radians && quickening() > 1 && waves_go_on()) {
        return finish(limit_.error, !good, Status::round_off);
      }
      if (exhausted) {
        const bool diverges = !bounded || (!waves_go_on() && levels_off_);
        return diverges && finish(infinity<Real>, true, Status::divergent);
      }
    }
    return false;
  }

 private:
  static constexpr Real enough_radians = 24;  // in a shell, for its limit to be due to waves

  bool add_shell(Real from, Real to) {
    const Real shell_tolerance = tolerance(passed_) / 256;
    const auto whole = work_.integrate_shell(work_.sampler, from, to, shell_tolerance);
    const auto faded = faded_shell(from, to, shell_tolerance);
    if (!whole.sound || !faded.sound) return false;
    limit_ = accelerator_.push(passed_ + faded.value, noise_ + faded.error);
    passed_ += whole.value;
    noise_ += whole.error;
    mass_ += whole.mass;
    masses_ = {masses_[1], masses_[2], whole.mass};
    radians_ = {radians_[1], radians_[2],
                whole.mass > 0 ? whole.variation * std::abs(to - from) / whole.mass : 0};
    ++shells_;
    return true;
  }

  // They have stopped, or never came, or are thinning out towards a finite end.
  [[nodiscard]] bool waves_have_failed() const {
    constexpr int shells_to_wait = 10;
    const bool thinning =
        factor_ < 1 && radians_[2] < radians_[1] && radians_[1] < radians_[0] && radians_[0] > 1;
    return (masses_[2] == 0 && mass_ > 0) || (shells_ > shells_to_wait && radians_[2] < enough_radians / 4) ||
           thinning;
  }

  // Fading gives sin(x) a sum too. Only swings, of size mass over radians, that die away make it an integral.
  [[nodiscard]] bool swings_are_dying() const {
    return masses_[0] > 0 && masses_[2] <= Real(0.88) * quickening() * masses_[0];
  }

  bool finish(Real error, bool settled, Status trouble) {
    Tail sum = tail_;
    sum.value = with_carried_parts(limit_.value, passed_);
    sum.error = error;
    sum.mass = mass_;
    sum.settled = settled;
    sum.trouble = trouble;
    work_.add(sum);
    return true;
  }

  [[nodiscard]] Real tolerance(const Value& own) const {
    return std::max(work_.abs_tol, work_.rel_tol * norm(others_ + own)) / 4;
  }

  Shell<Real, Value> faded_shell(Real from, Real to, Real tolerance) {
    // Just steep enough for erfc to be spent at both ends.
    const Real steepness =
        2 * std::sqrt(-std::log(std::clamp(work_.rel_tol / 1024, epsilon<Real>, Real(1e-6))));
    auto faded = [&](const Real* x, Value* y, int count) {
      work_.sampler.uncounted(x, y, count);
      for (int i = 0; i < count; ++i) {
        y[i] = (std::erfc(steepness * ((x[i] - from) / (to - from) - Real(0.5))) / 2) * y[i];
      }
    };
    return work_.integrate_shell(Sampler<Real, Value>(faded, work_.sampler.budget()), from, to, tolerance);
  }

  // How many times more waves the last shell holds than the one two octaves before.
  [[nodiscard]] Real quickening() const { return radians_[0] > 0 ? radians_[2] / radians_[0] : 0; }

  // Scouts beyond the last shell, one sample an octave, for signs that the waves do not go on as they began.
  bool waves_go_on() {
    constexpr int nearby = 12;
    constexpr int group = 24;
    constexpr Real crest_factor = 16;
    constexpr Real slack = Real(1.05);
    const Real per_octave = masses_[0] > 0 ? std::max(std::sqrt(masses_[2] / masses_[0]), Real(0.5)) : 1;
    const bool outward = factor_ > 1;
    const bool steady = outward && quickening() > 3 && quickening() < 5;
    Real offset = offset_;
    Real bound = crest_factor * masses_[2];
    std::array<Real, 2> crests{};
    std::array<Real, 3> last{};
    int calm = 0;
    for (int scout = 0; scout < nearby + 2 * group; ++scout) {
      offset *= factor_;
      bound *= per_octave * slack;
      // Off the powers of two, where a periodic f may always vanish.
      const Real x = tail_.anchor + offset * (outward ? 1 + 1 / (std::numbers::e_v<Real> + Real(scout)) : 1);
      if (!strictly_between(x, tail_.near.x, tail_.far.x)) break;
      const Real size = sum_of_magnitudes(work_.sampler(x));
      if (!std::isfinite(size)) break;
      const Real g = size * std::abs(offset);
      const bool rises = (scout < nearby || !steady) && g > bound;
      const bool cut_off =
          size == 0 && scout < nearby && (scout == 0 ? bound : last[2]) > epsilon<Real> * bound;
      if (rises || cut_off) return false;
      if (size == 0 && outward) return true;
      if (scout >= nearby)
        crests[(scout - nearby) / group] = std::max(crests[(scout - nearby) / group], size);
      last = {last[1], last[2], g};
      const bool on_a_power_law =
          last[0] > 0 && last[1] > 0 && std::abs(last[2] / last[1] * (last[0] / last[1]) - 1) < Real(0.01);
      calm = on_a_power_law ? calm + 1 : 0;
    }
    // Waves that stop short of a finite end, as those of sin(1/(x + 0.001)) do, leave a term behind.
    if (!outward) return calm < 4;
    levels_off_ = steady && crests[1] > Real(0.7) * crests[0];
    return !levels_off_;
  }

  Work& work_;
  const Tail& tail_;
  Real factor_;
  Value others_;                               ///< the integral over everything else
  Real offset_ = tail_.near.x - tail_.anchor;  ///< how far the shells have come
  int shells_ = 0;
  Value passed_{};  ///< their sum
  Real noise_ = 0;  ///< its error
  Real mass_ = 0;
  Accelerator<Real, Value> accelerator_;
  typename Accelerator<Real, Value>::Limit limit_;
  // Of the last three shells.
  std::array<Real, 3> masses_{};
  std::array<Real, 3> radians_{};
  bool levels_off_ = false;
};

}  // namespace quadrec::detail
