// Integrals of several variables: over regions given by limits, boxes, simplices and the sphere.
#pragma once

#include "quadrec/detail/support/prologue.hpp"

#include <array>
#include <cstddef>
#include <span>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include "quadrec/detail/cubature/log_box.hpp"
#include "quadrec/detail/cubature/simplex.hpp"
#include "quadrec/detail/cubature/sphere.hpp"
#include "quadrec/detail/support/value_traits.hpp"
#include "quadrec/options.hpp"

namespace quadrec {
namespace detail {

/// Calls f with the first Count coordinates of a point.
template <std::size_t Count, class Function, class Point>
decltype(auto) call_with_first(Function& f, const Point& point) {
  return [&]<std::size_t... I>(std::index_sequence<I...>)->decltype(auto) { return f(point[I]...); }
  (std::make_index_sequence<Count>{});
}

template <class Limit>
inline constexpr bool is_a_number = std::is_arithmetic_v<Limit> || Floating<Limit>;

template <std::size_t Depth, class Limit, class Point>
typename Point::value_type limit_at(Limit& limit, const Point& point) {
  if constexpr (is_a_number<Limit>) {
    return static_cast<typename Point::value_type>(limit);
  } else {
    return static_cast<typename Point::value_type>(call_with_first<Depth>(limit, point));
  }
}

template <class Integrand, std::size_t Dimensions, class Real>
using ReturnedIn =
    decltype(call_with_first<Dimensions>(std::declval<Integrand&>(), std::array<Real, Dimensions>{}));

/// As in one dimension, from the integrand and the outermost limits.
template <class Integrand, std::size_t Dimensions, class A, class B,
          class Real = PrecisionFor<ReturnedIn<Integrand, Dimensions, RealFor<A, B>>, A, B>>
using NestedTypes = Types<ReturnedIn<Integrand, Dimensions, Real>, Real>;

/// In a precision that the caller names.
template <class Real, class Returned>
using FieldTypes = Types<std::conditional_t<std::is_convertible_v<Returned, Real>, Real, Returned>, Real>;

/// Runs `compute(field, request, out)`, where `value_at(x, i, count)` is the integrand at point i of the
/// array x.
template <class Types, class ValueAt, class Compute, class Real = typename Types::Real>
Result<typename Types::Public, Real> over_field(std::size_t dimensions, ValueAt value_at,
                                                const NestedOptions<Real>& options, Compute compute) {
  const auto fill = [&](const Real* x, Real* y, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i)
      Types::Source::flatten(value_at(x, i, count), y + i * Types::size);
  };
  typename Types::Value value{};
  const Result<Real> whole = with_request(options, [&](const Request<Real>& request) {
    return compute(Field<Real>{dimensions, Types::size, fill, {}}, request,
                   Components<Real>{parts_of(value)});
  });
  return Types::publish({value, whole.error, whole.evaluations, whole.status, whole.where});
}

}  // namespace detail

/// Integrates f(x1, ..., xN) over a region given by limits.
///
/// Thread-safe and re-entrant. f is called on the caller's thread.
/// @param f the integrand, which takes the N variables. It may return a real, a complex number or an array.
/// @param limits a pair for each variable, outermost first. An inner limit is a number, or a function of all
///   the variables outside it. Any limit may be infinite, and a pair may run backwards.
/// @param options the budget is for the whole integral. Break points are in x1.
/// @return the integral, with `where` in x1. The status is `converged`, `budget_spent`, `round_off`,
///   `divergent`, `non_finite`, `only_zeros`, `invalid_argument`, `stopped` or `out_of_memory`. After a
///   failure the error is infinite, unless samples of a second kind have borne the value out.
template <class Integrand, class A, class B, class... Inner,
          class Types = detail::NestedTypes<Integrand, 1 + sizeof...(Inner), A, B>>
