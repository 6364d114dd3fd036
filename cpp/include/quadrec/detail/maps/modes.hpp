// Finds the modes of f from samples of log f, and the break points that let the engine see them.
//
// A sample that stands above its neighbours is climbed from. From the top, a ladder of samples goes down each
// flank. It measures the mode, and then goes on far beyond: the log of a sum follows its largest term, so
// another mode shows as a rise in the ladder, however deep the valley is.
#pragma once

#include <algorithm>
#include <array>

#include "quadrec/detail/ends/tail_fit.hpp"
#include "quadrec/detail/maps/log_samples.hpp"

namespace quadrec::detail {

template <class Real>
class Modes {
  using Sample = LogSample<Real>;

 public:
  /// `tolerance` is relative to the integral.
  Modes(LogSamples<Real>& samples, Real tolerance, bool explore)
      : samples_(samples),
        negligible_(margin - math::log(math::clamp(tolerance, epsilon<Real>, Real(1)))),
        explore_(explore) {}

  SmallVector<Real, 16> hints;       ///< peaks that the engine's pieces must explain
  Real centre = not_a_number<Real>;  ///< of the heaviest mode
  Real unit = 1;                     ///< and its reach
  Real unresolved_mass =
      -infinity<Real>;  ///< the logarithm of what a mode too narrow for the numbers may hold
  Real unresolved_at = not_a_number<Real>;
  /// The logarithm of the most mass between two neighbouring numbers where f jumps to zero, and that place.
  Real mass_in_a_jump = -infinity<Real>, jump_at = not_a_number<Real>;

  [[nodiscard]] bool matters(Real log_mass) const { return log_mass > samples_.log_mass - negligible_; }

  /// Examines the samples that are new. True if they lead to a mode that the engine has not been told of.
  bool survey() {
    bool found = false;
    while (!samples_.halted()) {
      SmallVector<Bracket, 8> peaks;
      list_peaks(peaks);
      if (peaks.empty()) break;
      const std::size_t known = cores_.size();
      for (Bracket& peak : peaks) {
        // A bracket that holds a mode found since has yet to be narrowed by that mode's ladder.
        const auto is_inside = [&](const Core& core) { return peak.holds(core.top.x); };
        if (std::any_of(cores_.begin() + known, cores_.end(), is_inside)) continue;
        found = examine(peak, peaks.size() + known > 1) || found;
        // A climb may have left for another mode in the same bracket.
        samples_.all[peak.start].examined = samples_.all[peak.start].x == peak.top.x;
      }
    }
    return found;
  }

  /// What to take from log f, so that f neither overflows nor underflows at any mode that matters.
  [[nodiscard]] Real level() const {
    if (math::isnan(level_)) return math::isnan(noisy_level_) ? 0 : noisy_level_;
    Real least = level_, most = level_;
    for (const Core& core : cores_) {
      if (matters(core.mass))
        least = math::min(least, core.top.log_f), most = math::max(most, core.top.log_f);
    }
    return midpoint(least, most);
  }

  /// The engine follows a steady power to a limit by itself, but another mode would hide it.
  void add_breaks_to(SmallVector<Real, 16>& all) const {
    Real lowest = infinity<Real>, highest = -infinity<Real>;
    for (const Core& core : cores_)
      lowest = math::min(lowest, core.top.x), highest = math::max(highest, core.top.x);
    for (const Break& one : breaks_) {
      if (!one.is_on_a_power || (lowest < one.x && one.x < highest)) samples_.keep(all, one.x);
    }
  }

 private:
  struct Bracket {
    Sample low, top, high;
    std::size_t start;  ///< the index of the first top

    [[nodiscard]] bool holds(Real x) const { return low.x <= x && x <= high.x; }
    [[nodiscard]] const Sample& side(bool up) const { return up ? high : low; }
    [[nodiscard]] Real gap(bool up) const { return math::min(math::abs(side(up).x - top.x), largest<Real>); }
    [[nodiscard]] Real drop(bool up) const { return top.height - side(up).height; }
    [[nodiscard]] Real width() const { return math::max(gap(true), gap(false)); }
    [[nodiscard]] Real steepest() const { return math::max(drop(true), drop(false)); }
    /// A drop that is more than the rounding of log f, and too much for a rounded top.
    [[nodiscard]] bool falls(bool up) const {
      return drop(up) > 1 + 8 * epsilon<Real> * math::abs(top.height);
    }
    /// What the slope on the other side would add over this gap.
    [[nodiscard]] Real carried_drop(bool up) const { return drop(!up) * (gap(up) / gap(!up)); }
    [[nodiscard]] bool is_sharp() const { return steepest() > sharp; }
    /// After a climb: the top is at a jump or a singularity.
    [[nodiscard]] bool is_pinned() const {
      return (falls(true) && !has_room(true)) || (falls(false) && !has_room(false));
    }
    [[nodiscard]] bool has_room(bool up) const {
      return strictly_between(midpoint(top.x, side(up).x), top.x, side(up).x);
    }
  };

