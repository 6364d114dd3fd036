// A caller's region and integrand, seen as functions on a box. Where a limit depends on the outer variables,
// the box has the limits at the region's middle, and each line is stretched onto them.
#pragma once

#include <algorithm>

#include "quadrec/detail/cubature/units.hpp"
#include "quadrec/detail/support/small_vector.hpp"

namespace quadrec::detail {

/// What a caller integrates.
template <class Real>
struct Field {
  std::size_t dimensions;
  std::size_t components;
  FunctionRef<void(const Real*, Real*, std::size_t)> f;       ///< takes so many points, one after another
  FunctionRef<Range<Real>(std::size_t, const Real*)> limits;  ///< of one variable, from those before it
  bool batched = false;
  bool is_a_box = false;                 ///< the limits are constants
  Logarithm<Real>* logarithm = nullptr;  ///< if f is given by its logarithm, on a box
  bool has_an_apex = false;  ///< the low face of the first axis is all one point, where f has a pole
};

template <class Real>
class Region {
 public:
  Region(const Field<Real>& field, Budget& budget) : field_(field), budget_(budget) {
    Point<Real> middle{};
    for (std::size_t k = 0; k < field.dimensions && is_sound_; ++k) {
      const Range<Real> range = field.limits(k, middle.data());
      const Real low = math::min(range[0], range[1]), high = math::max(range[0], range[1]);
      box_[k] = {low, high};
      if (range[1] < range[0]) sign_ = -sign_;
      is_sound_ =
          !math::isnan(range[1]) && low < high &&
          (math::isinf(high - low) ? math::isinf(low) || math::isinf(high) : !too_narrow_to_split(low, high));
      middle[k] = spread(box_[k], Real(0.5));
    }
    if (!room_.make_room(most_at_once * field.dimensions))
      budget.stop(Status::out_of_memory), is_sound_ = false;
  }
  Region(const Region&) = delete;
  Region& operator=(const Region&) = delete;

  [[nodiscard]] bool is_sound() const { return is_sound_; }

  /// Minus one if an odd number of the ranges run backwards.
  [[nodiscard]] Real sign() const { return sign_; }
  [[nodiscard]] const Field<Real>& field() const { return field_; }
  [[nodiscard]] const Units<Real>& units() const { return units_; }

  /// It serves until the next is asked for.
  Domain<Real> component(std::size_t index) {
    component_ = index;
    units_ = {};
    return {field_.dimensions, box_, budget_, *this, room_.begin(), field_.batched};
  }

  /// From now on, the component's domain is in these units.
  void change_units(const Units<Real>& units, Domain<Real>& domain) {
    units_ = units;
    for (std::size_t k = 0; k < field_.dimensions; ++k) {
      for (Real& limit : domain.box[k]) limit /= units.length(k);
    }
  }

  /// Moves a point of the domain into the region, and returns the Jacobian: zero on the boundary, and NaN
  /// where a line cannot be stretched.
  Real place(Real* x) const {
    for (std::size_t k = 0; k < field_.dimensions && !units_.are_the_callers(); ++k) x[k] *= units_.length(k);
    if (field_.is_a_box) {
      bool inside = true;
      for (std::size_t k = 0; k < field_.dimensions; ++k)
        inside = inside && box_[k][0] < x[k] && x[k] < box_[k][1];
      return inside ? sign_ : 0;
    }
    Real stretch = 1;
    for (std::size_t k = 0; k < field_.dimensions; ++k) {
      const Range<Real> range = field_.limits(k, x);
      const Real low = math::min(range[0], range[1]), high = math::max(range[0], range[1]);
      const auto [from, to] = box_[k];
      if (low != from || high != to) {
        if (math::isnan(range[1]) || math::isnan(low) || math::isinf(low) != math::isinf(from) ||
            math::isinf(high) != math::isinf(to))
          return not_a_number<Real>;
        const Real ratio = math::isfinite(to - from) ? (high - low) / (to - from) : 1;
        const bool from_low = math::isinf(to) || x[k] - from < to - x[k];
        x[k] = from_low ? low + (x[k] - from) * ratio : high - (to - x[k]) * ratio;
        stretch *= ratio;
      }
      if (!(low < x[k] && x[k] < high)) return 0;
      if (range[1] < range[0]) stretch = -stretch;
    }
    return stretch;
  }

  void operator()(Real* points, Real* y, std::size_t count) const {
    const std::size_t d = field_.dimensions;
    const Real zero = field_.logarithm != nullptr && field_.logarithm->is_raw ? -infinity<Real> : 0;
    std::size_t inside = 0;
    for (std::size_t i = 0; i < count; ++i) {
      y[i] = place(points + i * d);
      if (math::abs(y[i]) > 0 && inside++ < i) std::copy_n(points + i * d, d, points + (inside - 1) * d);
    }
    if (!values_.make_room(inside * field_.components)) budget_.stop(Status::out_of_memory);
    if (!budget_.spend(static_cast<int>(inside))) return (void)std::fill_n(y, count, zero);
    if (inside > 0) field_.f(points, values_.begin(), inside);
    for (std::size_t i = 0, next = 0; i < count; ++i) {
      if (y[i] == 0) {
        y[i] = zero;
      } else if (!math::isnan(y[i])) {
        y[i] *= values_[next++ * field_.components + component_] * units_.per_value();
      }
    }
  }

 private:
  const Field<Real>& field_;
  Budget& budget_;
  std::array<Range<Real>, most_dimensions> box_{};
  Real sign_ = 1;
  Units<Real> units_;
  SmallVector<Real, 1> room_;
  bool is_sound_ = true;
  std::size_t component_ = 0;
  mutable SmallVector<Real, most_at_once> values_;
};

}  // namespace quadrec::detail
