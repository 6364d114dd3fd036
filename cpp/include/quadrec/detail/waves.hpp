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

#include "quadrec/detail/workspace.hpp"

namespace quadrec::detail {

template <class Real, class Value>
struct Shell {
  Value value;
  Real error, mass, variation;
  bool sound;  ///< met its tolerance, or came as near as rounding allows
};

/// The engine itself on a finite interval; defined with it.
template <class Real, class Value>
Shell<Real, Value> integrate_shell(const Sampler<Real, Value>& sampler, Real a, Real b, Real tolerance);

/// Whether a first-level graded panel's samples look like waves too fast for it, with a slow envelope.
template <class Real, class Value>
bool looks_like_waves(const Piece<Real, Value>& panel, const Value* f, bool outward) {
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

/// The limit of a sequence whose steps shrink, by up to two rounds of Aitken's process.
template <class Real, class Value>
class Accelerator {
 public:
  struct Limit {
    Value value{};
    Real error = infinity<Real>;
  };

  /// `noise` is the error in the terms, below which steps mean nothing.
  Limit push(Value term, Real noise) {
    Limit best{term};
    for (int round = 0; round < rounds; ++round, noise *= noise_gain) {
      auto& [oldest, older, old] = history_[round];
      const int earlier_terms = terms_ - 2 * round;
      const Real step = norm(term - old);
      const Real step_before = norm(old - older);
      if (earlier_terms >= 2 && (step <= noise || step < slowest_ratio * step_before)) {
        // The step before has a say, because one step can be small by chance.
        const Real rest = step <= noise ? step : 2 * step * std::max(Real(1), step / (step_before - step));
        const Real error = std::max(rest, std::min(step_before / 16, 256 * step)) + noise;
        if (error < best.error) best = {term, error};
      }
      oldest = older;
      older = old;
      old = term;
      if (earlier_terms < 2) break;
      term = part_by_part(aitken, oldest, older, old);
      // Steps that do not shrink have an antilimit, not a limit.
      if (!(step < slowest_ratio * step_before)) noise = infinity<Real>;
    }
    ++terms_;
    return best;
  }

 private:
  static constexpr int rounds = 3;
  static constexpr Real slowest_ratio = Real(0.9);
  static constexpr Real noise_gain = 4;

  static Real aitken(Real a, Real b, Real c) {
    const Real second = (c - b) - (b - a);
    return second == 0 ? c : c - (c - b) * ((c - b) / second);
  }

  std::array<std::array<Value, 3>, rounds> history_{};
  int terms_ = 0;
};

template <class Work>
class WaveSum {
  using Real = typename Work::Real;
  using Value = typename Work::Value;
  using Piece = typename Work::Piece;

 public:
  WaveSum(Work& work, const Piece& tail)
      : work_(work),
        tail_(tail),
        factor_(std::isinf(tail.far.x) ? 2 : Real(0.5)),
        others_(work.total - tail.value) {}

  /// Adds the tail again with its value, or returns false if it is not of this kind after all.
  bool run() {
    constexpr int most_shells = 40;
    constexpr int shells_to_see_waves = 10;
    constexpr Real enough_radians = 24;
    constexpr std::int64_t costliest_shell = 100'000;
    Budget& budget = work_.sampler.budget();
    Piece sum = tail_;
    Accelerator<Real, Value> accelerator;
    Value passed{};
    Real noise = 0;
    Real offset = tail_.near.x - tail_.anchor;
    Real from = tail_.near.x;
    sum.mass = 0;
    for (int shell = 0; shell < most_shells; ++shell, offset *= factor_) {
      const Real to = tail_.anchor + offset * factor_;
      const std::int64_t used_before = budget.used;
      const Real shell_tolerance = tolerance(passed) / 256;
      const auto whole = integrate_shell(work_.sampler, from, to, shell_tolerance);
      const auto faded = faded_shell(from, to, shell_tolerance);
      if (!whole.sound || !faded.sound) return false;
      const auto limit = accelerator.push(passed + faded.value, noise + faded.error);
      passed += whole.value;
      noise += whole.error;
      sum.mass += whole.mass;
      const Real radians = whole.mass > 0 ? whole.variation * std::abs(to - from) / whole.mass : 0;
      masses_ = {masses_[1], masses_[2], whole.mass};
      radians_ = {radians_[1], radians_[2], radians};
      from = to;
      if (shell >= shells_to_see_waves && radians < enough_radians / 4) return false;
      if (shell >= 2 && factor_ < 1 && radians_[2] < radians_[1] && radians_[1] < radians_[0] &&
          radians_[0] > 1)
        return false;

      // Fading gives sin(x) a sum too. Only swings that die away make it an integral.
      const bool dying = shell >= 2 && masses_[2] <= Real(0.88) * quickening() * masses_[0];
      const bool exhausted = budget.used - used_before > costliest_shell;
      const bool good = limit.error <= std::min(tolerance(limit.value), tail_.error / 2);
      sum.settled = !good && (exhausted || limit.error <= 4 * noise);
      if ((good || sum.settled) && dying && std::isfinite(limit.error) &&
          (whole.mass == 0 ||
           (radians >= enough_radians && quickening() > 1 && waves_go_on(offset * factor_)))) {
        sum.value = with_carried_parts(limit.value, passed);
        sum.error = limit.error;
        work_.add(sum);
        return true;
      }
      if (exhausted) {
        if (dying && std::isfinite(limit.error) && (waves_go_on(offset * factor_) || !levels_off_))
          return false;
        sum.value = with_carried_parts(limit.value, passed);
        sum.error = infinity<Real>;
        sum.trouble = Status::divergent;
        sum.settled = true;
        work_.add(sum);
        return true;
      }
    }
    return false;
  }

 private:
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
    return integrate_shell(Sampler<Real, Value>(faded, work_.sampler.budget()), from, to, tolerance);
  }

  // How many times more waves the last shell holds than the one two octaves before.
  [[nodiscard]] Real quickening() const { return radians_[0] > 0 ? radians_[2] / radians_[0] : 0; }

  // Scouts beyond the last shell, one sample an octave, for signs that the waves do not go on as they began.
  bool waves_go_on(Real offset) {
    constexpr int nearby = 12;
    constexpr int group = 24;
    constexpr Real crest_factor = 16;
    constexpr Real slack = Real(1.05);
    const Real per_octave = masses_[0] > 0 ? std::max(std::sqrt(masses_[2] / masses_[0]), Real(0.5)) : 1;
    const bool outward = factor_ > 1;
    const bool steady = outward && quickening() > 3 && quickening() < 5;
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
  const Piece& tail_;
  Real factor_;
  Value others_;
  std::array<Real, 3> masses_{};
  std::array<Real, 3> radians_{};
  bool levels_off_ = false;
};

}  // namespace quadrec::detail
