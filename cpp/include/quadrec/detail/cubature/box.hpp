// The ways into the methods for several dimensions: a region whose dimension and values are known at compile
// time, and a box.
#pragma once

#include <optional>

#include "quadrec/detail/cubature/field.hpp"
#include "quadrec/detail/cubature/nesting/nesting.hpp"

namespace quadrec::detail {

/// `f(point)` gives a Value, and `limits` is as for Nest, and constant if the region `is_a_box`. All the
/// parts of a Value are nested on one mesh.
template <class Value, std::size_t Dimensions, class Real, class Integrand, class Limits>
Result<Value, Real> integrate_region(Integrand f, Limits limits, const Request<Real>& request,
                                     bool is_a_box = false) {
  Value value{};
  constexpr std::size_t size = decltype(parts_of(value))::extent;
  const auto point_at = [](const Real* x) {
    std::array<Real, Dimensions> point;
    std::copy_n(x, Dimensions, point.begin());
    return point;
  };
  const auto fill = [&](const Real* x, Real* y, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
      Value one = f(point_at(x + i * Dimensions));
      std::copy_n(parts_of(one).begin(), size, y + i * size);
    }
  };
  const auto range = [&](std::size_t depth, const Real* x) {
    std::pair<Real, Real> ends;
    [&]<std::size_t... Depth>(std::index_sequence<Depth...>) {
      ((void)(depth == Depth &&
              (ends = limits(std::integral_constant<std::size_t, Depth>{}, point_at(x)), true)),
       ...);
    }
    (std::make_index_sequence<Dimensions>{});
    return Range<Real>{ends.first, ends.second};
  };
  std::optional<Result<Value, Real>> nested;
  int octaves = 0;  // of its units
  const auto nest = [&](const Request<Real>& share, std::size_t component, const Guide<Real>& guide) {
    if (!nested) {
      octaves = guide.units.octaves();
      const Request<Real> all =
          share.with_tolerances(math::ldexp(request.abs_tol, -octaves), request.rel_tol);
      nested = Nest<Real, Value, Dimensions, Integrand, Limits>(f, limits, all, guide).run();
    }
    const int shift = octaves - guide.units.octaves();
    return Result<Real>{math::ldexp(parts_of(nested->value)[component], shift),
                        math::ldexp(nested->error, shift) / math::sqrt(Real(size)), 0, nested->status,
                        nested->where};
  };
  // A train for each of many parts costs more than one mesh for them all.
  const bool nest_first = Dimensions == 2 ? size > 2 : Dimensions == 3 && size > 8;
  const Result<Real> whole = integrate_field<Real>({Dimensions, size, fill, range, false, is_a_box}, request,
                                                   {nest, nest_first}, {parts_of(value)});
  return {value, whole.error, whole.evaluations, whole.status, whole.where};
}

/// One component of a Field, as nesting samples it.
template <class Real>
struct FieldLines {
  const Field<Real>& field;
  std::size_t component;
  Real* values;  ///< room for all the components on one line

  template <std::size_t Dimensions>
  void operator()(std::array<Real, Dimensions> point, const Real* x, Real* y, int count) const {
    std::array<Real, Dimensions * largest_batch> points;
    points[0] = 0;
    const auto size = static_cast<std::size_t>(count);
    for (std::size_t i = 0; i < size; ++i) {
      point.back() = x[i];
      std::copy(point.begin(), point.end(), &points[i * Dimensions]);
    }
    field.f(points.data(), values, size);
    for (std::size_t i = 0; i < size; ++i) y[i] = values[i * field.components + component];
  }
};

/// What is known of an integrand: nothing, that nesting is likely to be cheapest, or that it is also periodic
/// in its last variable.
enum class Advice { none, nest, periodic };

/// The field's limits are ignored. Each depth of nesting is compiled once here, not once per integrand.
template <class Real>
QUADREC_NOINLINE Result<Real> integrate_box(Field<Real> field, std::span<const Real> low,
                                            std::span<const Real> high, const Request<Real>& request,
                                            const Components<Real>& out, Advice advice) {
  constexpr std::size_t deepest_nesting = 4;
  const std::size_t dimensions = low.size();
  std::fill(out.values.begin(), out.values.end(), not_a_number<Real>);
  if (high.size() != dimensions) return refusal<Real, Real>(Status::length_mismatch);
  if (dimensions > most_dimensions) return refusal<Real, Real>(Status::too_many_dimensions);
  bool sound = dimensions > 0 && valid(request);
  bool empty = false;
  for (std::size_t k = 0; k < dimensions; ++k) {
    sound = sound && !math::isnan(low[k]) && !math::isnan(high[k]);
    empty = empty || low[k] == high[k];
  }
  if (!sound) return refusal<Real, Real>(Status::invalid_argument);
  if (empty) return std::fill(out.values.begin(), out.values.end(), Real(0)), Result<Real>{};
  SmallVector<Real, largest_batch> values;
  if (!values.make_room(largest_batch * field.components)) return refusal<Real, Real>(Status::out_of_memory);

  const auto limits = [&](auto depth, const auto& /*point*/) { return std::pair{low[depth], high[depth]}; };
  const auto nest = [&](const Request<Real>& share, std::size_t component,
                        const Guide<Real>& guide) -> Result<Real> {
    const FieldLines<Real> lines{field, component, values.begin()};
    const auto in = [&]<std::size_t Dimensions>() {
      return Nest<Real, Real, Dimensions, decltype(lines), decltype(limits)>(lines, limits, share, guide,
                                                                             advice == Advice::periodic)
          .run();
    };
    return dimensions == 1   ? in.template operator()<1>()
           : dimensions == 2 ? in.template operator()<2>()
           : dimensions == 3 ? in.template operator()<3>()
                             : in.template operator()<deepest_nesting>();
  };
  const auto range = [&](std::size_t depth, const Real* /*x*/) {
    return Range<Real>{low[depth], high[depth]};
  };
  field.limits = range;
  field.is_a_box = true;
  return integrate_field<Real>(
      field, request,
      {dimensions <= deepest_nesting ? Nesting<Real>(nest) : Nesting<Real>(), advice != Advice::none}, out);
}

#define QUADREC_BOX(Real)                                                                              \
  template Result<Real> integrate_box<Real>(Field<Real>, std::span<const Real>, std::span<const Real>, \
                                            const Request<Real>&, const Components<Real>&, Advice)

#ifdef QUADREC_COMPILED
extern QUADREC_BOX(double);
#endif

}  // namespace quadrec::detail
