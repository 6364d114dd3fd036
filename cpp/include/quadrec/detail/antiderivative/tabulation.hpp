// Turns the engine's pieces into a running integral, which takes no call of f.
#pragma once

#include <algorithm>

#include "quadrec/detail/antiderivative/rest.hpp"
#include "quadrec/detail/antiderivative/running_integral.hpp"
#include "quadrec/detail/mesh/mesh.hpp"
#include "quadrec/detail/panel/interpolate.hpp"
#include "quadrec/detail/rules/series.hpp"
#include "quadrec/detail/support/function_ref.hpp"

namespace quadrec::detail {

template <class Real, class Value>
class Tabulation {
  using Stretch = typename RunningIntegral<Real, Value>::Stretch;
  using Panel = detail::Panel<Real, Value>;
  using AnyPiece = detail::AnyPiece<Real, Value>;
  using Rest = detail::Rest<Real, Value>;

 public:
  Tabulation(SmallVector<Stretch, 0>& stretches, SmallVector<Value, 0>& terms)
      : stretches_(stretches), terms_(terms) {}

  /// Appends the mesh, which must start where the table ends. What that adds to the error is a small part of
  /// `tolerance`. If there is a `follow`, it must append each rest.
  QUADREC_COLD void add(const Mesh<Real, Value>& mesh, Real tolerance,
                        FunctionRef<void(const Rest&)> follow = {}) {
    SmallVector<const AnyPiece*, 32> pieces;
    for (const AnyPiece& piece : mesh.pieces()) has_room_ = has_room_ && pieces.push(&piece);
    std::sort(pieces.begin(), pieces.end(),
              [](const AnyPiece* a, const AnyPiece* b) { return (*a)->low() < (*b)->low(); });
    constexpr std::size_t parts_per_piece = 128;  // it has a few stretches, or a few dozen at a singular end
    for (const AnyPiece* piece : pieces) {
      slack_ = tolerance / static_cast<Real>(parts_per_piece * (pieces.size() + 8));
      const auto* tail = piece->tail();
      if (tail == nullptr || tail->low() == tail->high()) {
        add(*piece);
      } else if (follow) {
        follow(Rest::of(*tail));
      } else {
        add(Rest::of(*tail));
      }
    }
  }

  void add(const Rest& rest) {
    error_so_far_ = error();
    error_ += piece_error_ = rest.error;
    doubt = math::max(doubt, rest.doubt);
    append({.low = math::min(rest.near, rest.far),
            .high = math::max(rest.near, rest.far),
            .own = rest.value,
            .error_cap = error(),
            .doubt = rest.doubt,
            .power = rest.outward() ? -rest.rate : rest.rate,
            .anchor = rest.anchor,
            .bend = rest.bend},
           norm(rest.value), 1);
  }

  Value value{};
  Real l1_norm = 0;
  Real doubt = 0;  ///< the largest of any stretch
  [[nodiscard]] Real error() const { return error_ + noise_; }
  [[nodiscard]] bool has_room() const { return has_room_; }

 private:
  // Near the start of a piece, its interpolant errs so much more than on average.
  static constexpr Real error_at_an_end = 64;

  void add(const AnyPiece& piece) {
    error_so_far_ = error();
    noise_ = math::hypot(noise_, piece->noise, piece->scattered ? piece->error : 0);
    error_ += piece->scattered ? 0 : piece->error;
    piece_error_ = piece->error + piece->noise;
    if (piece->low() == piece->high()) return;
    const std::size_t first = stretches_.size();
    const Value value_before = value;
    const auto* panel = piece.panel();
    if (panel != nullptr && panel->defect != Defect::bad_sample) {
      add_panel(*panel);
    } else if (piece.sliver() != nullptr && piece.sliver()->curve.terms != nullptr) {
      add_series(
          piece->low(), piece->high(),
          [&](Real x, Real offset) { return piece.sliver()->curve.at(x, offset); }, 1, true);
    } else {
      // A bracket, where f goes from one side's value to the other's.
      error_ += panel == nullptr ? piece->width() * norm(piece->far.f - piece->near.f) / 4 : piece->l1_norm;
      append({piece->low(), piece->high(), {}, piece->value}, norm(piece->value), 1);
    }
    error_ += math::max(norm(value - value_before - piece->value) - 4 * epsilon<Real> * l1_norm, Real(0));
    for (std::size_t i = first; i < stretches_.size(); ++i) stretches_[i].error_cap = error();
  }

  void append(Stretch stretch, Real own_l1_norm, Real share_of_error, Real own_error = 0) {
    stretch.before = value;
    stretch.l1_before = l1_norm;
    stretch.cancelled = math::max(own_l1_norm - norm(stretch.own), Real(0));
    stretch.error_before = error_so_far_;
    stretch.error_rise = error_at_an_end * (share_of_error * piece_error_ + own_error);
    error_so_far_ += stretch.error_rise;
    error_ += own_error;
    // Thousands of plain sums would lose digits.
    const Value step = stretch.own - lost_;
    const Value sum = value + step;
    lost_ = (sum - value) - step;
    value = sum;
    l1_norm += own_l1_norm;
    has_room_ = has_room_ && stretches_.push(stretch);
  }