  struct Flank {
    Real side;
    Real distance;          ///< of the last rung from the top
    Real scale = distance;  ///< the distance at which f times the distance is largest
    Sample rung{};
    bool undulates = false;

    [[nodiscard]] Real mass() const { return rung.log_f + math::log(distance); }
  };

  struct Core {
    Sample top;
    Real mass;
    Real low, high;
  };

  struct Break {
    Real x;
    bool is_on_a_power = false;  ///< or beyond one
  };

  static constexpr Real margin = 12;  // of a mode's log mass under the tolerance, since thousands may add up
  static constexpr Real sharp = 4;    // a lesser drop to the next samples leaves a peak in the engine's sight
  static constexpr Real core_scales = 8;  // a normal density has fallen by e^-32 there

  // From the highest down, so that the heaviest mode is known early.
  void list_peaks(SmallVector<Bracket, 8>& peaks) {
    samples_.sort();
    auto& all = samples_.all;
    for (Sample* top = all.begin(); top != all.end(); ++top) {
      if (top->examined || !math::isfinite(top->height)) continue;
      // Samples that are close together differ by rounding, so a peak must stand clear of those around it.
      const Real foot = top->height - ripple(*top);
      const Sample *low = top, *high = top + 1;
      while (low != all.begin() && foot < low[-1].height && low[-1].height < top->height) --low;
      if (low != all.begin() && low[-1].height > foot) continue;
      while (high != all.end() && foot < high->height && high->height <= top->height) ++high;
      if (high != all.end() && high->height > foot) continue;
      samples_.keep(peaks, Bracket{low != all.begin() ? low[-1] : Sample{samples_.a}, *top,
                                   high != all.end() ? *high : Sample{samples_.b},
                                   static_cast<std::size_t>(top - all.begin())});
    }
    std::sort(peaks.begin(), peaks.end(),
              [](const Bracket& p, const Bracket& q) { return p.top.height > q.top.height; });
  }

  static Real ripple(const Sample& one) { return Real(1) / 16 + 8 * epsilon<Real> * math::abs(one.height); }

  bool examine(Bracket& peak, bool has_rivals) {
    if (is_known(peak) || !may_matter(peak)) return false;
    // Every crest of a wavy f is a peak, and ladders from them all would find ever more. So a sample that was
    // not taken to look for modes counts only if it proves to lie far down a flank.
    const Real start = peak.top.height;
    const bool is_wanted = peak.top.scouts || start > samples_.log_mass + sharp * sharp;
    if (is_wanted || peak.is_sharp()) {
      if (has_rivals && is_noise(peak)) return false;
      climb(peak);
    }
    if (!may_matter(peak) || is_known(peak)) return false;
    if (!peak.is_pinned()) samples_.keep(hints, peak.top.x);
    if (!is_wanted && peak.top.height < start + sharp / 2) return false;
    describe(peak);
    return true;
  }

  // Where large terms of log f cancel, as two lgamma do far out, their rounding makes peaks of any height. No
  // true peak has a valley within a millionth of its distance. The engine knows how to keep away from noise.
  bool is_noise(const Bracket& peak) {
    constexpr int reach = 4;  // samples on each side
    const Real step = Real(0x1p-22) * math::exp(peak.top.height - peak.top.log_f);
    const Real prominence = math::min(peak.drop(true), peak.drop(false));
    const Real depth = ripple(peak.top) + (math::isfinite(prominence) ? prominence / 16 : 0);
    const std::size_t first = samples_.all.size();
    Real crest = -infinity<Real>, trough = infinity<Real>;
    bool has_a_valley = false;
    for (int i = -reach; i <= reach && !has_a_valley; ++i) {
      const Real height = samples_.at(peak.top.x + static_cast<Real>(i) * step).height;
      has_a_valley = height > trough + depth;
      if (height < crest - depth) trough = math::min(trough, height);
      crest = math::max(crest, height);
    }
    samples_.all.truncate(first);  // so close together, they would only make false peaks
    if (has_a_valley && !(noisy_level_ <= peak.top.log_f)) noisy_level_ = peak.top.log_f;
    return has_a_valley;
  }

  [[nodiscard]] bool may_matter(const Bracket& peak) const {
    // On flanks that fall as a power, the top may be so many drops higher: one for each e-fold of the
    // numbers.
    constexpr Real most_drops = digits<Real> * ln2<Real>;
    const Real drop = math::max(peak.steepest(), peak.carried_drop(true), peak.carried_drop(false));
    const Real rise = drop > 2 ? most_drops * drop : drop;
    return matters(peak.top.log_f + rise + math::log(peak.width()));
  }

