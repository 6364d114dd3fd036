// Turns the engine's pieces into cells, which takes no call of f.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>

#include "quadrec/detail/mesh/context.hpp"
#include "quadrec/detail/rules/power_moments.hpp"
#include "quadrec/detail/support/lazy.hpp"
#include "quadrec/detail/weights/cell.hpp"
#include "quadrec/detail/weights/panel_series.hpp"

namespace quadrec::detail {

/// Calls `visit(extent, fill)` for each cell of a piece, where `fill(cell, slack)` computes the series, to
/// within that slack.
template <class Real, class Value, class Visit>
class CellWalk {
  using Panel = detail::Panel<Real, Value>;
  using Cell = detail::Cell<Real, Value>;
  using Place = detail::Place<Real>;

 public:
  CellWalk(const Envelope<Real>& envelope, const KernelScale<Real>& kernel_scale, Visit visit)
      : envelope_(envelope), kernel_scale_(kernel_scale), visit_(visit) {}

  /// `error` stands for the piece's own.
  void run(const AnyPiece<Real, Value>& piece, Real error) {
    error_ = error;
    if (piece.panel() != nullptr) return walk(*piece.panel());
    if (piece.tail() != nullptr)
      return math::isinf(piece->far.x) ? outward(*piece.tail()) : inward(*piece.tail());
    straight(*piece.sliver());
  }

 private:
  union Places {
    Places() {}  // NOLINT(modernize-use-equals-default): they are left uninitialised
    std::array<Place, most_points> all;
  };

  static constexpr Real ratio =
      4;  // of a cell's distances from a singular point: 43 nodes give full precision
  static constexpr Real at_the_end = 4;  // an interpolant errs this much more there than on average

  /// Where the rest begins, in lengths of the kernel, and the part of that distance which its cell spans.
  static constexpr Real far_width = digits<Real> > digits<double> ? Real(1) / 64 : 1;
  static constexpr Real far_out = 512 / far_width;
  static constexpr Real rounding_at_an_end = 16 * epsilon<Real>;  ///< of a series
  static constexpr int kernel_degree = 16;                        ///< over its shortest length

  /// The total variation of a panel's error. Rounding is random: at the ends, where waves feel it, it is as
  /// large as at a node, and elsewhere it cancels.
  [[nodiscard]] Real swings_of(const Panel& panel, Real span = 1) const {
    if (only_rounding_) return Real(1.875) * span;
    // What the nodes do not resolve may be waves of f's own, at the frequency of the weight.
    // Their null rules fall now and then by chance, but the interpolant still misses the ends.
    constexpr Real usual_miss = 16;  // in null norms, of a resolved panel
    const bool may_resonate = (!panel.resolved() || panel.miss > usual_miss * panel.null_norm) &&
                              panel.defect == Defect::truncation && panel.noise == 0;
    return may_resonate ? infinity<Real> : 2 * span * static_cast<Real>(points_at(panel.level));
  }

  void straight(const Sliver<Real, Value>& sliver) {
    const Real width = sliver.width();
    const bool at_limit = sliver.low() == envelope_.limits[0].x || sliver.high() == envelope_.limits[1].x;
    const Real factor = envelope_.at({sliver.low(), width / 2});
    const Real turn = math::abs(envelope_.at({sliver.low(), width / ratio}) - factor);
    const Extent<Real> extent{width > 0 ? CellKind::series : CellKind::point,
                              {sliver.low()},
                              {sliver.high()},
                              error_ * math::abs(factor) + (at_limit ? turn * sliver.l1_norm : 0),
                              2};
    visit_(extent, [&](Cell& cell, Real /*slack*/) {
      cell.series[0] = (width > 0 ? factor / width : factor) * sliver.value;
    });
  }

