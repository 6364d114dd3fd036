// Sums a tail that oscillates for ever, such as that of sin(x)/x or of sin(x^2).
//
// Cut off sharply at X, the integral swings with X. Faded out smoothly between X and 2X, it loses its
// swings faster than any power of X, whatever their frequencies. Only the tail's mean is then left to
// converge, geometrically as X doubles, and Wynn's algorithm takes care of that.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "quadrec/detail/ends/accelerator.hpp"
#include "quadrec/detail/mesh/context.hpp"
#include "quadrec/detail/panel/interpolate.hpp"
#include "quadrec/result.hpp"

namespace quadrec::detail {

/// Falls from one to zero between `from` and `to`.
template <class Real>
struct Window {
  Real from, to, steepness;

  Real operator()(Real x) const { return math::erfc(steepness * ((x - from) / (to - from) - Real(0.5))) / 2; }
};

/// The integral over one finite stretch of an oscillating tail.
template <class Real, class Value>
struct Block {
  Value value;
  Value windowed;  ///< with f faded out smoothly across the stretch
  Real error, l1_norm, variation;
  bool sound;  ///< met its tolerance, or came as near as rounding allows
};

/// Whether a first-level graded panel's samples look like waves too fast for it, with a slow envelope.
template <class Real, class Value>
QUADREC_COLD bool looks_like_waves(const Panel<Real, Value>& panel, const Value* f, bool outward) {
  constexpr int count = points_at(0);
  constexpr Real steepest_envelope = 6;    // as a power; steeper tails soon become negligible
  constexpr int fewest_turns = 7;          // features of a smooth tail give fewer
  constexpr Real least_bend = Real(0.05);  // of the power; less is no turn
  const Map<Real> map = panel.map();
  std::array<Real, count> g;
  for (int j = 0; j < count; ++j) {
    const int i = outward ? j : count - 1 - j;
    g[j] = sum_of_magnitudes(f[i]) * map.distance(map.heights(0)[i]);
  }
  const Real middle = *std::max_element(&g[count / 2 - 2], &g[count / 2 + 2]);
  const Real outer = *std::max_element(g.end() - 5, g.end());
  if (!(outer > middle * math::exp(-steepest_envelope * map.table().growth / 2))) return false;
  // An envelope that steepens, as an exponential does, shows only at the very end.
  if (outward && math::max(g[count - 2], g[count - 1]) < faint<Real> * outer) return false;
  // The bulk is still to come, and the tolerance with it.
  if (*std::max_element(g.begin(), g.begin() + 5) < epsilon<Real> * math::max(middle, outer)) return false;

  const Real* s = rules<Real>.position.data();
  int turns = 0;
  int outer_turns = 0;  // waves may set in late
  Inflections<Real> inflections{least_bend};
  for (int j = 1; j < count; ++j) {
    const Real ratio = math::max(g[j], outer * epsilon<Real>) / math::max(g[j - 1], outer * epsilon<Real>);
    const Real next = math::log(ratio) / (map.table().growth * (s[j] - s[j - 1]));
    if (j == 1) inflections.slope = next;
    const int turn = inflections.add(next);
    turns += turn;
    outer_turns += j >= count - 8 ? turn : 0;
  }
  // Turns that have ceased are not the end's, and may be mere noise where f is light.
  return (turns >= fewest_turns && outer_turns > 1) || outer_turns > fewest_turns / 2;
}

/// The integral of a piece's f times a weight that is smooth over a whole block, with no further call.
template <class Real, class Value>
QUADREC_COLD Value windowed_value(const AnyPiece<Real, Value>& piece, const Window<Real>& window) {
  const auto* panel = piece.panel();
  if (panel == nullptr) return window(piece.location()) * piece->value;
  const Real at_singular_end = panel->has_powers() ? window(panel->end(panel->power(true) != 0).x) : 0;
  const Interpolant<Real, Value> f(*panel, panel->samples);
  const Map<Real> map = panel->map();
  std::array<Value, most_points> g;
  for (int i = 0; i < most_points; ++i) {
    const Real height = map.heights(top_level)[i];
    const Real x = map.x(height);
    g[i] = (map.density(height) * (window(x) - at_singular_end)) *
           (panel->level == top_level ? panel->samples[i]
                                      : f.at_node(rules<Real>.position[first_of(top_level) + i], x));
  }
  return at_singular_end * panel->value + map.scale() * apply_rules<Real>(top_level, g.data()).even[0];
}

template <class Real, class Value>
QUADREC_COLD Block<Real, Value> block_of(const Patch<Real, Value>& pieces, const Result<Value, Real>& result,
                                         Real l1_norm, const Window<Real>& window) {
  const bool sound =
      result.converged() || result.status == Status::round_off || result.status == Status::only_zeros;
  Block<Real, Value> block{result.value, {}, result.error, l1_norm, 0, sound};
  for (const auto& piece : pieces) {
    block.windowed += windowed_value(piece, window);
    if (const auto* panel = piece.panel()) block.variation += panel->variation;
  }
  return block;
}

/// `Integrate` is called as (window, abs_tol, rel_tol), and gives the Block under that window.
template <class Context, class Integrate>
class WaveSum {
  using Real = typename Context::Real;
  using Patch = typename Context::Patch;
  using Value = typename Context::Value;
  using Tail = typename Context::Tail;

