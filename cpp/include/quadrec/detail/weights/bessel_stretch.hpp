// What the Bessel weights of one call share on a cell. Near zero and far from it, J(k x) is a sum of powers
// of x whose coefficients alone depend on k. So f times each power is prepared once, for any number of
// weights.
#pragma once

#include <array>
#include <new>

#include "quadrec/detail/support/small_vector.hpp"
#include "quadrec/detail/weights/cell.hpp"

namespace quadrec::detail {

/// The engine sees f divided by this, so that what it integrates is integrable if the transform is.
template <class Real>
struct BesselDivisor {
  Real origin = 0;
  Real unit = 1;
  Real growth = 0;     ///< far out it is 1 + distance / unit, to this power
  Real lift = 0;       ///< f may have so strong a pole at zero, where the weight vanishes
  Real lift_unit = 1;  ///< within this distance

  Real operator()(Real x) const {
    const Real distance = 1 + math::abs(x - origin) / unit;
    const Real far = growth == 0 ? 1 : distance * (growth == 2 ? distance : math::sqrt(distance));
    return lift == 0 ? far : far * math::pow(1 + lift_unit / math::abs(x), lift);
  }
};

/// One rule follows so many radians of a wave, and any power over so many distances from its singular point.
template <class Real>
inline constexpr Real radians_per_rule = digits<Real> > digits<double> ? 8 : 24;
template <class Real>
inline constexpr Real reach_of_a_rule = digits<Real> > digits<double> ? Real(0.5) : 3;

/// The point of a cell that is nearest to zero. Places are measured from there, so that those beside zero
/// keep their digits.
template <class Real>
Place<Real> nearest_to_zero(const Extent<Real>& cell) {
  return cell.low.beyond(Real(0)) >= 0    ? cell.low
         : cell.high.beyond(Real(0)) <= 0 ? cell.high
                                          : Place<Real>{0};
}

/// A part of a cell, on one side of zero. Its ends are offsets from the cell's point nearest to zero.
template <class Real, class Value>
class BesselStretch {
  using Cell = detail::Cell<Real, Value>;

 public:
  /// The end that is nearer to zero comes first.
  BesselStretch(const Cell& whole, Real first, Real last, const BesselDivisor<Real>& by)
      : cell(whole), from(first), to(last), divisor(by) {}

  const Cell& cell;
  const Real from, to;
  const BesselDivisor<Real>& divisor;
  const Place<Real> origin = nearest_to_zero(cell);
  const bool negative = to < from;
  const Real width = math::abs(to - from);
  const Real inner = distance_at(from), outer = distance_at(to);  ///< from zero

  [[nodiscard]] Real distance_at(Real offset) const { return math::abs(origin.beyond(Real(0)) + offset); }

  /// Whether one rule follows the negative powers of x.
  [[nodiscard]] bool is_narrow() const { return outer <= (Real(1.01) + reach_of_a_rule<Real>)*inner; }

  /// For f times a smooth factor that takes up so many degrees, as a sum.
  [[nodiscard]] int level_to_sum(Real degrees) const {
    constexpr Real spare = 24;  // of the middle rule's degrees, beside those that waves take
    const Real needed = static_cast<Real>(cell.degree) * math::sqrt(width / cell.width()) + degrees;
    return digits<Real> > digits<double> || needed > spare ? top_level : 1;
  }

  /// The same as a series.
  [[nodiscard]] int level_to_expand(bool factor_is_gentle) const {
    constexpr int low_degree = 8;  // a power over a narrow stretch takes the other 34 of the middle rule
    const Real size = norm(cell.series[0]) + (cell.degree > 0 ? norm(cell.series[1]) : 0);
    const bool is_plain =
        cell.degree <= low_degree ||
        norm(cell.series[low_degree]) + norm(cell.series[low_degree - 1]) < math::sqrt(epsilon<Real>) * size;
    const bool middle_will_do = digits<Real> <= digits<double> && is_plain && factor_is_gentle;
    return cell.kind != CellKind::series || middle_will_do ? 1 : top_level;
  }

  /// Fills in |x| and f at the nodes of a rule, in the order of x.
  void sample(int level, Real* distance, Value* f) const {
    std::array<Real, most_points> s{};
    const Real before = origin.beyond(cell.low);
    for (int i = 0; i < points_at(level); ++i) {
      const Real along = rules<Real>.position[first_of(level) + (negative ? points_at(level) - 1 - i : i)];
      const Real offset = from + along * (to - from);
      s[i] = (before + offset) / cell.width();
      distance[i] = distance_at(offset);
    }
    sum_series(cell.series.data(), cell.degree, s.data(), f, points_at(level));
    for (int i = 0; i < points_at(level); ++i) f[i] = divisor(negative ? -distance[i] : distance[i]) * f[i];
  }

