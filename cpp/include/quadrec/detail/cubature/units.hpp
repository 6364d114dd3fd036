// The units in which the methods see a problem. They multiply widths, volumes and values of f together, which
// overflows or underflows long before the integral does. So extreme scales are divided out, by powers of two,
// which is exact.
#pragma once

#include "quadrec/detail/cubature/domain.hpp"

namespace quadrec::detail {

template <class Real>
class Units {
 public:
  Units() { length_.fill(1); }

  /// The mass of f is about so wide along an axis, whose limits must stay finite if they are.
  void fit_axis(std::size_t axis, Real width, const Domain<Real>& domain) {
    constexpr int strange = 16;  // octaves; the engine starts an infinite range at a scale of one
    const int most = math::min(strange, Limits<Real>::max_exponent / 2 / static_cast<int>(domain.dimensions));
    const int octaves = octaves_beyond(width, most);
    for (const Real limit : domain.box[axis]) {
      if (math::isfinite(limit) && !math::isfinite(math::ldexp(limit, 2 - octaves))) return;
    }
    length_[axis] = math::ldexp(Real(1), octaves);
    count(octaves);
  }

  /// Where the mass is, f is about so large.
  void fit_values(Real size) {
    const int octaves = octaves_beyond(math::abs(size), Limits<Real>::max_exponent / 8);
    per_value_ = math::ldexp(Real(1), -octaves);
    count(octaves);
  }

  [[nodiscard]] bool are_the_callers() const { return are_the_callers_; }
  /// A coordinate is multiplied by this on its way to the caller's f.
  [[nodiscard]] Real length(std::size_t axis) const { return length_[axis]; }
  /// The value of the caller's f is multiplied by this.
  [[nodiscard]] Real per_value() const { return per_value_; }
  /// The caller's integral is two to this power times the methods'.
  [[nodiscard]] int octaves() const { return octaves_; }

 private:
  static int octaves_beyond(Real size, int most) {
    if (!(size > 0) || math::isinf(size)) return 0;
    const int octaves =
        math::clamp(math::ilogb(size), Limits<Real>::min_exponent, -Limits<Real>::min_exponent);
    return -most <= octaves && octaves <= most ? 0 : octaves;
  }
  void count(int octaves) {
    octaves_ += octaves;
    are_the_callers_ = are_the_callers_ && octaves == 0;
  }

  Point<Real> length_;
  Real per_value_ = 1;
  int octaves_ = 0;
  bool are_the_callers_ = true;
};

/// The state of an integrand that is given by its logarithm.
template <class Real>
struct Logarithm {
  bool is_raw = false;               ///< the samples are log f, and otherwise exp(log f - offset)
  Real offset = not_a_number<Real>;  ///< NaN until there is a sample to take it from
  int octaves = 0;  ///< of the units of length, which are left out of the result as the offset is
  const Point<Real>* start = nullptr;  ///< where an earlier attempt found f far higher than its modes

  /// The rounding of log f is a relative error of f, and the result is rounded as much.
  [[nodiscard]] Real rounding() const {
    return math::isnan(offset) ? 0 : 4 * epsilon<Real> * math::abs(offset);
  }
};

}  // namespace quadrec::detail