  void inward(const Tail<Real, Value>& tail) {
    constexpr Real misplaced = Real(1) / 64;  // of the width: how far off the centre of mass may be
    const Real offset = tail.near.x - tail.far.x;
    const Real size = norm(tail.value);
    const Real rate = size > 0        ? math::max(norm(tail.near.f) * math::abs(offset) / size, epsilon<Real>)
                      : tail.rate > 0 ? tail.rate
                                      : 1;
    const int side = offset > 0 ? 0 : 1;
    const auto& limit = envelope_.limits[side];
    const bool at_limit = limit.x == tail.far.x && limit.singular();
    const Real joint = rate + (at_limit ? limit.power + lift(side) : 0);
    const Place centre{tail.far.x, offset * joint / (joint + 1)};
    Real factor = envelope_.at(centre, at_limit ? side : -1) * rate / joint;
    if (at_limit) factor *= limit.factor(math::abs(offset));
    if (at_limit && lift(side) > 0) factor *= offset / centre.offset;
    if (at_limit && limit.logarithm) factor *= 1 - 1 / (joint * math::log(math::abs(offset)));
    const bool rough = kernel_scale_.is_rough_at(tail.far.x);
    const Real bend = rough ? 1
                            : math::min(math::abs(offset) / math::min(kernel_scale_.shortest_at(tail.far.x),
                                                                      distance_to_limits(tail.far.x)),
                                        Real(1));
    // Two powers multiply exactly. But an f that winds, or mixes powers, has no one rate.
    const Real doubt = !at_limit     ? bend * (bend + misplaced) * size
                       : tail.steady ? misplaced * size
                                     : math::max(size, norm(tail.near.f) * math::abs(offset));
    const Real error = joint > 0 ? math::abs(factor) * (error_ + doubt) : infinity<Real>;
    visit_(Extent<Real>{CellKind::point, centre, rough ? Place{tail.near.x} : centre, error, 2},
           [&](Cell& cell, Real /*slack*/) {
             cell.series[0] = joint > 0 ? factor * tail.value : Value{};
             cell.rate = rough ? joint : 0;
           });
  }

  // Unless it is smooth and far out, it counts as one cell that is all error.
  void outward(const Tail<Real, Value>& tail) {
    constexpr Real slowest = Real(1.25);  // a rate: the envelope takes one off it
    const Real distance = math::abs(tail.near.x - tail.anchor);
    constexpr Real dies =
        Real(0.1);  // the rate times the e-folds so far: 1 for 1 / log x, and 0 towards a constant
    if (tail.steady && math::isfinite(error_) && distance >= far_out * kernel_scale_.longest &&
        tail.rate * math::log(distance / envelope_.unit) > dies)
      return rest_by_law(tail);
    const Real octaves = math::max(kernel_scale_.longest / distance, Real(1));
    const Real reach = tail.rate > slowest || tail.rate == 0
                           ? ratio
                           : ratio * math::pow(octaves, slowest - math::max(tail.rate, Real(0)));
    const Real error = (error_ + tail.l1_norm) * envelope_.at({tail.near.x}) * reach;
    const Place other{tail.near.x, math::copysign(distance * reach, tail.far.x)};
    const bool up = tail.far.x > 0;
    visit_(Extent<Real>{CellKind::series, up ? Place{tail.near.x} : other, up ? other : Place{tail.near.x},
                        error, ratio * math::max(tail.rate, Real(1))},
           [](Cell& cell, Real /*slack*/) { cell.series[0] = Value{}; });
  }

  void rest_by_law(const Tail<Real, Value>& tail) {
    constexpr Real safety = 8;  // the slope of f is known no better than the law
    const Real offset = tail.near.x - tail.anchor;
    const Place from{tail.near.x};
    const Place to{tail.near.x, far_width * offset};
    const Real error = safety * norm(tail.near.f) * envelope_.at(from) * kernel_scale_.longest * far_width *
                       math::max(tail.rate, Real(1));
    visit_(offset > 0 ? Extent<Real>{CellKind::rest_above, from, to, error, 2}
                      : Extent<Real>{CellKind::rest_below, to, from, error, 2},
           [&](Cell& cell, Real slack) {
             const auto law = [&](const Real* s, Value* g, int count) {
               for (int i = 0; i < count; ++i) {
                 const Real further = far_width * (offset > 0 ? s[i] : 1 - s[i]);
                 g[i] = (envelope_.at({tail.near.x, further * offset}) *
                         math::pow(1 + further, -1 - tail.rate)) *
                        tail.near.f;
               }
             };
             expand(law, 0, slack, cell);
           });
  }

