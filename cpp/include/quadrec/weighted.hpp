// Integrals of f times a known weight, at a cost that follows the smoothness of f alone.
#pragma once

#include "quadrec/detail/support/prologue.hpp"

#include <array>
#include <complex>
#include <concepts>

#include <vector>

#include "quadrec/detail/support/value_traits.hpp"
#include "quadrec/detail/weights/end_powers.hpp"
#include "quadrec/detail/weights/fourier.hpp"
#include "quadrec/detail/weights/hankel.hpp"
#include "quadrec/options.hpp"
#include "quadrec/weights.hpp"

namespace quadrec {
namespace detail {

template <class T>
inline constexpr bool holds_complex = false;
template <class T>
inline constexpr bool holds_complex<std::complex<T>> = true;
template <class T, std::size_t N>
inline constexpr bool holds_complex<std::array<T, N>> = holds_complex<T>;

/// cosine + i sine, part by part.
template <class Real>
std::complex<Real> joined(Real cosine, Real sine) {
  return {cosine, sine};
}

template <class Real>
std::complex<Real> joined(std::complex<Real> cosine, std::complex<Real> sine) {
  return {cosine.real() - sine.imag(), cosine.imag() + sine.real()};
}

template <class T, std::size_t N>
auto joined(const std::array<T, N>& cosine, const std::array<T, N>& sine) {
  std::array<decltype(joined(cosine[0], sine[0])), N> all;
  for (std::size_t i = 0; i < N; ++i) all[i] = joined(cosine[i], sine[i]);
  return all;
}

template <class Weight, class Types, class Real = typename Types::Real>
auto publish_wave(const Result<Phasor<typename Types::Value>, Real>& r) {
  const auto value = [&r] {
    if constexpr (std::same_as<Weight, Fourier>) {
      return joined(Types::unpack(r.value.cosine), Types::unpack(r.value.sine));
    } else {
      return Types::unpack(std::same_as<Weight, Sine> ? r.value.sine : r.value.cosine);
    }
  }();
  return Result<std::remove_const_t<decltype(value)>, Real>{value, r.error, r.evaluations, r.status, r.where};
}

template <class Weight, class Types, class Integrand, class Real = typename Types::Real,
          class Value = typename Types::Value>
void transform(Integrand& f, std::span<const Real> omegas, Real a, Real b, const Options<Real>& options,
               std::span<Outcome<Phasor<Value>, Real>> results) {
  constexpr Harmonic harmonic = std::same_as<Weight, Fourier> && holds_complex<typename Types::Public>
                                    ? Harmonic::both_of_complex_f
                                    : harmonic_of<Weight>;
  const auto packed = [&f](Real x) { return Types::pack(f(x)); };
  PointByPoint<Real, Value, decltype(packed)> batch{packed};
  with_request_for<Types>(options, [&](const Request<Real>& request) {
    const Sampler<Real, Value> sampler(batch, request.budget);
    fourier_transforms<Real, Value>(sampler, harmonic, omegas, a, b, request, results);
  });
}

template <class Weight, class Types, class Integrand, class Real = typename Types::Real,
          class Value = typename Types::Value>
void hankel_transform(Integrand& f, const Weight* weights, Real a, Real b, const Options<Real>& options,
                      std::span<Outcome<Value, Real>> results) {
  const auto packed = [&f](Real x) { return Types::pack(f(x)); };
  PointByPoint<Real, Value, decltype(packed)> batch{packed};
  const auto weight = [weights](std::size_t i) {
    const auto [order, k] = weights[i];
    return BesselJ{static_cast<double>(order), k};
  };
  with_request_for<Types>(options, [&](const Request<Real>& request) {
    const Sampler<Real, Value> sampler(batch, request.budget);
    hankel_transforms<Real, Value>(sampler, std::same_as<Weight, SphericalBessel>, weight, a, b, request,
                                   results);
  });
}

}  // namespace detail

/// Integrates f(x) times a wave, at a cost that follows the smoothness of f alone. Thread-safe.
/// @param f the other factor, as for `integrate`.
/// @param weight a `Cosine`, a `Sine` or a `Fourier`.
/// @param a the limit to start from, which may be infinite if f dies away there.
/// @param b the limit to end at, likewise.
/// @param options the tolerances, the budget, break points and so on.
/// @return a `Result`, complex for `Fourier`, with the statuses of `integrate`. An f that does not die away
///   gives `divergent`.
template <class Integrand, detail::Wave Weight, class A, class B,
          class Types = detail::TypesOf<Integrand, A, B>>
auto integrate_weighted(Integrand&& f, Weight weight, A a, B b,
                        const Options<typename Types::Real>& options = {}) {
  using Real = typename Types::Real;
  const auto omega = static_cast<Real>(weight.omega);
  detail::Outcome<detail::Phasor<typename Types::Value>, Real> result;
  detail::transform<Weight, Types>(f, std::span(&omega, 1), static_cast<Real>(a), static_cast<Real>(b),
                                   options, std::span(&result, 1));
  return detail::publish_wave<Weight, Types>(result);
}

/// Integrates f(x) times each of many waves, from one set of samples. Thread-safe.
/// @param f the other factor, as for `integrate`.
/// @param weights a container of `Cosine`, of `Sine` or of `Fourier`.
/// @param a the limit to start from, which may be infinite if f dies away there.
/// @param b the limit to end at, likewise.
/// @param options those of `integrate`. The budget and each `evaluations` are for the whole call.
/// @return a `std::vector` with a `Result` for each weight, with the statuses of `integrate`.
template <class Integrand, class Weights, class A, class B,
          detail::Wave Weight = std::remove_cvref_t<decltype(*std::begin(std::declval<Weights&>()))>,
          class Types = detail::TypesOf<Integrand, A, B>>
auto integrate_weighted(Integrand&& f, const Weights& weights, A a, B b,
                        const Options<typename Types::Real>& options = {}) {
  using Real = typename Types::Real;
  std::vector<Real> omegas;
  omegas.reserve(std::size(weights));
  for (const Weight& weight : weights) omegas.push_back(static_cast<Real>(weight.omega));
  std::vector<detail::Outcome<detail::Phasor<typename Types::Value>, Real>> inner(omegas.size());
  detail::transform<Weight, Types>(f, std::span<const Real>(omegas), static_cast<Real>(a),
                                   static_cast<Real>(b), options, std::span(inner));
  std::vector<decltype(detail::publish_wave<Weight, Types>(inner[0]))> results(inner.size());
  std::transform(inner.begin(), inner.end(), results.begin(), detail::publish_wave<Weight, Types>);
  return results;
}

/// Integrates f(x) times a Bessel function, at a cost that follows the smoothness of f alone. Thread-safe.
/// @param f the other factor, as for `integrate`. At zero it may have any pole that the weight cancels.
/// @param weight a `BesselJ` or a `SphericalBessel`.
/// @param a the limit to start from, which may be infinite if the product dies away there.
/// @param b the limit to end at, likewise.
/// @param options the tolerances, the budget, break points and so on.
/// @return the integral, with the statuses of `integrate`. An order out of range gives `invalid_argument`.
template <class Integrand, detail::BesselWeight Weight, class A, class B,
          class Types = detail::TypesOf<Integrand, A, B>>
Result<typename Types::Public, typename Types::Real> integrate_weighted(
    Integrand&& f, const Weight& weight, A a, B b, const Options<typename Types::Real>& options = {}) {
  using Real = typename Types::Real;
  detail::Outcome<typename Types::Value, Real> result;
  detail::hankel_transform<Weight, Types>(f, &weight, static_cast<Real>(a), static_cast<Real>(b), options,
                                          std::span(&result, 1));
  return Types::publish(result);
}

/// Integrates f(x) times each of many Bessel functions, from one set of samples. Thread-safe.
/// @param f the other factor, as for `integrate`.
/// @param weights a container of `BesselJ` or of `SphericalBessel`.
/// @param a the limit to start from, which may be infinite if the product dies away there.
/// @param b the limit to end at, likewise.
/// @param options those of `integrate`. The budget and each `evaluations` are for the whole call.
/// @return a result for each weight, with the statuses of `integrate`.
template <class Integrand, class Weights, class A, class B,
          detail::BesselWeight Weight = std::remove_cvref_t<decltype(*std::begin(std::declval<Weights&>()))>,
          class Types = detail::TypesOf<Integrand, A, B>>
std::vector<Result<typename Types::Public, typename Types::Real>> integrate_weighted(
    Integrand&& f, const Weights& weights, A a, B b, const Options<typename Types::Real>& options = {}) {
  using Real = typename Types::Real;
  const std::vector<Weight> all(std::begin(weights), std::end(weights));
  std::vector<detail::Outcome<typename Types::Value, Real>> inner(all.size());
  detail::hankel_transform<Weight, Types>(f, all.data(), static_cast<Real>(a), static_cast<Real>(b), options,
                                          std::span(inner));
  std::vector<Result<typename Types::Public, Real>> results(inner.size());
  std::transform(inner.begin(), inner.end(), results.begin(), Types::publish);
  return results;
}

/// Integrates f(x) times powers, and perhaps logarithms, of the distances from the limits. Thread-safe.
/// @param f the other factor, as for `integrate`.
/// @param weight the exponents, and which logarithms there are.
/// @param a the limit to start from, which must be finite.
/// @param b the limit to end at, likewise.
/// @param options the tolerances, the budget, break points and so on.
/// @return the integral, with the statuses of `integrate`. An exponent of -1 or less, or an infinite limit,
///   gives `invalid_argument`.
template <class Integrand, class A, class B, class Types = detail::TypesOf<Integrand, A, B>>
Result<typename Types::Public, typename Types::Real> integrate_weighted(
    Integrand&& f, const EndPowers& weight, A a, B b, const Options<typename Types::Real>& options = {}) {
  using Real = typename Types::Real;
  using Value = typename Types::Value;
  const auto packed = [&f](Real x) { return Types::pack(f(x)); };
  detail::PointByPoint<Real, Value, decltype(packed)> batch{packed};
  return Types::publish(detail::with_request_for<Types>(options, [&](const detail::Request<Real>& request) {
    return detail::integrate_end_powers<Real, Value>({batch, request.budget}, weight, static_cast<Real>(a),
                                                     static_cast<Real>(b), request);
  }));
}

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