  void add_panel(const Panel& panel) {
    const Interpolant<Real, Value> f(panel, panel.samples);
    const Real slack = std::exchange(slack_, math::max(slack_, epsilon<Real> * panel.l1_norm / 16));
    SmallVector<Real, 32> ahead;
    has_room_ = has_room_ && ahead.push(panel.high());
    for (Real low = panel.low(); !ahead.empty() && has_room_;) {
      const Real high = ahead.back();
      const Real cut = try_stretch(panel, f, low, high);
      if (!math::isnan(cut)) {
        has_room_ = ahead.push(cut);
        continue;
      }
      low = high;
      ahead.truncate(ahead.size() - 1);
    }
    slack_ = slack;
  }

  // Returns NaN if it is added, and else where to cut it.
  Real try_stretch(const Panel& panel, const Interpolant<Real, Value>& f, Real low, Real high) {
    constexpr Real ratio = 3;  // of a stretch's distances from a singular point
    const auto is_open = [&](bool near) {
      return (panel.end(near).x == low || panel.end(near).x == high) &&
             (panel.power(near) != 0 || (!near && panel.infinite()));
    };
    const bool whole = low == panel.low() && high == panel.high();
    if (whole && panel.infinite()) return panel.near.x + panel.unit;
    const bool can_cut = strictly_between(midpoint(low, high), low, high);
    if (is_open(true) && is_open(false) && can_cut) return midpoint(low, high);
    for (const bool near : {true, false}) {
      if (!is_open(near)) continue;
      const bool outward = math::isinf(panel.end(near).x);
      const Real anchor = outward ? panel.near.x - panel.unit : panel.end(near).x;
      const Real distance = (panel.end(near).x == low ? high : low) - anchor;
      const Real step = outward ? ratio : 1 / ratio;
      const Real rate = panel.power(near) + 1;
      const Real cut = anchor + step * distance;
      const auto mass_within = [&](Real offset) {
        return (math::abs(offset) / rate) * f.beside(anchor, offset);
      };
      const Value mass = mass_within(distance);
      const Real miss = 2 * norm(math::pow(ratio, rate) * mass_within(step * distance) - mass);
      if (miss > slack_ && strictly_between(cut, low, high) && math::abs(distance) > smallest<Real> &&
          math::abs(distance) < math::sqrt(largest<Real>))
        return cut;
      append({.low = low, .high = high, .own = mass, .power = outward ? -rate : rate, .anchor = anchor},
             norm(mass), math::min(norm(mass) / panel.l1_norm, Real(1)), miss);
      return not_a_number<Real>;
    }
    // A graded panel may hold a feature as narrow as its distance from the near end.
    const Real density = regularising_factor(panel, midpoint(low, high));
    if (panel.grade > 0 && high - low > density && can_cut) return midpoint(low, high);
    const Real share = math::min((high - low) / (density * panel.map().scale()), Real(1));
    const bool added = add_series(
        low, high, [&](Real x, Real offset) { return f.beside(x, offset); }, share, !can_cut);
    return added ? not_a_number<Real> : midpoint(low, high);
  }

  template <class Function>
  bool add_series(Real low, Real high, Function f, Real share_of_error, bool come_what_may) {
    const Real width = high - low;
    std::array<Value, points_at(0)> g;
    Real size = 0;
    for (int i = 0; i < points_at(0); ++i) {
      g[i] = width * f(low, width * rules<Real>.position[i]);
      size += weight_of<Real>(0, i) * norm(g[i]);
    }
    Series<Value> series;
    legendre_series<Real>(0, g.data(), series);
    // Integration divides a term by about its degree.
    const auto effect = [&](int k) { return norm(series[k]) / static_cast<Real>(2 * k + 1); };
    int degree = series_degree(0);
    Real error = 4 * (effect(degree) + effect(degree - 1));
    const Real slack = math::max(slack_, 2 * epsilon<Real> * size);
    if (error > slack && !come_what_may) return false;
    for (; degree > 0 && error + effect(degree) <= slack; --degree) error += effect(degree);

    // From 0 to s, P(k) integrates to 2 s (s - 1) P'(k) / (k (k + 1)).
    const int count = degree + degree % 2;
    Value* terms = terms_.extend(static_cast<std::size_t>(count));
    if (count > 0 && terms == nullptr) return has_room_ = false, true;
    std::fill_n(terms, count, Value{});
    std::array<Real, points_at(0)> before{}, now{1};  // of P'(k), by powers
    Real magnitude = 0;
    for (int k = 1; k <= degree; ++k) {
      const auto order = static_cast<Real>(k);
      for (int j = 0; j < k; ++j) terms[j] += (2 * now[j] / (order * (order + 1))) * series[k];
      for (int j = k; j >= 0; --j)
        before[j] = ((j > 0 ? (2 * order + 1) * now[j - 1] : 0) - (order + 1) * before[j]) / order;
      std::swap(before, now);
    }
    for (int j = 0; j < count; ++j) magnitude += norm(terms[j]);
    const Real rounding = epsilon<Real> * magnitude / 4;
    const std::size_t first = terms_.size() - static_cast<std::size_t>(count);
    if (rounding > slack && !come_what_may) return terms_.truncate(first), false;
    append({.low = low, .high = high, .own = series[0], .first_term = first, .terms = count}, size,
           share_of_error, error + rounding);
    return true;
  }

  SmallVector<Stretch, 0>& stretches_;
  SmallVector<Value, 0>& terms_;
  bool has_room_ = true;
  Real slack_ = 0;  ///< for one stretch
  Value lost_{};
  Real error_ = 0, noise_ = 0;
  Real piece_error_ = 0, error_so_far_ = 0;
};

}  // namespace quadrec::detail