 public:
  WaveSum(Context& context, const Tail& tail, Integrate integrate, Real abs_tol, Real rel_tol)
      : context_(context),
        integrate_(integrate),
        abs_tol_(abs_tol),
        rel_tol_(rel_tol),
        tail_(tail),
        factor_(math::isinf(tail.far.x) ? 2 : Real(0.5)),
        others_(context.total - tail.value) {}

  /// The tail again, with its value. Empty if it is not of this kind after all.
  QUADREC_COLD Patch run() {
    constexpr int most_blocks = 40;  // octaves; waves that have not come by then are no trouble
    constexpr std::int64_t costliest_block = 100'000;  // calls; the next would take twice as many
    constexpr Real at_the_floor = 4;                   // times the noise of the blocks
    const Budget& budget = context_.sampler.budget();
    for (Real from = tail_.near.x; blocks_ < most_blocks;) {
      const std::int64_t used_before = budget.used;
      offset_ *= factor_;
      const Real to = tail_.anchor + offset_;
      if (!add_block(std::exchange(from, to), to)) return save_what_there_is();
      if (waves_have_failed()) return {};

      const bool exhausted = budget.used - used_before > costliest_block;
      const bool bounded = swings_are_dying() && math::isfinite(limit_.error);
      const bool good = limit_.error <= math::min(tolerance(limit_.value), tail_.error / 2);
      const bool final = exhausted || limit_.error <= at_the_floor * noise_;
      if (bounded && (good || final) && radians_[2] >= enough_radians && quickening() > 1 &&
          finds_waves_going_on()) {
        return finish(limit_.error, !good, Status::round_off);
      }
      if (!bounded && blocks_ >= 3 && radians_[0] >= enough_radians && quickens_steadily() &&
          !asked_for_far_law_ && finds_divergence())
        return finish(infinity<Real>, true, Status::divergent);
      // Swings that die around a mean that has no limit yet may be a slow beat, so that sum goes on.
      if (exhausted && (bounded || !swings_are_dying())) {
        const bool diverges = !bounded || (!finds_waves_going_on() && levels_off_);
        return diverges ? finish(infinity<Real>, true, Status::divergent) : Patch();
      }
    }
    return {};
  }

 private:
  static constexpr Real enough_radians = 24;       // in a block, for its limit to be due to waves
  static constexpr Real undiminished = Real(0.7);  // a crest may be missed by so much

  QUADREC_COLD bool add_block(Real from, Real to) {
    constexpr Real share = Real(1) / 8;  // of the tolerance: the blocks' errors add up, and are extrapolated
    constexpr Real margin = 1024;        // erfc must be spent at both ends, to so far below the tolerance
    constexpr Real coarsest = Real(1e-6);  // the swings may be much larger than the integral
    const Real steepness =
        2 * math::sqrt(-math::log(math::clamp(rel_tol_ / margin, epsilon<Real>, coarsest)));
    // While f grows, and does not wave, the tolerance grows with it.
    const auto whole =
        integrate_(Window<Real>{from, to, steepness}, share * tolerance(passed_),
                   radians_[2] < enough_radians && l1_norms_[2] >= l1_norms_[1] ? share * rel_tol_ / 4 : 0);
    if (!whole.sound) return false;
    limit_ = accelerator_.push(passed_ + whole.windowed, noise_ + whole.error);
    passed_ += whole.value;
    last_block_ = whole.value;
    noise_ += whole.error;
    l1_norm_ += whole.l1_norm;
    l1_norms_ = {l1_norms_[1], l1_norms_[2], whole.l1_norm};
    radians_ = {radians_[1], radians_[2],
                whole.l1_norm > 0 ? whole.variation * math::abs(to - from) / whole.l1_norm : 0};
    ++blocks_;
    // Under a steep envelope, the plain sum may be there first.
    constexpr Real steep = 16;  // for each octave; the rest is then a fifteenth of this block
    const Real rest = l1_norms_[2] / 4 + noise_;
    if (steep * l1_norms_[2] < l1_norms_[1] && steep * l1_norms_[1] < l1_norms_[0] && rest < limit_.error)
      limit_ = {passed_, rest};
    return true;
  }