  // An envelope with a pole stands beside a kernel that vanishes there.
  [[nodiscard]] Real lift(int side) const { return envelope_.limits[side].power == -1 ? 1 : 0; }

  [[nodiscard]] Real distance_to_limits(Real x) const {
    Real distance = infinity<Real>;
    for (const auto& limit : envelope_.limits) {
      if (limit.singular() && limit.x != x) distance = math::min(distance, math::abs(x - limit.x));
    }
    return distance;
  }

  void walk(const Panel& panel) {
    if (panel.defect == Defect::bad_sample) {
      const Place centre{panel.centre()};
      return visit_(Extent<Real>{CellKind::point, centre, centre, error_, 2},
                    [](Cell& cell, Real /*slack*/) { cell.series[0] = Value{}; });
    }
    // The rule gains from errors that cancel, and a weight may undo that.
    // Aliasing can cancel a part of the null rules, and most of them where f dies on a coarse half line.
    const Real dip =
        panel.infinite() && panel.null_norm > very_faint<Real> * panel.l1_norm ? pointwise<Real> : 2;
    only_rounding_ = panel.defect == Defect::rounding &&
                     panel.noise <= rounding_floor<Real> * (panel.l1_norm + panel.variation * panel.width());
    if (panel.resolved() && panel.noise == 0 && panel.error > 0 && !only_rounding_)
      error_ *= math::max(dip * panel.null_norm / panel.error, Real(1));
    gap_share_ = panel.error > 0 && !only_rounding_
                     ? math::min(panel.miss / panel.error, 1 / rules<Real>.position[first_of(panel.level)])
                     : 0;
    if (panel.is_plain() && !panel.nodes_corrected && envelope_.is_polynomial()) return own_series(panel);
    panel_ = &panel;
    // The panel's error holds the integral of its powers, which the cells add up again.
    density_ = error_ / panel.map().scale() * math::min(panel.powers[0] + 1, panel.powers[1] + 1, Real(1));
    if (kernel_scale_.constant && suits_the_moments(panel)) return by_moments(panel);
    const Real middle = panel.infinite() ? panel.near.x + panel.unit : panel.middle();
    towards_end(true, middle);
    panel.infinite() ? towards_infinity(middle) : towards_end(false, middle);
  }

  void own_series(const Panel& panel) {
    Series<Value> series;
    const auto compute = [&] {
      std::array<Value, most_points> g;
      const Real* s = rules<Real>.position.data() + first_of(panel.level);
      for (int i = 0; !envelope_.is_one() && i < points_at(panel.level); ++i)
        g[i] = envelope_.at({panel.near.x, s[i] * (panel.far.x - panel.near.x)}) * panel.samples[i];
      legendre_series<Real>(panel.level, envelope_.is_one() ? panel.samples : g.data(), series);
    };
    error_ *= math::max(envelope_.at({panel.near.x}), envelope_.at({panel.far.x}));
    const int full = series_degree(panel.level);
    int degree = full;
    if (only_rounding_) {
      // Terms of mere rounding would add up at the ends.
      compute();
      while (degree > 0 && 2 * panel.width() * norm(series[degree]) < error_) --degree;
      degree = math::min(degree + 2, full);
    }
    const Real swings =
        swings_of(panel, static_cast<Real>(degree + 1) / static_cast<Real>(full + 1)) + 2 * gap_share_;
    visit_(Extent<Real>{CellKind::series, {panel.low()}, {panel.high()}, error_, swings},
           [&](Cell& cell, Real /*slack*/) {
             if (!only_rounding_) compute();
             cell.degree = degree;
             for (int k = 0; k <= degree; ++k)
               cell.series[k] = k % 2 == 1 && panel.far.x < panel.near.x ? Real(-1) * series[k] : series[k];
           });
  }

