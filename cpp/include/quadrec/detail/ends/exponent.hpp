// Finds the power with which a panel's samples approach an open end. If log f is p log s plus a smooth
// function, its divided differences of high order are p times those of log s.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "quadrec/detail/panel/panels.hpp"

namespace quadrec::detail {

/// std::log is not constexpr. For 0 < x <= 1.
template <class Real>
constexpr Wide logarithm(Wide x) {
  int doublings = 0;
  for (; x < 0.75; x *= 2) ++doublings;
  const Wide u = (x - 1) / (x + 1);
  Wide sum = 0;
  for (int k = digits<Real> / 4; k >= 0; --k) sum = sum * u * u + Wide(1) / (2 * k + 1);
  return 2 * u * sum - doublings * ln2<Wide>;
}

/// Rule r takes p from log f at 2 r + 3 nodes in a row, after skipping the outermost or not.
inline constexpr int exponent_rule_count = points_at(0) / 2;

template <class Real, int Skip>
inline constexpr auto exponent_rules = [] {
  std::array<std::array<std::array<Real, points_at(0)>, exponent_rule_count>, top_level + 1> all{};
  for (int level = 0; level <= top_level; ++level) {
    std::array<Wide, points_at(0)> s{}, log_s{}, weight{};
    for (int k = 0; k + Skip < points_at(0); ++k) {
      s[k] = position_of(level, k + Skip);
      log_s[k] = logarithm<Real>(s[k]);
      weight[k] = 1;
      Wide of_log = 0;
      for (int i = 0; i < k; ++i) {
        weight[i] /= s[i] - s[k];
        weight[k] /= s[k] - s[i];
      }
      for (int i = 1; i <= k; ++i) of_log += weight[i] * (log_s[i] - log_s[0]);
      for (int i = 0; i <= k && k > 0 && k % 2 == 0; ++i)
        all[level][k / 2 - 1][i] = static_cast<Real>(weight[i] / of_log);
    }
  }
  return all;
}();

template <class Real>
struct Exponent {
  Real value = 0;
  Real doubt = infinity<Real>;
  bool mixed = false;  ///< it changes with the distance, as for a sum of powers or a logarithmic factor
};

/// From the rule at which the estimates have settled best. g is the panel's regular part.
template <int Skip, class Real, class Value>
Exponent<Real> settled_exponent(const Panel<Real, Value>& panel, const Value* g, bool near) {
  constexpr Real fastest_settling = 16;  // per rule; a steeper fall of the changes is chance
  constexpr int patience = 2;            // rules without gain: noise or a zero of f has taken over
  const Real first = norm(g[panel.node_from(near, Skip)]);
  std::array<Real, points_at(0)> logs{};
  Exponent<Real> best;
  Real previous = 0;
  Real previous_change = 0;
  for (int r = 0, best_rule = 0; r + Skip < exponent_rule_count && r <= best_rule + patience; ++r) {
    for (const int i : {2 * r + 1, 2 * r + 2})
      logs[i] = math::log(norm(g[panel.node_from(near, i + Skip)]) / first);
    Real estimate = 0;
    for (int i = 1; i <= 2 * r + 2; ++i) estimate += exponent_rules<Real, Skip>[panel.level][r][i] * logs[i];
    if (!math::isfinite(estimate)) break;
    const Real change = math::abs(estimate - previous);
    const Real doubt = math::max(change, previous_change / fastest_settling, epsilon<Real>);
    if (r > 0 && doubt < best.doubt) {
      best = {estimate, doubt};
      best_rule = r;
      if (doubt <= fastest_settling * epsilon<Real>) break;
    }
    previous = estimate;
    previous_change = r > 0 ? change : 0;
  }
  best.value += panel.power(near);
  return best;
}

/// The rules lean on the outermost node, and so they settle even on a mixture. A second opinion tells.
template <class Real, class Value>
Exponent<Real> exponent_at(const Panel<Real, Value>& panel, const Value* g, bool near) {
  constexpr Real beyond_chance = 8;  // times the doubts of the two
  Exponent<Real> p = settled_exponent<0>(panel, g, near);
  const Exponent<Real> other = settled_exponent<1>(panel, g, near);
  const Real difference = math::abs(p.value - other.value);
  constexpr Real noise = Real(0x1p22) * epsilon<Real>;  // of an f that cancels at its end
  p.mixed = difference > math::max(beyond_chance * (p.doubt + other.doubt), noise);
  if (difference > 2 * other.doubt) p.doubt = math::max(p.doubt, 2 * difference);
  return p;
}

template <class Work, class Real = typename Work::Real>
Exponent<Real> exponent_at(const Work& work, const typename Work::Panel& panel, bool near) {
  std::array<typename Work::Value, most_points> buffer;
  return exponent_at(panel, regular_samples(panel, work.samples_of(panel), buffer.data()), near);
}

/// Whether f is smooth at the end, as far as the nodes tell: like a constant, or like a whole power.
template <class Real>
bool is_regular(const Exponent<Real>& p) {
  constexpr Real vaguest = Real(0.05);  // any vaguer, and a square root could pass
  return vaguest > p.doubt && p.value > -Real(0.5) &&
         math::abs(p.value - math::round(p.value)) <= 2 * p.doubt;
}

/// Models the panel's open ends by powers, if that lowers its error or promises to.
template <class Work>
class PowerFit {
  using Real = typename Work::Real;
  using Value = typename Work::Value;
  using Panel = typename Work::Panel;