  // If the budget has ended within a block, those before it still give a value.
  QUADREC_COLD Patch save_what_there_is() {
    if (context_.sampler.budget().halt != Status::budget_spent || blocks_ == 0) return {};
    const Real unchecked = l1_norms_[2] + norm(limit_.value - passed_);
    return finish(swings_are_dying() ? limit_.error + unchecked : infinity<Real>, true, Status::budget_spent);
  }

  // Whether the integral diverges: samples far out show swings, or a mean that does not cancel, as large as
  // those of the last block.
  QUADREC_COLD bool finds_divergence() {
    constexpr int looks = 8;   // in a group: one of them is near a crest
    constexpr int stride = 3;  // octaves between two

    const bool outward = factor_ > 1;
    const bool has_a_mean =
        4 * norm(last_block_) > l1_norms_[2] && l1_norms_[2] > undiminished * l1_norms_[0];
    if (!outward || (swings_are_dying() && !has_a_mean)) return false;
    asked_for_far_law_ = true;
    // What an octave holds, or one swing of it, if the waves quicken as they have done.
    const Real quickening_per_octave = has_a_mean ? 1 : math::sqrt(math::max(quickening(), Real(1)));
    const Real speed = math::exp2(math::round(2 * math::log2(quickening_per_octave)) / 2);
    std::array<Real, 2> crests{};
    Real offset = offset_;
    Real scale = math::abs(offset_);
    Value sum{};
    Real l1_norm = 0;
    expect_looks(2 * looks, math::ldexp(Real(1), stride));
    for (int look = 0; look < 2 * looks; ++look) {
      offset = math::ldexp(offset, stride);
      scale *= math::pow(2 / speed, Real(stride));
      const Value f = context_.sampler(off_the_beat(offset, look));
      const Real size = sum_of_magnitudes(f);
      sum += scale * f;
      l1_norm += scale * norm(f);
      if (!math::isfinite(size)) return false;
      crests[look / looks] = math::max(crests[look / looks], size * scale);
    }
    constexpr Real one_signed = Real(0.95);  // a slow beat only looks like a mean
    return (!has_a_mean || norm(sum) > one_signed * l1_norm) && crests[0] > 0 &&
           crests[1] > undiminished * crests[0];
  }

  // A point near this offset, but off the powers of two, where a periodic f may always vanish.
  [[nodiscard]] Real off_the_beat(Real offset, int look) const {
    return tail_.anchor + offset * (factor_ > 1 ? 1 + 1 / (Real(std::numbers::e) + Real(look)) : 1);
  }

  void expect_looks(int count, Real factor) const {
    Real offset = offset_;
    for (int look = 0; context_.sampler.ahead() != nullptr && look < count; ++look)
      context_.sampler.ahead()->expect(off_the_beat(offset *= factor, look));
  }

  // Whether the waves have stopped, never came, or are thinning out towards a finite end. A window gains
  // nothing then.
  [[nodiscard]] bool waves_have_failed() const {
    constexpr int blocks_to_wait = 10;  // the graded panel that saw them spans eight
    const bool thinning =
        factor_ < 1 && radians_[2] < radians_[1] && radians_[1] < radians_[0] && radians_[0] > 1;
    return (l1_norms_[2] == 0 && l1_norm_ > 0) ||
           (blocks_ > blocks_to_wait && radians_[2] < enough_radians / 4) || thinning;
  }

  // A window gives even sin(x) a finite sum. The integral exists only if the partial integrals swing less and
  // less; a swing is the L1 norm over the phase.
  [[nodiscard]] bool swings_are_dying() const {
    constexpr Real fall = Real(0.88);  // over two octaves: an envelope of x^-0.1
    return l1_norms_[0] > 0 && l1_norms_[2] <= fall * quickening() * l1_norms_[0];
  }

  Patch finish(Real error, bool settled, Status trouble) {
    Tail sum = tail_;
    sum.value = with_carried_parts(limit_.value, passed_);
    sum.error = error;
    sum.l1_norm = l1_norm_;
    sum.settled = settled;
    sum.trouble = trouble;
    sum.wavy_grade = 0;
    return context_.make(sum);
  }

  [[nodiscard]] Real tolerance(const Value& own) const {
    return math::max(abs_tol_, rel_tol_ * norm(others_ + own)) / 4;
  }

  // How many times more waves the last block holds than the one two octaves before.
  [[nodiscard]] Real quickening() const { return radians_[0] > 0 ? radians_[2] / radians_[0] : 0; }