  [[nodiscard]] bool touches(int side) const {
    return envelope_.limits[side].singular() &&
           envelope_.limits[side].x == (side == 0 ? panel_->low() : panel_->high());
  }

  // Each factor of the envelope is smooth on the panel, or has known moments there.
  [[nodiscard]] bool suits_the_moments(const Panel& panel) const {
    if (panel.grade > 0 || panel.nodes_corrected || panel.has_powers()) return false;
    const auto is_smooth = [&](int side) {
      const Real distance = math::abs(envelope_.limits[side].x - (side == 0 ? panel.low() : panel.high()));
      return !envelope_.limits[side].singular() ||
             (digits<Real> <= digits<double> && Real(1.01) * distance >= panel.width());
    };
    return (touches(0) || is_smooth(0)) && (touches(1) || is_smooth(1));
  }

  void by_moments(const Panel& panel) {
    const int side = touches(1) && !touches(0) ? 1 : 0;  // s runs from there
    const auto& own = envelope_.limits[side];
    const bool both = touches(0) && touches(1);
    const Real width = panel.width();
    const Real p = touches(side) ? own.power : 0;
    const Real q = both ? envelope_.limits[1].power : 0;
    const std::array logarithms{touches(side) && own.logarithm, both && envelope_.limits[1].logarithm};
    std::optional<LogarithmicMoments<Real>> with_logs;
    if (logarithms[0] || logarithms[1]) with_logs.emplace(p, q, logarithms, width);
    const auto smooth_part = [&](Real s) {
      return both ? 1
                  : envelope_.at(side == 0 ? Place{panel.low(), s * width} : Place{panel.high(), -s * width},
                                 touches(side) ? side : -1);
    };
    const Real scale = power_of(width, p + q) * width;
    const Real weight = scale * (with_logs ? with_logs->size()
                                 : both    ? math::min(1 / (p + 1) + 1 / (q + 1), 1 / ((p + 1) * (q + 1)))
                                           : 1 / (p + 1));
    const Real size = math::max(math::abs(smooth_part(0)), math::abs(smooth_part(1)));
    const Real rounding =
        rounding_at_an_end * math::max(-math::min(p, q), Real(1) / 8) * panel.l1_norm / width;
    const Real cancellation = with_logs ? scale * with_logs->rounding() * panel.l1_norm / width : 0;
    const Real error = ((density_ * end_gain(1 + math::min(p, q)) + rounding) * weight + cancellation) * size;
    const Place centre{panel.middle()};
    visit_(Extent<Real>{CellKind::point, centre, centre, error, 2}, [&](Cell& cell, Real /*slack*/) {
      const bool from_near = (panel.near.x < panel.far.x) == (side == 0);
      const bool is_plain = both || (touches(side) && !envelope_.limits[1 - side].singular());
      std::array<Value, most_points> g;
      for (int i = 0; i < points_at(panel.level); ++i)
        g[i] = (is_plain ? 1 : smooth_part(rules<Real>.position[first_of(panel.level) + i])) *
               panel.samples[panel.node_from(from_near, i)];
      const int degree = series_degree(panel.level);
      Series<Real> moments;
      with_logs ? with_logs->fill(degree, moments) : power_moments(p, q, degree, moments);
      legendre_series<Real>(panel.level, g.data(), cell.series);
      cell.series[0] = scale * contract(moments, cell.series, degree);
    });
  }

  // A weight that gathers at an end meets the interpolant where it errs most.
  [[nodiscard]] Real end_gain(Real rate) const {
    const Real first = rules<Real>.position[first_of(panel_->level)];
    return rate < 1
               ? 1 + (1 - rate) * ((only_rounding_ ? 1 : 2 * at_the_end) + gap_share_ * power_of(first, rate))
               : 1;
  }