Result<typename Types::Public, typename Types::Real> integrate_nd(
    Integrand&& f, std::tuple<std::pair<A, B>, Inner...> limits,
    const NestedOptions<typename Types::Real>& options = {}) {
  using Real = typename Types::Real;
  constexpr std::size_t dimensions = 1 + sizeof...(Inner);
  using Point = std::array<Real, dimensions>;
  const auto packed = [&f](const Point& point) {
    return Types::pack(detail::call_with_first<dimensions>(f, point));
  };
  const auto limits_at = [&limits](auto depth, const Point& point) {
    auto& [from, to] = std::get<depth>(limits);
    return std::pair{detail::limit_at<depth>(from, point), detail::limit_at<depth>(to, point)};
  };
  constexpr bool is_a_box = ((detail::is_a_number<std::tuple_element_t<0, Inner>> &&
                              detail::is_a_number<std::tuple_element_t<1, Inner>>)&&...);
  return Types::publish(detail::with_request(options, [&](const detail::Request<Real>& request) {
    return detail::integrate_region<typename Types::Value, dimensions, Real>(packed, limits_at, request,
                                                                             is_a_box);
  }));
}

/// Integrates f(x, y): `integrate_nd` in two dimensions. Thread-safe.
/// @param f the integrand.
/// @param a the limit that x starts from.
/// @param b the limit that x ends at.
/// @param c the limit that y starts from: a number, or a function of x.
/// @param d the limit that y ends at, likewise.
/// @param options break points are in x.
/// @return the integral, with the statuses of `integrate_nd`.
template <class Integrand, class A, class B, class C, class D,
          class Types = detail::NestedTypes<Integrand, 2, A, B>>
auto integrate_2d(Integrand&& f, A a, B b, C c, D d,
                  const NestedOptions<typename Types::Real>& options = {}) {
  return integrate_nd(f, std::tuple{std::pair{a, b}, std::pair{c, d}}, options);
}

/// Integrates f(x, y, z): `integrate_nd` in three dimensions. Thread-safe.
/// @param f the integrand.
/// @param a the limit that x starts from.
/// @param b the limit that x ends at.
/// @param c the limit that y starts from: a number, or a function of x.
/// @param d the limit that y ends at, likewise.
/// @param g the limit that z starts from: a number, or a function of x and y.
/// @param h the limit that z ends at, likewise.
/// @param options break points are in x.
/// @return the integral, with the statuses of `integrate_nd`.
template <class Integrand, class A, class B, class C, class D, class G, class H,
          class Types = detail::NestedTypes<Integrand, 3, A, B>>
auto integrate_3d(Integrand&& f, A a, B b, C c, D d, G g, H h,
                  const NestedOptions<typename Types::Real>& options = {}) {
  return integrate_nd(f, std::tuple{std::pair{a, b}, std::pair{c, d}, std::pair{g, h}}, options);
}

/// Integrates f(x) over a box of 1 to 32 dimensions, whose number need be known only at run time.
/// Thread-safe.
/// @param f the integrand, which takes a std::span<const Real>. It may return a real, a complex number or an
///   array.
/// @param low the limit that each variable starts from, which may be infinite.
/// @param high the limit that each ends at, likewise. It may be below `low`.
/// @param options break points are in x[0]. Above four dimensions, a `resolution` gives `budget_spent`.
/// @return the integral, with the statuses of `integrate_nd`, `length_mismatch` and `too_many_dimensions`.
template <class Real = double, class Integrand,
          class Types = detail::FieldTypes<Real, std::invoke_result_t<Integrand&, std::span<const Real>>>>
Result<typename Types::Public, Real> integrate_box(
    Integrand&& f, std::span<const std::type_identity_t<Real>> low,
    std::span<const std::type_identity_t<Real>> high,
    const NestedOptions<std::type_identity_t<Real>>& options = {}) {
  const std::size_t size = low.size();
  const auto at = [&](const Real* x, std::size_t i, std::size_t /*count*/) ->
      typename Types::Given { return f(std::span(x + i * size, size)); };
  return detail::over_field<Types>(
      size, at, options, [&](const auto& field, const auto& request, const auto& out) {
        return detail::integrate_box<Real>(field, low, high, request, out, detail::Advice::none);
      });
}

/// `integrate_box` with many points per call, so that f can bring SIMD or threads to them. Thread-safe.
/// @param f is called as f(std::span<const Real> x, std::span<Value> y), and fills y. x holds the y.size()
///   points one after another, which are 224 at most.
/// @param low the limit that each variable starts from.
/// @param high the limit that each ends at.
/// @param options those of `integrate_box`. The budget counts points.
/// @return the integral, with the statuses of `integrate_box`.
template <class Value = double, class Batch, class Real = typename detail::Shape<Value>::Scalar>
Result<Value, Real> integrate_box_batch(Batch&& f, std::span<const std::type_identity_t<Real>> low,
                                        std::span<const std::type_identity_t<Real>> high,
                                        const NestedOptions<std::type_identity_t<Real>>& options = {}) {
  std::vector<Value> values(detail::most_at_once);
  const auto at = [&](const Real* x, std::size_t i, std::size_t count) {
    if (i == 0) f(std::span(x, count * low.size()), std::span(values.data(), count));
    return values[i];
  };
  return detail::over_field<detail::Types<Value, Real>>(
      low.size(), at, options, [&](auto field, const auto& request, const auto& out) {
        field.batched = true;
        return detail::integrate_box<Real>(field, low, high, request, out, detail::Advice::none);
      });
}

