// The three-term recurrence of a measure's orthonormal polynomials, and the Gauss rule that follows from it.
#pragma once

#include <span>

#include "quadrec/detail/families/stored_rule.hpp"

namespace quadrec::detail {

/// A weight near an end of the range magnifies the errors of the recurrence about n^2 times, and the squares
/// of the polynomials overflow a double. Where this type is no wider, rules are that much less accurate.
using Extended = long double;

struct PointMass {
  Extended x, mass;
};

/// root_beta[k + 1] p[k + 1](x) = (x - alpha[k]) p[k](x) - root_beta[k] p[k - 1](x), with p[0] = 1 /
/// root_beta[0].
class Recurrence {
 public:
  /// Stieltjes's procedure, for p[0] to p[count - 1]. It ends early if the points carry no more. False if
  /// memory runs out.
  [[nodiscard]] bool fit(std::span<const PointMass> points, std::size_t count) {
    struct Pair {
      Extended before, now;
    };
    SmallVector<Pair, 0> p;
    terms_.truncate(0);
    if (!assign(p, points.size(), {0, 1}) || !terms_.make_room(count)) return false;
    while (size() < count) {
      Extended square = 0, moment = 0;
      for (std::size_t i = 0; i < points.size(); ++i) {
        const Extended share = points[i].mass * p[i].now * p[i].now;
        square += share;
        moment += share * points[i].x;
      }
      const Term term{moment / square, math::sqrt(square)};
      if (!(square > 0 && math::isfinite(square) && math::isfinite(term.alpha))) break;
      *terms_.extend(1) = term;
      const Extended per_length = 1 / term.root_beta;
      spread_ = 0;
      for (std::size_t i = 0; i < points.size(); ++i) {
        const Extended now = p[i].now * per_length;
        if (size() == count) spread_ += points[i].mass * now * now * math::abs(points[i].x - term.alpha);
        p[i] = {now, (points[i].x - term.alpha) * now - term.root_beta * p[i].before};
      }
    }
    return true;
  }

  [[nodiscard]] std::size_t size() const { return terms_.size(); }
  [[nodiscard]] Extended mass() const { return terms_[0].root_beta * terms_[0].root_beta; }

  /// What a unit of mass at some x does to the integrals that define the rule, each of which is about one.
  struct Influence {
    Extended size;  ///< a positive function with the growth and the waves of the polynomials of degree 2n - 1
    Extended length;  ///< over which they change by their own size
  };

  [[nodiscard]] Influence influence_at(Extended x) const {
    Extended before = 0, now = 1 / terms_[0].root_beta, slope_before = 0, slope = 0;
    Extended squares = now * now, slope_squares = 0;
    for (std::size_t k = 0; k + 1 < size(); ++k) {
      const Extended from_alpha = x - terms_[k].alpha, per_length = 1 / terms_[k + 1].root_beta;
      slope_before =
          std::exchange(slope, (now + from_alpha * slope - terms_[k].root_beta * slope_before) * per_length);
      before = std::exchange(now, (from_alpha * now - terms_[k].root_beta * before) * per_length);
      squares += now * now;
      slope_squares += slope * slope;
    }
    const Extended spread = spread_ > 0 ? spread_ : largest<Extended>;
    const Extended far_out = (x - terms_[size() - 1].alpha) / spread;
    const Extended mean_square = squares / static_cast<Extended>(size());
    return {(mean_square + now * now * math::sqrt(1 + far_out * far_out / 16)) / 2,
            math::min(math::sqrt(squares / slope_squares), spread)};
  }

  /// The eigenvalues of the Jacobi matrix, ascending, each with the mass that its eigenvector gives it. False
  /// if memory runs out.
  [[nodiscard]] bool gauss_rule(SmallVector<PointMass, 0>& rule) const {
    SmallVector<Extended, 0> down, up;
    if (!assign(rule, size()) || !assign(down, size()) || !assign(up, size())) return false;
    Extended reach = 0;  // Gershgorin's bound
    for (std::size_t k = 0; k < size(); ++k)
      reach = math::max(reach, math::abs(terms_[k].alpha) + 3 * coupling(k));
    Extended low = -2 * reach;
    for (std::size_t j = 0; j < size(); ++j) {
      // Bisection keeps the relative accuracy of nodes that differ by many orders of magnitude.
      Extended high = 2 * reach;
      for (Extended x = midpoint(low, high);
           low < x && x < high && high - low > epsilon<Extended> * least_scale(); x = midpoint(low, high))
        (pivots_down(x, down.begin()) > j ? high : low) = x;
      rule[j] = {midpoint(low, high), mass_at(midpoint(low, high), down.begin(), up.begin())};
    }
    return true;
  }

 private:
  struct Term {
    Extended alpha, root_beta;
  };

  // The entry of the Jacobi matrix between rows k - 1 and k.
  [[nodiscard]] Extended coupling(std::size_t k) const {
    return k > 0 && k < size() ? terms_[k].root_beta : 0;
  }

  // A node at zero is sought only to the rounding of this.
  [[nodiscard]] Extended least_scale() const {
    return epsilon<double> * (math::abs(terms_[0].alpha) + coupling(1)) + tiniest<double>;
  }

  [[nodiscard]] Extended next_pivot(std::size_t row, Extended x, Extended coupled, Extended last) const {
    const Extended pivot = terms_[row].alpha - x - coupled * coupled / last;
    return pivot != 0 ? pivot : epsilon<Extended> * least_scale();
  }

  // The pivots of the matrix less x, from the top. As many are negative as there are eigenvalues below x.
  std::size_t pivots_down(Extended x, Extended* pivots) const {
    std::size_t negative = 0;
    for (std::size_t k = 0; k < size(); ++k) {
      pivots[k] = next_pivot(k, x, coupling(k), k > 0 ? pivots[k - 1] : 1);
      negative += pivots[k] < 0 ? 1 : 0;
    }
    return negative;
  }

  // The eigenvector is built outwards from its largest entry (a twisted factorisation). Every entry is then a
  // product of ratios, so that a mass of 1e-160 is as accurate as one of 1.
  Extended mass_at(Extended node, Extended* down, Extended* up) const {
    pivots_down(node, down);
    std::size_t twist = 0;
    Extended least = infinity<Extended>;
    for (std::size_t k = size(); k-- > 0;) {
      up[k] = next_pivot(k, node, coupling(k + 1), k + 1 < size() ? up[k + 1] : 1);
      const Extended residual = math::abs(down[k] + up[k] - (terms_[k].alpha - node));
      if (residual < least) least = residual, twist = k;
    }
    Extended squares = 1, entry = 1;
    for (std::size_t k = twist + 1; k < size(); ++k) entry *= coupling(k) / up[k], squares += entry * entry;
    entry = 1;
    for (std::size_t k = twist; k > 0; --k) entry *= coupling(k) / down[k - 1], squares += entry * entry;
    return mass() * entry * entry / squares;
  }

  SmallVector<Term, 0> terms_;
  Extended spread_ = 0;  ///< the mean distance from its alpha, under the square of the last polynomial
};

}  // namespace quadrec::detail