  void towards_end(bool near, Real middle) {
    const Real end = panel_->end(near).x;
    // A point at the centre of mass errs by the square of its width, unless the kernel moves that centre.
    const Real negligible = kernel_scale_.is_rough_at(end) ? epsilon<Real> : math::sqrt(epsilon<Real>) / 2;
    const int side = end < middle ? 0 : 1;
    const bool at_limit = envelope_.limits[side].x == end && envelope_.limits[side].singular();
    const bool singular = at_limit || panel_->power(near) != 0;
    Real smooth = distance_to_limits(end);
    if (near && panel_->grade > 0)
      smooth = math::min(smooth, panel_->map().distance(panel_->map().table().base));
    const bool is_a_point = (at_limit && lift(side) > 0) || kernel_scale_.is_rough_at(end);
    constexpr Real finer = digits < Real >> digits<double> ? Real(1) / 64 : 1;
    const Real reach = math::abs(middle - end) / (panel_->can_be_raised() ? 1 : ratio);
    Real last = singular && !kernel_scale_.constant
                    ? (is_a_point ? negligible : finer) *
                          math::min(smooth / 2, kernel_scale_.shortest_at(end), reach / 2)
                    : (ratio - 1) * smooth;
    if (singular) last = math::min(last, math::abs(middle - end) / 2);
    // A grading may be finer still, and hold mass there.
    last = math::max(last, singular ? smallest<Real> / epsilon<Real> : smallest<Real>);
    Place outer{middle};
    for (Real offset = middle - end; math::abs(offset) > last;) {
      offset = math::copysign(math::max(math::abs(offset) / ratio, singular ? last : 0), offset);
      interval({end, offset}, std::exchange(outer, {end, offset}));
    }
    singular ? singular_end(near, at_limit, is_a_point || kernel_scale_.constant, outer.beyond(end))
             : interval({end}, outer);
  }

  void towards_infinity(Real middle) {
    const Real furthest =
        math::min(far_out * kernel_scale_.longest,
                  math::sqrt(largest<Real>) * math::min(math::abs(panel_->unit), Real(1)) / ratio);
    Place inner{middle};
    Real offset = panel_->unit;
    while (math::abs(offset) < furthest) {
      offset *= ratio;
      interval({panel_->near.x, offset}, std::exchange(inner, {panel_->near.x, offset}));
    }
    interval(inner, {panel_->near.x, (1 + far_width) * offset},
             offset > 0 ? CellKind::rest_above : CellKind::rest_below);
  }

  void interval(Place low, Place high, CellKind kind = CellKind::series) {
    if (high.beyond(low) < 0) std::swap(low, high);
    const Real width = high.beyond(low);
    // Measured from the end that the cell is near.
    const auto at = [&](Real s) {
      return high.offset != 0 && low.offset == 0 ? Place{high.anchor, high.offset - (1 - s) * width}
             : low.offset != 0 || s < Real(0.5)  ? Place{low.anchor, low.offset + s * width}
                                                 : Place{high.anchor, (s - 1) * width};
    };
    const Place centre = at(Real(0.5));
    const auto [s, rest] = shares_at(*panel_, centre.anchor, centre.offset);
    const Real span = math::abs(shares_at(*panel_, high.anchor, high.offset)[0] -
                                shares_at(*panel_, low.anchor, low.offset)[0]);
    constexpr Real edge = Real(1) / 64;  // of the panel
    const bool at_an_end = math::min(s, rest) < math::max(span, edge);
    const Real size =
        math::max(math::abs(envelope_.at(at(1 / ratio))), math::abs(envelope_.at(at(1 - 1 / ratio))));
    const Real error = density_ / regularising_factor(*panel_, centre.anchor, centre.offset) * size * width *
                       (span < edge && at_an_end ? at_the_end : 1);
    const Real swings = swings_of(*panel_, span) + 2 * (1 + (at_an_end && span >= edge ? gap_share_ : 0));
    visit_(Extent<Real>{kind, low, high, error, swings}, [&](Cell& cell, Real slack) {
      const int level = span < edge || kind != CellKind::series ? 1 : math::min(panel_->level + 1, top_level);
      const auto sample = [&](const Real* along, Value* g, int count) {
        Places x;
        std::array<Real, most_points> factors;
        for (int i = 0; i < count; ++i) factors[i] = envelope_.at(x.all[i] = at(along[i]));
        f_.get(*panel_).evaluate(x.all.data(), factors.data(), g, count);
      };
      expand(sample, level, slack, cell);
    });
  }