  // A peak or a singularity in one of the last three blocks would pass for a change in the waves.
  [[nodiscard]] bool quickens_steadily() const {
    constexpr Real leeway = Real(1.5);  // a few dozen radians are counted no better
    const Real change = (radians_[2] / radians_[1]) / (radians_[1] / radians_[0]);
    return 1 < leeway * change && change < leeway;
  }

  // Looks beyond the last block, one sample an octave, for signs that the waves do not go on as they began.
  QUADREC_COLD bool finds_waves_going_on() {
    constexpr int nearby = 12;             // octaves in which the envelope is trusted
    constexpr int group = 24;              // check samples further out, of which one is near a crest
    constexpr Real crest_factor = 16;      // between the mean of |f| and any one sample
    constexpr Real slack = Real(1.05);     // per octave, for the error of the envelope
    constexpr Real straight = Real(0.01);  // three samples bend less than this on a power law
    // A sudden drop counts as a cut-off only from above this part of the bound. A bell that has fallen
    // further is steep by itself.
    constexpr Real undamped = Real(1) / 1024;
    constexpr int longest_calm = 4;  // such triples in a row; waves give few by chance
    const Real per_octave =
        l1_norms_[0] > 0 ? math::max(math::sqrt(l1_norms_[2] / l1_norms_[0]), Real(0.5)) : 1;
    constexpr Real steepest_fall = 6;  // per octave; an exponential falls faster before it plunges
    const bool is_a_power = steepest_fall * l1_norms_[2] > l1_norms_[1];
    const bool outward = factor_ > 1;
    const bool steady = outward && quickening() > 3 && quickening() < 5;
    Real offset = offset_;
    Real bound = crest_factor * l1_norms_[2];
    std::array<Real, 2> crests{};
    std::array<Real, 3> last{};
    int calm = 0;
    Real radians_to_come = 0;  // before f is negligible, roughly
    expect_looks(nearby + 2 * group, factor_);
    for (int look = 0; look < nearby + 2 * group; ++look) {
      offset *= factor_;
      bound *= per_octave * slack;
      const Real x = off_the_beat(offset, look);
      if (!strictly_between(x, tail_.near.x, tail_.far.x)) break;
      const Real size = sum_of_magnitudes(context_.sampler(x));
      if (!math::isfinite(size)) break;
      const Real g = size * math::abs(offset);
      const bool rises = (look < nearby || !steady) && g > bound;
      const Real before = look == 0 ? bound / crest_factor : last[2];
      const bool plunges = is_a_power && g < math::sqrt(epsilon<Real>) * before && before > undamped * bound;
      const bool cut_off = look < nearby && (plunges || (size == 0 && before > epsilon<Real> * bound));
      if (rises || cut_off) return false;
      if (g > tolerance(limit_.value)) radians_to_come = math::ldexp(radians_[2], look + 2);
      // Waves that are damped out soon are summed to their end, since anything may happen under them.
      constexpr Real affordable = 4096;  // radians, at a call or two each
      const bool has_died = look < nearby && g < epsilon<Real> * epsilon<Real> * bound;
      if (outward && has_died && 0 < radians_to_come && radians_to_come < affordable) return false;
      if (size == 0 && outward) return true;
      if (look >= nearby) crests[(look - nearby) / group] = math::max(crests[(look - nearby) / group], size);
      last = {last[1], last[2], g};
      const bool on_a_power_law =
          last[0] > 0 && last[1] > 0 && math::abs(last[2] / last[1] * (last[0] / last[1]) - 1) < straight;
      calm = on_a_power_law ? calm + 1 : 0;
    }
    // Waves that stop short of a finite end, as those of sin(1/(x + 0.001)) do, leave a term behind.
    if (!outward) return calm < longest_calm;
    levels_off_ = steady && crests[1] > undiminished * crests[0];
    return !levels_off_;
  }

  Context& context_;
  Integrate integrate_;
  Real abs_tol_, rel_tol_;
  const Tail& tail_;
  Real factor_;
  Value others_;                               ///< the integral over everything else
  Real offset_ = tail_.near.x - tail_.anchor;  ///< how far the blocks have come
  int blocks_ = 0;
  Value passed_{};  ///< their sum
  Real noise_ = 0;  ///< its error
  Real l1_norm_ = 0;
  Accelerator<Real, Value> accelerator_ = Accelerator<Real, Value>::distrusting_growth();
  typename Accelerator<Real, Value>::Limit limit_;
  Value last_block_{};
  // Of the last three blocks.
  std::array<Real, 3> l1_norms_{};
  std::array<Real, 3> radians_{};
  bool levels_off_ = false;
  bool asked_for_far_law_ = false;
};

}  // namespace quadrec::detail