  /// Makes `part` a cell over this stretch, from samples on a rule.
  void expand(int level, const Value* samples, Cell& part) const {
    part.kind = cell.kind;
    part.low = place_at(math::min(from, to));
    part.high = place_at(math::max(from, to));
    part.degree = series_degree(level);
    legendre_series<Real>(level, samples, part.series);
  }

 private:
  // The cell's own ends are kept exactly, since the phase of a fast wave must match the next cell's.
  [[nodiscard]] Place<Real> place_at(Real offset) const {
    return offset == cell.low.beyond(origin)    ? cell.low
           : offset == cell.high.beyond(origin) ? cell.high
                                                : Place<Real>{origin.anchor, origin.offset + offset};
  }
};

/// f times the powers of x on a stretch, each computed when a weight first asks for it.
template <class Real, class Value>
class BesselPowers {
  using Stretch = BesselStretch<Real, Value>;

 public:
  /// The power series needs no more while its terms fall from the first on.
  static constexpr int most_rising = digits<Real> / 4 + 8;
  /// So many serve J0 from 20 radians on. Long values get fewer, to fit the stack.
  static constexpr int most_falling =
      static_cast<int>(math::min<std::size_t>(24, fitting<Cell<Real, Value>>(32768)));

  BesselPowers(const Stretch& stretch, bool spherical) : stretch_(stretch), spherical_(spherical) {}

  /// The integral of f (|x| / outer)^(order + 2 j).
  const Value& rising(Real order, int j) {
    if (!(order == rising_order_)) start_rising(order);
    for (; moments_known_ <= j; ++moments_known_) {
      Value sum{};
      for (int i = 0; i < points_at(rising_.level); ++i) sum += rising_.f[i];
      moments_[moments_known_] = sum;
      rising_.step();
    }
    return moments_[j];
  }

  /// f (inner / |x|)^m as a cell, times the decay of the far waves: that ratio, or for J its root.
  const Cell<Real, Value>& falling(int m) {
    if (cells_known_ == 0) start_falling();
    for (; cells_known_ <= m; ++cells_known_) {
      Cell<Real, Value>& cell = *new (&cells_.all[cells_known_]) Cell<Real, Value>;
      stretch_.expand(falling_.level, falling_.f.data(), cell);
      const Real rounding = epsilon<Real> / 2 * (norm(cell.series[0]) + norm(cell.series[1]));
      while (cell.degree > 0 && norm(cell.series[cell.degree]) < rounding) --cell.degree;
      falling_.step();
    }
    return cells_.all[m];
  }

 private:
  /// f times one power after another, at the nodes.
  struct Ladder {
    int level;
    std::array<Real, most_points> ratio;
    std::array<Value, most_points> f;

    void step() {
      for (int i = 0; i < points_at(level); ++i) f[i] = ratio[i] * f[i];
    }
  };

  union Cells {
    Cells() {}  // NOLINT(modernize-use-equals-default): they are left uninitialised
    std::array<Cell<Real, Value>, most_falling> all;
  };

  void start_rising(Real order) {
    rising_order_ = order;
    moments_known_ = 0;
    rising_.level = stretch_.level_to_sum(order / 2);
    stretch_.sample(rising_.level, rising_.ratio.data(), rising_.f.data());
    for (int i = 0; i < points_at(rising_.level); ++i) {
      const Real ratio = rising_.ratio[i] / stretch_.outer;
      const Real weight = stretch_.width * weight_of<Real>(rising_.level, i);
      rising_.f[i] = (weight * power_of(ratio, order)) * rising_.f[i];
      rising_.ratio[i] = ratio * ratio;
    }
  }

  void start_falling() {
    falling_.level = stretch_.level_to_expand(true);
    stretch_.sample(falling_.level, falling_.ratio.data(), falling_.f.data());
    for (int i = 0; i < points_at(falling_.level); ++i) {
      const Real ratio = falling_.ratio[i] = stretch_.inner / falling_.ratio[i];
      falling_.f[i] = (spherical_ ? ratio : math::sqrt(ratio)) * falling_.f[i];
    }
  }

  const Stretch& stretch_;
  bool spherical_;
  Real rising_order_ = not_a_number<Real>;
  int moments_known_ = 0, cells_known_ = 0;
  Ladder rising_, falling_;
  std::array<Value, most_rising> moments_;
  Cells cells_;
};

}  // namespace quadrec::detail