  // The powers of f and of the envelope are integrated exactly, against the smooth rest.
  void singular_end(bool near, bool at_limit, bool as_a_point, Real offset) {
    const int side = offset > 0 ? 0 : 1;
    const Real end = panel_->end(near).x;
    const Real width = math::abs(offset);
    const Real own = panel_->power(near);
    const Real given = at_limit ? envelope_.limits[side].power + lift(side) : 0;
    const bool logarithm = at_limit && envelope_.limits[side].logarithm;
    const Real rate = (own + 1) + given;
    const Place centre{end, offset * rate / (rate + 1)};
    const Real scale =
        power_of(width, given) * width / (at_limit && lift(side) > 0 ? math::abs(centre.offset) : 1);
    const int left_out = at_limit ? side : -1;
    const Real size = math::abs(scale * envelope_.at({end, offset / 2}, left_out)) *
                      (logarithm ? math::abs(math::log(width)) + 1 / rate : 1) / rate;
    const Real gain = end_gain(rate);
    const Real doubt = (rounding_at_an_end + panel_->power_doubt * math::abs(given) / (rate * (own + 1))) *
                       panel_->l1_norm / panel_->map().scale();
    const Real error = rate > 0 ? (density_ * gain + doubt) / regularising_factor(*panel_, end, offset) * size
                                : infinity<Real>;
    const bool rough = kernel_scale_.is_rough_at(end);
    const Place edge = rough ? Place{end, offset} : centre;
    const Extent<Real> extent = as_a_point ? Extent<Real>{CellKind::point, centre, edge, error, 2}
                                           : Extent<Real>{CellKind::series,
                                                          {end, math::min(offset, Real(0))},
                                                          {end, math::max(offset, Real(0))},
                                                          error,
                                                          2};
    visit_(extent, [&](Cell& cell, Real /*slack*/) {
      const int level = kernel_scale_.constant ? math::min(panel_->level + 1, top_level)
                        : as_a_point           ? 0
                                               : math::min(panel_->level, 1);
      cell.degree = as_a_point || rate <= 0 ? 0 : kernel_degree;
      cell.rate = rough ? rate : 0;
      const int degree = series_degree(level);
      std::array<Value, most_points> g;
      Places x;
      std::array<Real, most_points> factors;
      for (int i = 0; i < points_at(level); ++i) {
        const Real s = rules<Real>.position[first_of(level) + i];
        factors[i] = envelope_.at(x.all[i] = {end, s * offset}, left_out) * power_of(s, -own);
      }
      f_.get(*panel_).evaluate(x.all.data(), factors.data(), g.data(), points_at(level));
      Series<Real> moments{};
      end_moments(rate, logarithm ? math::log(width) : 1, logarithm ? Real(1) : Real(0), degree + cell.degree,
                  moments);
      legendre_series<Real>(level, g.data(), cell.series);
      project_product(moments, degree, cell.degree, cell.series);
      const Real factor = rate <= 0 ? 0 : as_a_point ? scale : scale / width;
      for (int k = 0; k <= cell.degree; ++k)
        cell.series[k] = (side == 1 && k % 2 == 1 ? -factor : factor) * cell.series[k];
    });
  }

  const Envelope<Real>& envelope_;
  const KernelScale<Real>& kernel_scale_;
  Visit visit_;
  Real error_ = 0;
  // Of the panel.
  const Panel* panel_ = nullptr;
  Lazy<PanelSeries<Real, Value>> f_;
  Real density_ = 0;  ///< of its error, in the function that it interpolates
  bool only_rounding_ = false;
  Real gap_share_ = 0;  ///< its miss at an end, over its error
};

}  // namespace quadrec::detail