 public:
  PowerFit(Work& work, Panel& panel) : work_(work), panel_(panel) {}

  /// True if the panel was changed.
  bool run() {
    if ((panel_.near.known() && panel_.far.known()) || panel_.defect == Defect::bad_sample ||
        panel_.has_voids)
      return false;
    Panel model = panel_;
    model.polished = model.audited = false;
    model.unresolved = infinity<Real>;
    // The second round is free of the other end's power, and of the rounding of the nodes.
    bool mixed = false;
    for (int round = 0; round < 2; ++round) {
      std::array<Value, most_points> buffer;
      const Value* g = regular_samples(model, work_.samples_of(model), buffer.data());
      std::array<Exponent<Real>, 2> found{};
      for (const int side : {0, 1}) {
        if (is_suspect(model, g, side == 0)) found[side] = exponent_at(model, g, side == 0);
      }
      adopt(model, found);
      mixed = found[0].mixed || found[1].mixed;
      if (!model.modelled()) return false;
      if (model.power_doubt == 0) break;
    }
    if (model.power_doubt > most_doubt) return false;
    assess(work_, model);
    if (!(model.error < panel_.error || model.resolved()) || !math::isfinite(model.error)) return false;
    if (mixed && 2 * model.power_error > work_.tolerance) return false;
    panel_ = model;
    return true;
  }

 private:
  // Logarithmic factors and sums of powers leave more doubt than this.
  static constexpr Real most_doubt = Real(1e-4);
  static constexpr Real steepest = 16;  // higher powers are smooth enough as they are

  // A parabola through the next three nodes would reach the first one of a smooth function.
  bool is_suspect(const Panel& model, const Value* g, bool near) const {
    constexpr Real least_miss = Real(1) / 4096;
    if (model.end(near).known()) return false;
    const Real* s = rules<Real>.position.data() + first_of(model.level);
    const auto term = [&](int i, int j, int k) {
      return (s[0] - s[j]) * (s[0] - s[k]) / ((s[i] - s[j]) * (s[i] - s[k])) * g[model.node_from(near, i)];
    };
    const Value& first = g[model.node_from(near, 0)];
    return model.power(near) != 0 ||
           norm(term(1, 2, 3) + term(2, 3, 1) + term(3, 1, 2) - first) > least_miss * norm(first);
  }

  static void adopt(Panel& model, const std::array<Exponent<Real>, 2>& found) {
    constexpr Real twelfths = 12;  // halves, thirds and quarters are mostly meant exactly
    constexpr Real generous = 8;   // a wrong guess shows in the top coefficients
    model.power_doubt = 0;
    for (const int side : {0, 1}) {
      const Real p = found[side].value;
      const Real doubt = found[side].doubt;
      const bool usable =
          !is_regular(found[side]) && p - 2 * doubt > -1 && p < steepest && doubt < math::sqrt(most_doubt);
      const Real simple = math::round(twelfths * p) / twelfths;
      const bool snaps = doubt < most_doubt && math::abs(p - simple) <= generous * doubt;
      const Real power = !usable ? 0 : snaps ? simple : p;
      // A whole power is left to the polynomial, which would otherwise be largest where the weight is least.
      model.powers[side] = power > 1 ? power - math::floor(power) : power;
      if (usable && !snaps) model.power_doubt = math::max(model.power_doubt, doubt);
    }
  }

  Work& work_;
  Panel& panel_;
};

}  // namespace quadrec::detail