/// The logarithm of the integral of exp(log_f(x)) over a box of 1 to 32 dimensions, such as a Bayesian
/// evidence. Thread-safe.
/// @param log_f takes a std::span<const Real>. Its values may be of any size, and minus infinity.
/// @param low the lower limit of each variable, which may be infinite.
/// @param high the upper limit of each, likewise. One that is below `low` is an `invalid_argument`.
/// @param options those of `integrate_box`. The larger of the two tolerances bounds the error of the
///   logarithm, which is the relative error of the integral. So does the rounding of log_f, if that is larger
///   still.
/// @return the logarithm and its error, with the statuses of `integrate_box`.
template <class Real = double, class Integrand>
Result<Real> integrate_box_log(Integrand&& log_f, std::span<const std::type_identity_t<Real>> low,
                               std::span<const std::type_identity_t<Real>> high,
                               const NestedOptions<std::type_identity_t<Real>>& options = {}) {
  const std::size_t size = low.size();
  const auto fill = [&](const Real* x, Real* y, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) y[i] = static_cast<Real>(log_f(std::span(x + i * size, size)));
  };
  return detail::with_request(options, [&](const detail::Request<Real>& request) {
    const detail::Field<Real> field{size, 1, fill, {}};
    return detail::LogBox<Real>(field, low, high, request).run();
  });
}

/// Integrates f(x) over a segment, a triangle, a tetrahedron or any simplex, which may lie in a higher space.
/// Thread-safe.
/// @param f the integrand, as for `integrate_box`. It may be singular at the vertices.
/// @param vertices from 2 to 33 finite points in any order, and at most one more than each has coordinates.
/// @param options those of `integrate_box`, but break points are an `invalid_argument`.
/// @return the integral, which is 0 on a flat simplex, with the statuses of `integrate_nd` and
///   `too_many_dimensions`. `where` is NaN.
template <class Real = double, class Integrand,
          class Types = detail::FieldTypes<Real, std::invoke_result_t<Integrand&, std::span<const Real>>>>
Result<typename Types::Public, Real> integrate_simplex(
    Integrand&& f, const std::vector<std::vector<std::type_identity_t<Real>>>& vertices,
    const NestedOptions<std::type_identity_t<Real>>& options = {}) {
  std::size_t size = vertices.empty() ? 0 : vertices[0].size();
  std::vector<Real> all;
  for (const auto& vertex : vertices) {
    if (vertex.size() != size) size = 0;
    all.insert(all.end(), vertex.begin(), vertex.end());
  }
  const auto at = [&](const Real* x, std::size_t i, std::size_t /*count*/) ->
      typename Types::Given { return f(std::span(x + i * size, size)); };
  return detail::over_field<Types>(size, at, options,
                                   [&](const auto& field, const auto& request, const auto& out) {
                                     return detail::Simplex<Real>(field, all, request).run(out);
                                   });
}

/// Integrates f(x, y, z) over the surface of the unit sphere. Thread-safe.
/// @param f the integrand, which may have poles. It may return a real, a complex number or an array.
/// @param options break points are in z. With them, or without `explore`, no poles are looked for.
/// @return the integral, with `where` in z and the statuses of `integrate_nd`.
template <class Real = double, class Integrand,
          class Types = detail::FieldTypes<Real, std::invoke_result_t<Integrand&, Real, Real, Real>>>
Result<typename Types::Public, Real> integrate_sphere(
    Integrand&& f, const NestedOptions<std::type_identity_t<Real>>& options = {}) {
  const auto at = [&](const Real* x, std::size_t i, std::size_t /*count*/) ->
      typename Types::Given { return f(x[3 * i], x[3 * i + 1], x[3 * i + 2]); };
  return detail::over_field<Types>(3, at, options, detail::integrate_sphere<Real>);
}

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
