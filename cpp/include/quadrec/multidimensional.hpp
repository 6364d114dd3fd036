// Integrals in two, three or any fixed number of dimensions.
#pragma once

#include "quadrec/detail/support/prologue.hpp"

#include <array>
#include <cstddef>
#include <span>
#include <tuple>
#include <type_traits>
#include <utility>

#include "quadrec/detail/nested/cubature.hpp"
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

template <std::size_t Depth, class Limit, class Point>
typename Point::value_type limit_at(Limit& limit, const Point& point) {
  if constexpr (std::is_arithmetic_v<Limit> || Floating<Limit>) {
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

}  // namespace detail

/// Integrates f(x1, ..., xN). `limits` holds a pair for each variable, outermost first. An inner limit is
/// a number, or a function of all the variables outside it. Any limit may be infinite.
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
  return Types::publish(detail::with_request(options, [&](const detail::Request<Real>& request) {
    return detail::integrate_region<typename Types::Value, dimensions, Real>(packed, limits_at, request);
  }));
}

/// f(x, y) for x from a to b and y from c to d, which are numbers or functions of x.
template <class Integrand, class A, class B, class C, class D,
          class Types = detail::NestedTypes<Integrand, 2, A, B>>
auto integrate_2d(Integrand&& f, A a, B b, C c, D d,
                  const NestedOptions<typename Types::Real>& options = {}) {
  return integrate_nd(f, std::tuple{std::pair{a, b}, std::pair{c, d}}, options);
}

/// f(x, y, z) likewise, with z from g to h, which are numbers or functions of x and y.
template <class Integrand, class A, class B, class C, class D, class G, class H,
          class Types = detail::NestedTypes<Integrand, 3, A, B>>
auto integrate_3d(Integrand&& f, A a, B b, C c, D d, G g, H h,
                  const NestedOptions<typename Types::Real>& options = {}) {
  return integrate_nd(f, std::tuple{std::pair{a, b}, std::pair{c, d}, std::pair{g, h}}, options);
}

/// f(x) over a box whose dimension, up to 10, is known only at run time. x is a std::span<const Real>. Any
/// limit may be infinite.
template <class Real = double, class Integrand>
Result<Real> integrate_box(Integrand&& f, std::span<const std::type_identity_t<Real>> low,
                           std::span<const std::type_identity_t<Real>> high,
                           const NestedOptions<std::type_identity_t<Real>>& options = {}) {
  const auto at = [&](const Real* x) -> Real { return f(std::span(x, low.size())); };
  return detail::with_request(options, [&](const detail::Request<Real>& request) {
    return detail::integrate_box(detail::PointFunction<Real>(&at), low, high, request);
  });
}

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
