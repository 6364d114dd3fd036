// The first pieces. A finite range is one panel. An infinite one gets a panel of unit size at zero or at
// its limit, and graded ones from there on. Mass is most often within a few units of zero or of a limit,
// so where a panel is too wide to see that, single samples look there and become witnesses.
#pragma once

#include <algorithm>
#include <cmath>

#include "quadrec/detail/ends/tail.hpp"
#include "quadrec/detail/panel/noise.hpp"
#include "quadrec/detail/panel/roughness.hpp"

namespace quadrec::detail {

template <class Work>
class Layout {
  using Real = typename Work::Real;
  using End = typename Work::End;

 public:
  Layout(Work& work, Real unit) : work_(work), unit_(unit) {}

  /// Whether one panel over [low, high] sees everything that a layout should.
  static bool is_ordinary(Real low, Real high, Real unit) {
    const Real half_length = high / 2 - low / 2;
    return half_length <= unit * (low < 0 && 0 < high ? widest_over_zero : widest_between_guards) / 2;
  }

  void add_segment(Real low, Real high) {
    if (std::isinf(low) || std::isinf(high)) return add_infinite(low, high);
    const Real half_length = high / 2 - low / 2;
    if (half_length < largest<Real> / 4) {
      add_panel(work_, End::open_at(low), End::open_at(high));
    } else {
      const End centre = work_.end_at(midpoint(low, high));
      add_panel(work_, End::open_at(low), centre);
      add_panel(work_, centre, End::open_at(high));
    }
    if (is_ordinary(low, high, unit_)) return;
    scout(low, high, half_length / widest_between_guards * 2);
    scout(high, low, half_length / widest_between_guards * 2);
    if (low < 0 && 0 < high) {
      add_witness(0);
      scout(0, low, half_length / widest_over_zero);
      scout(0, high, half_length / widest_over_zero);
    }
  }

  /// Samples x now, so that the final panels have to account for what is there.
  void add_witness(Real x, Real reach = infinity<Real>) {
    work_.keep(work_.witnesses, typename Work::Witness{x, work_.sampler(x), reach});
  }

 private:
  // In units. The first keeps a panel's nodes, the second its guards, within a unit or two of any mass.
  static constexpr Real widest_over_zero = 32;
  static constexpr Real widest_between_guards = 65536;

  void scout(Real from, Real towards, Real reach) {
    constexpr int scouts = 8;  // reach 2 million units
    constexpr Real ratio = 8;  // an exponential that wide is still seen from the next one
    Real distance = unit_;
    for (int i = 0; i < scouts && distance < reach; ++i, distance *= ratio) {
      const Real x = towards > from ? from + distance : from - distance;
      if (strictly_between(x, from, towards)) add_witness(x, distance);
    }
  }

  void add_infinite(Real low, Real high) {
    if ((std::isinf(low) ? -high : low) > largest<Real> / 2) {
      // No room to sample: the tail can only say so.
      const Real x = std::isinf(low) ? high : low;
      auto tail = unexplored_tail(End::open_at(x), std::isinf(low) ? low : high, x);
      tail.settled = true;
      return work_.add(tail);
    }
    const Core core = add_core_to_suit_waves(low, high);
    if (core.from.x != low) reach_out(core.from, core.anchor, low);
    if (core.to.x != high) reach_out(core.to, core.anchor, high);
  }

  struct Core {
    End from, to;
    Real anchor;
  };

  static Real least_width(Real x) { return std::abs(x) * std::sqrt(epsilon<Real>); }

  Core add_core(Real low, Real high) {
    Core core{End::open_at(low), End::open_at(high), 0};
    if (low < 0 && 0 < high) {
      constexpr Real far_limit = 8;  // units; a nearer limit is part of the core
      if (low <= -far_limit * unit_) core.from = work_.end_at(-unit_);
      if (high >= far_limit * unit_) core.to = work_.end_at(unit_);
    } else {
      const Real limit = std::isinf(low) ? high : low;
      const Real width = std::min(std::max(unit_, least_width(limit)), largest<Real> / 4);
      if (std::isinf(low)) core.from = work_.end_at(limit - width);
      if (std::isinf(high)) core.to = work_.end_at(limit + width);
      if (std::abs(limit) > unit_) core.anchor = limit;
    }
    add_panel(work_, core.from, core.to);
    return core;
  }

  // Waves far shorter than the unit would be summed one by one, so look for a unit that suits them.
  Core add_core_to_suit_waves(Real low, Real high) {
    const Real first_unit = unit_;
    const Core first = add_core(low, high);
    Core core = first;
    constexpr int step = 6;  // octaves; about the range of wavelengths that one panel can tell
    for (int octaves = step; core_is_all_waves(); octaves += step) {
      const Real smaller = std::ldexp(unit_, -octaves);
      const bool at_floor = smaller < std::max(smallest<Real> / epsilon<Real>, least_width(core.anchor));
      // No unit suits waves that crowd towards the anchor, as those of sin(1/x) do.
      if (at_floor && (unit_ == first_unit || !is_calm_at(first.to.known() ? first.to : first.from, first)))
        break;
      unit_ = at_floor ? first_unit : smaller;
      work_.fresh.truncate(0);
      core = add_core(low, high);
      if (at_floor) break;
    }
    return core;
  }

  [[nodiscard]] bool core_is_all_waves() const {
    constexpr int fewest_turns = 6;  // three waves in the unit
    if (work_.newest_panel() == nullptr) return false;
    const auto& panel = *work_.newest_panel();
    constexpr Real faint = Real(1) / 64;  // aliased waves leave larger coefficients
    // A panel that a lone 0/0 has left without an estimate counts as unresolved.
    const bool resolved = panel.resolved() || panel.top < faint * panel.mass;
    return !resolved && count_turns(work_.samples_of(panel), points_at(0)) >= fewest_turns;
  }

  bool is_calm_at(const End& end, const Core& core) {
    constexpr Real step = Real(1) / 65536;  // of the core: shorter than any wave that a budget resolves
    constexpr Real calm = Real(1) / 32;     // unresolved waves are as rough as they are large
    return end.known() && noise_near(work_, end.x, (core.to.x - core.from.x) * step) < calm * norm(end.f);
  }

  void reach_out(const End& from, Real anchor, Real limit) {
    if (std::isinf(limit)) return work_.add(unexplored_tail(from, limit, anchor));
    add_graded(work_, from, End::open_at(limit), std::abs(from.x - anchor));
    constexpr Real coarser = 32;  // a graded panel keeps its guard that much further from its far end
    scout(limit, from.x, std::abs(limit) / widest_between_guards * coarser);
  }

  Work& work_;
  Real unit_;
};

}  // namespace quadrec::detail
