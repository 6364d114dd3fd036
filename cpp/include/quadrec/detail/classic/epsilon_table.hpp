// Wynn's epsilon algorithm with the error estimate that QUADPACK documents. The engine's `Accelerator` is
// more cautious, and would refuse limits that the original accepts.
#pragma once

#include <array>

#include "quadrec/detail/support/real.hpp"

namespace quadrec::detail {

template <class Real>
struct Approximation {
  Real value = 0;
  Real error = infinity<Real>;
};

template <class Real>
class EpsilonTable {
 public:
  /// No limit is said to be nearer than this part of itself.
  static constexpr Real least_error = 5 * epsilon<Real>;

  /// Adds a term, and returns the likeliest limit. Its error is the sum of its distances from the three
  /// limits before, so it takes six terms to have one, unless a column converges to rounding.
  Approximation<Real> push(Real term) {
    older_ = old_;
    old_ = now_;
    now_[0] = term;
    terms_ = math::min(terms_ + 1, most_terms);
    if (terms_ < 3) return {term};
    Approximation<Real> best{term};
    for (int k = 0; 2 * k + 3 <= terms_; ++k) {
      const Real centre = old_[k];
      const Real steps = math::abs(now_[k] - centre) + math::abs(centre - older_[k]);
      if (agree(now_[k], centre) && agree(centre, older_[k])) return floored({now_[k], steps});
      if (!extend(k)) {
        terms_ = 2 * k + 1;
        break;
      }
      const Real movement = steps + math::abs(now_[k + 1] - now_[k]);
      if (movement <= best.error) best = {now_[k + 1], movement};
    }
    best.error = 0;
    for (const Real limit : limits_) best.error += math::abs(best.value - limit);
    limits_ = {limits_[1], limits_[2], best.value};
    return floored(best);
  }

  /// Whether even the first column could not be extended, so that the terms have no pattern.
  [[nodiscard]] bool has_collapsed() const { return terms_ == 1; }

 private:
  static constexpr int most_terms = 49;                   // the latest; QUADPACK keeps as many
  using Diagonal = std::array<Real, most_terms / 2 + 1>;  ///< the even columns' entries that end in one term

  static bool agree(Real x, Real y) {
    return math::abs(x - y) <= epsilon<Real> * math::max(math::abs(x), math::abs(y));
  }

  static Approximation<Real> floored(Approximation<Real> limit) {
    return {limit.value, math::max(limit.error, least_error * math::abs(limit.value))};
  }

  // Wynn's cross rule gives column k + 1 without the odd columns. False if the entry would be mere rounding.
  bool extend(int k) {
    constexpr Real longest_leap = 10'000;  // times the entry that it starts from, as in QUADPACK
    const Real centre = old_[k];
    if (agree(now_[k], centre) || agree(older_[k], centre) || (k > 0 && agree(older_[k - 1], centre)))
      return false;
    const Real leap =
        1 / (1 / (now_[k] - centre) + 1 / (older_[k] - centre) - (k > 0 ? 1 / (older_[k - 1] - centre) : 0));
    now_[k + 1] = centre + leap;
    return math::abs(leap) < longest_leap * math::abs(centre);
  }

  Diagonal now_{}, old_{}, older_{};
  std::array<Real, 3> limits_{infinity<Real>, infinity<Real>, infinity<Real>};
  int terms_ = 0;
};

}  // namespace quadrec::detail