  [[nodiscard]] bool is_known(const Bracket& peak) const {
    constexpr Real seen = 64;  // a panel follows up what is wider than this part of it
    return std::any_of(cores_.begin(), cores_.end(), [&](const Core& core) {
      const bool is_in_sight = core.low < peak.top.x && peak.top.x < core.high &&
                               seen * peak.width() > core.high - core.low && !peak.is_sharp();
      return (is_in_sight || peak.holds(core.top.x)) && peak.top.height < core.top.height + sharp;
    });
  }

  // A golden-section search, in the logarithm of x while the bracket spans octaves. It ends when the top is
  // rounded, or at the last numbers before a jump or a singularity.
  void climb(Bracket& peak) {
    constexpr Real golden = Real(0.381966);
    const auto needs_a_sample = [&peak](bool up) {
      // Level with the top, a far neighbour may lie on the other flank of a much higher one.
      const bool may_hide_the_top = !peak.falls(!up) && peak.carried_drop(up) > 2;
      return (peak.falls(up) || may_hide_the_top) && peak.has_room(up);
    };
    while ((needs_a_sample(true) || needs_a_sample(false)) && may_matter(peak) && !samples_.halted()) {
      const bool up = needs_a_sample(true) && (!needs_a_sample(false) || peak.gap(true) > peak.gap(false));
      const Real from = peak.top.x, to = peak.side(up).x;
      const Real ratio = to / from;
      const Real share = needs_a_sample(!up) ? golden : Real(0.5);
      Real x = ratio > 4 || (ratio > 0 && ratio < Real(0.25)) ? from * math::pow(ratio, share)
                                                              : from * (1 - share) + to * share;
      if (!strictly_between(x, from, to)) x = midpoint(from, to);
      const Sample next = samples_.at(x);
      if (next.height > peak.top.height) {
        (up ? peak.low : peak.high) = std::exchange(peak.top, next);
      } else {
        (up ? peak.high : peak.low) = next;
      }
    }
  }

  // Weighs a mode, and fences it in, unless it is only a shoulder of a higher one or a crest of its waves.
  void describe(const Bracket& peak) {
    const Sample& top = peak.top;
    const Real mass = top.log_f + math::log(peak.width());
    const bool is_heaviest = mass > samples_.log_mass;
    if (is_heaviest) samples_.log_mass = mass, level_ = top.log_f, centre = top.x;

    constexpr Real numbers_for_a_panel = 1024;
    const Real least = peak.is_pinned() ? numbers_for_a_panel * spacing(top.x) : 0;
    Flank left{-1, math::max(peak.gap(false), least)}, right{1, math::max(peak.gap(true), least)};
    if (!descend(top, left) || !descend(top, right)) return;
    if (left.scale <= least && right.scale <= least) note_as_unresolved(peak);
    // Beside a jump or a singularity, the other flank gives the scale.
    const Real broad = math::max(left.distance, right.distance);
    for (Flank* flank : {&left, &right}) {
      if (flank->scale <= least)
        *flank = {flank->side, broad, broad, samples_.at(top.x + flank->side * broad)};
    }
    const Core core{top, mass, top.x - left.distance, top.x + right.distance};
    const auto is_covered = [&](const Core& other) {
      return core.low < other.top.x && other.top.x < core.high;
    };
    if ((left.undulates || right.undulates) && std::any_of(cores_.begin(), cores_.end(), is_covered)) return;
    if (is_heaviest) unit = math::min(broad, largest<Real> / 4);
    samples_.keep(cores_, core);
    for (const Sample& edge : {peak.low, peak.high}) {
      const bool ends_the_support = peak.is_pinned() && edge.log_f == -infinity<Real>;
      if (ends_the_support && !too_narrow_to_split(edge.x, samples_.a) &&
          !too_narrow_to_split(edge.x, samples_.b))
        cut_at_edge(top, edge.x);
    }
    const Real narrow = math::min(left.distance, right.distance);
    for (const Flank& flank : {left, right}) {
      // One panel over both flanks would not see one that is far narrower than the other.
      constexpr Real lopsided = 32;
      if (flank.distance > lopsided * narrow) samples_.keep(breaks_, Break{top.x + flank.side * narrow});
      if (samples_.is_inside(flank.rung.x)) go_on(top, flank);
    }
  }

  // A jump may lie anywhere between two numbers. A singularity is taken to lie on the break point.
  void cut_at_edge(const Sample& top, Real edge) {
    samples_.keep(breaks_, Break{edge});
    constexpr Real numbers = 16;  // over so many, any power that matters falls by more than a ripple
    const Real mass = top.log_f + math::log(math::abs(top.x - edge));
    if (mass > mass_in_a_jump && top.log_f - samples_.at(edge + numbers * (top.x - edge)).log_f < ripple(top))
      mass_in_a_jump = mass, jump_at = edge;
  }

  void note_as_unresolved(const Bracket& peak) {
    const Real rise = math::min(peak.drop(true), peak.drop(false));
    const Real mass = peak.top.log_f + (math::isfinite(rise) ? rise : 0) + math::log(peak.width());
    if (mass > unresolved_mass) unresolved_mass = mass, unresolved_at = peak.top.x;
  }

  // Rungs this close show a mode that is a quarter as wide as the one they come from. Further out, they are
  // just close enough to show one that is as wide.
  static Real step_from(Real distance, Real start) {
    constexpr Real dense_reach = 4096;
    return distance < dense_reach * start ? math::sqrt(Real(2)) : 2;
  }

  // To the edge of the mode's core, or past the limit. False if it meets a higher mode first.
  bool descend(const Sample& top, Flank& flank) {
    Real heaviest = -infinity<Real>;
    for (const Real start = flank.distance;; flank.distance *= step_from(flank.distance, start)) {
      const Sample before = std::exchange(flank.rung, samples_.at(top.x + flank.side * flank.distance));
      if (flank.rung.height > top.height + 1) return samples_.scout(flank.rung), false;
      flank.undulates = flank.undulates || (flank.distance > start && rises(before, flank.rung));
      if (flank.mass() > heaviest && flank.mass() < infinity<Real>)
        heaviest = flank.mass(), flank.scale = flank.distance;
      if (!samples_.is_inside(flank.rung.x) || flank.distance >= core_scales * flank.scale) return true;
    }
  }

  static bool rises(const Sample& from, const Sample& to) {
    return to.log_f > from.log_f + ripple(to) && to.height > from.height;
  }

  // The ladder beyond the core, as far as the next known mode. A panel's guard sees only so close to its end,
  // so a flank gets break points for as long as it matters.
  void go_on(const Sample& top, Flank flank) {
    constexpr Real furthest =
        Real(0x1p40);                    // scales: the numbers cannot resolve a like mode much further out
    constexpr Real longest_span = 1024;  // of the distances of two break points
    Real room = infinity<Real>;
    for (const Core& core : cores_) {
      const Real ahead = flank.side > 0 ? core.low - top.x : top.x - core.high;
      if (ahead > 0) room = math::min(room, ahead);
    }
    samples_.keep(breaks_, Break{flank.rung.x});
    std::size_t steady_from = breaks_.size();
    int steady_rungs = 0;
    Real last_break = flank.distance, power = not_a_number<Real>;
    for (bool needs_breaks = matters(flank.mass()); !samples_.halted();) {
      const Flank before = flank;
      const bool is_far = flank.distance > furthest * flank.scale;
      const Real step = is_far ? math::pow(flank.distance / flank.scale, Real(0.25))
                               : step_from(flank.distance, flank.scale);
      if (!((flank.distance *= step) < room) || !(needs_breaks || (explore_ && !is_far))) break;
      flank.rung = samples_.scout(samples_.at(top.x + flank.side * flank.distance));
      // So far out, a log f that is lost has overflowed.
      if (!samples_.is_inside(flank.rung.x) || (is_far && !math::isfinite(flank.rung.log_f))) break;
      if (!needs_breaks) continue;
      const Real power_before =
          std::exchange(power, (flank.rung.log_f - before.rung.log_f) / math::log(step));
      const bool in_a_valley = rises(before.rung, flank.rung);
      needs_breaks = !in_a_valley && matters(flank.mass());
      const Flank& edge = in_a_valley ? before : flank;
      if (!needs_breaks && edge.distance <= core_scales * last_break) {
        breaks_.back().x = edge.rung.x;
      } else if (!needs_breaks || edge.distance >= longest_span * last_break) {
        samples_.keep(breaks_, Break{edge.rung.x});
        last_break = edge.distance;
      }
      constexpr int long_enough =
          8;  // rungs; the engine then tells a cut-off from the noise of a cancelling f
      if (steady_rungs < long_enough)
        steady_rungs = math::abs(power - power_before) < power_drift<Real> ? steady_rungs + 1 : 0;
      if (steady_rungs == 0) steady_from = breaks_.size();
    }
    for (std::size_t i = steady_from; i < breaks_.size(); ++i) breaks_[i].is_on_a_power = true;
  }

  LogSamples<Real>& samples_;
  Real negligible_;  ///< a fall in the logarithm of the mass
  bool explore_;
  Real level_ = not_a_number<Real>;        ///< log f at the heaviest mode
  Real noisy_level_ = not_a_number<Real>;  ///< and at the lowest peak that was put down to noise
  SmallVector<Core, 8> cores_;
  SmallVector<Break, 16> breaks_;
};

}  // namespace quadrec::detail
